#include "events.hpp"

#include <kith/detail/message.hpp>

#include <algorithm>

namespace kith::cli {

json facts_of(const community_event& event,
              const std::function<std::string(std::uint32_t)>& name_of) {
    json facts{{"kind", to_string(event.kind)}, {"from", json::array()}, {"to", json::array()}};
    std::ranges::for_each(event.from, [&](auto label) { facts["from"].push_back(name_of(label)); });
    std::ranges::for_each(event.to, [&](auto label) { facts["to"].push_back(name_of(label)); });
    return facts;
}

std::vector<std::string> events_in_words(const json& events) {
    constexpr std::size_t most_events = 8;
    std::vector<std::string> lines;
    for (std::size_t i = 0; i < std::min(events.size(), most_events); ++i) {
        const json& event = events[i];
        const std::string from = shown(event["from"]);
        const std::string to = shown(event["to"]);
        const std::string kind = event["kind"];
        lines.push_back(
            detail::message(event.contains("slice") ? "at " + shown(event["slice"]) + ", " : "",
                            kind == "born"   ? to + " was born"
                            : kind == "died" ? from + " died"
                                             : detail::message(from, ' ', kind, " into ", to)));
    }
    if (events.empty()) {
        lines.emplace_back("no community was born, died, merged or split");
    } else if (events.size() > most_events) {
        lines.push_back("and " + counted(events.size() - most_events, "more event") +
                        "; --summary lists them all");
    }
    return lines;
}

} // namespace kith::cli
