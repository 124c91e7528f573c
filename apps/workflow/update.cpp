#include "events.hpp"

#include <kith/io/text/strings.hpp>
#include <kith/methods/rows/detected.hpp>

#include <algorithm>
#include <map>
#include <set>

namespace kith::workflow {

namespace {

/// Earlier labels keep their names. New ones get whole numbers above any that was a name, and the
/// places after those.
class label_namer {
public:
    label_namer(const std::vector<std::string>& earlier, std::uint64_t least)
        : names_(earlier), used_(earlier.begin(), earlier.end()), earlier_count_(earlier.size()),
          next_(std::max<std::uint64_t>(least, 1)) {
        constexpr std::size_t longest_counted = 18; // so that one more still fits
        for (const std::string& name : earlier) {
            if (name.size() <= longest_counted) {
                next_ = std::max(next_, detail::parse_count(name).value_or(0) + 1);
            }
        }
    }

    std::uint32_t place_of(std::uint32_t label) {
        if (label < earlier_count_) {
            return label;
        }
        const auto [entry, is_new] =
            fresh_.emplace(label, static_cast<std::uint32_t>(names_.size()));
        if (is_new) {
            while (used_.contains(message(next_))) {
                ++next_;
            }
            names_.push_back(message(next_++));
        }
        return entry->second;
    }

    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
    [[nodiscard]] std::uint64_t next() const { return next_; }

private:
    std::vector<std::string> names_;
    std::set<std::string> used_;
    std::size_t earlier_count_;
    std::map<std::uint32_t, std::uint32_t> fresh_;
    std::uint64_t next_;
};

} // namespace

fact_list facts_of(const recipe& found_by) {
    fact_list facts{{"method", found_by.method}};
    for (const auto& [name, value] : found_by.options) {
        facts.add(name, detail::fact_of(value));
    }
    return facts;
}

outcome run_update(const graph_input& in, const request& prepared, const history& earlier) {
    update_options edits{.changed = earlier.changed,
                         .removed_labels = earlier.removed,
                         .levels = earlier.levels,
                         .next_label = static_cast<std::uint32_t>(earlier.names.size())};
    std::erase(edits.removed_labels, none);
    const recipe* found_by = earlier.found_by ? &*earlier.found_by : nullptr;
    detail::require(
        found_by == nullptr || !found_by->options.contains("bipartite") || in.two_mode ||
            prepared.has("objective") || prepared.has("resolution"),
        "the earlier communities are of a two-mode network, so pass `bipartite=true` again");
    outcome found{detail::update_detection(detail::source_of(in.graph), earlier.labels, found_by,
                                           prepared.settings, std::move(edits))};
    found.levels_are_columns = !earlier.levels.empty();
    update_result updated = std::any_cast<update_result>(std::move(found.result));

    label_namer namer(earlier.names, earlier.next_label);
    for (node_id v = 0; v < updated.membership.size(); ++v) {
        if (updated.partition[v] == found.parts.inherited.size()) {
            found.parts.inherited.push_back(namer.place_of(updated.membership[v]));
        }
    }
    for (community_event& event : updated.events) {
        std::ranges::for_each(event.to,
                              [&](std::uint32_t& label) { label = namer.place_of(label); });
        found.events.push_back({event});
    }
    found.label_names = namer.names();
    found.facts.update({{"new_nodes", std::ranges::count(earlier.labels, none)},
                        {"removed_nodes", earlier.removed.size()},
                        {"moved", updated.moved},
                        {"next_label", namer.next()},
                        {"events", facts_of(found.events, in, prepared, [&](std::uint32_t place) {
                             return found.label_names[place];
                         })}});
    return found;
}

} // namespace kith::workflow
