#include "events.hpp"

#include <kith/detect/update.hpp>
#include <kith/io/text/strings.hpp>

#include <algorithm>
#include <map>
#include <set>

namespace kith::workflow {

namespace {

/// Earlier labels keep their names. New ones get whole numbers above any that was a name, and the
/// places after those.
class label_namer {
public:
    explicit label_namer(const std::vector<std::string>& earlier)
        : names_(earlier), used_(earlier.begin(), earlier.end()), earlier_count_(earlier.size()) {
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

private:
    std::vector<std::string> names_;
    std::set<std::string> used_;
    std::size_t earlier_count_;
    std::map<std::uint32_t, std::uint32_t> fresh_;
    std::uint64_t next_ = 1;
};

} // namespace

const method_info& update_method() {
    static const method_info row = [] {
        method_info own = method_named("leiden");
        own.name = "update";
        std::erase_if(own.options, [](const option_info& o) {
            return !detail::is_one_of(o.name, {"resolution", "objective", "signed", "bipartite",
                                               "use_direction", "max_size", "min_size"});
        });
        return own;
    }();
    return row;
}

outcome run_update(const graph_input& in, const request& prepared, const history& earlier) {
    update_result updated;
    std::vector<std::uint32_t> removed = earlier.removed;
    std::erase(removed, none);
    const auto as_leiden = [&](const leiden_options& o) -> leiden_result {
        updated = update(in.graph, earlier.labels,
                         {earlier.changed, removed, o.resolution, o.objective, o.signed_weights,
                          o.bipartite, o.use_direction, o.max_size, o.min_size, o.seed, o.threads,
                          o.stop, o.progress});
        return {updated,
                updated.partition,
                {},
                0,
                quality(in.graph, updated.partition, detail::objective_of(o))};
    };
    outcome found{detail::detect_as_leiden(prepared.settings, in.graph.entries != 0, as_leiden)};
    found.parts.modularity.reset();

    label_namer namer(earlier.names);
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
                        {"events", facts_of(found.events, in, prepared, [&](std::uint32_t place) {
                             return found.label_names[place];
                         })}});
    return found;
}

} // namespace kith::workflow
