// What became of communities, as facts.
#pragma once

#include "workflow.hpp"

#include <functional>

namespace kith::workflow {

inline fact facts_of(const std::vector<dated_event>& events, const graph_input& in,
                     const std::function<std::string(std::uint32_t)>& name_of) {
    const auto names = [&](const std::vector<std::uint32_t>& labels) {
        std::vector<std::string> texts(labels.size());
        std::ranges::transform(labels, texts.begin(), name_of);
        return texts;
    };
    std::vector<fact_list> all;
    for (const dated_event& event : events) {
        all.push_back({{"kind", to_string(event.kind)},
                       {"from", names(event.from)},
                       {"to", names(event.to)}});
        if (in.sliced) {
            all.back().add("slice", in.layer_name(event.slice));
        }
    }
    return all;
}

} // namespace kith::workflow
