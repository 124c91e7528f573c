// What became of communities, as facts.
#pragma once

#include "workflow.hpp"

#include <functional>

namespace kith::workflow {

inline fact facts_of(const std::vector<dated_event>& events, const graph_input& in,
                     const request& asked,
                     const std::function<std::string(std::uint32_t)>& name_of) {
    const auto names = [&](const std::vector<std::uint32_t>& labels) {
        std::vector<std::string> texts(labels.size());
        std::ranges::transform(labels, texts.begin(), name_of);
        return texts;
    };
    fact all;
    auto& listed = all.held.emplace<fact::list>(std::min(events.size(), asked.events_as_facts));
    for (std::size_t i = 0; i < listed.size(); ++i) {
        const dated_event& event = events[i];
        auto& named = listed[i].held.emplace<fact_list>(fact_list{
            {"kind", to_string(event.kind)}, {"from", names(event.from)}, {"to", names(event.to)}});
        if (in.sliced) {
            named.add("slice", in.layer_name(event.slice));
        }
    }
    return all;
}

} // namespace kith::workflow
