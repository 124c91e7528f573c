#include "flows.hpp"

#include "json_text.hpp"

#include <kith/metrics/ami.hpp>

#include <algorithm>
#include <map>

namespace kith::report {

namespace {

constexpr node_id most_blocks = 24; // in a column, beside one for all other groups

struct flow_column {
    std::string name;
    std::vector<node_id> groups;     // each block's, the largest first
    std::vector<std::uint8_t> block; // each node's; groups.size() for the rest, or `absent`
    std::vector<node_id> sizes;

    static constexpr std::uint8_t absent = 255;

    /// `labels` has a group or kith::none for each node.
    flow_column(std::string title, std::span<const node_id> labels, std::size_t group_count)
        : name(std::move(title)), block(labels.size(), absent) {
        detail::label_sums counter;
        for (const auto& group : heaviest(counter.count(labels, group_count), most_blocks)) {
            groups.push_back(group.label);
        }
        std::vector<std::uint8_t> block_of(group_count, static_cast<std::uint8_t>(groups.size()));
        for (std::size_t b = 0; b < groups.size(); ++b) {
            block_of[groups[b]] = static_cast<std::uint8_t>(b);
        }
        sizes.resize(groups.size() + 1);
        for (node_id v = 0; v < labels.size(); ++v) {
            if (labels[v] != none) {
                ++sizes[block[v] = block_of[labels[v]]];
            }
        }
    }

    /// With the flows from the column `before`, if there is one.
    template <class Label>
    [[nodiscard]] std::string json(const flow_column* before, const Label& label_of) const {
        std::vector<std::string> blocks;
        for (std::size_t b = 0; b < sizes.size() && sizes[b] != 0; ++b) {
            const bool rest = b == groups.size();
            blocks.push_back(message("{\"id\":", rest ? "null" : message(groups[b]), ",\"label\":",
                                     json_string(rest ? "others" : label_of(groups[b])),
                                     ",\"size\":", sizes[b], '}'));
        }
        std::vector<node_id> counts((most_blocks + 1) * sizes.size());
        for (node_id v = 0; before != nullptr && v < block.size(); ++v) {
            if (before->block[v] != absent && block[v] != absent) {
                ++counts[(before->block[v] * sizes.size()) + block[v]];
            }
        }
        std::vector<std::string> flows;
        for (std::size_t i = 0; i < counts.size(); ++i) {
            if (counts[i] != 0) {
                flows.push_back(
                    message('[', i / sizes.size(), ',', i % sizes.size(), ',', counts[i], ']'));
            }
        }
        return message("{\"name\":", json_string(name), ",\"blocks\":", json_list(blocks),
                       ",\"flows\":", json_list(flows), '}');
    }
};

} // namespace

std::string truth_flow(const labelled_cover& truth, const survey& found) {
    std::vector<community_id> known = detail::homes_in(truth.cover);
    std::vector<community_id> homes(found.homes().begin(), found.homes().end());
    std::vector<community_id> a;
    std::vector<community_id> b;
    for (node_id v = 0; v < known.size(); ++v) {
        if (known[v] == none || homes[v] == none) {
            known[v] = homes[v] = none;
        } else {
            a.push_back(known[v]);
            b.push_back(homes[v]);
        }
    }
    const flow_column left("known groups", known, truth.cover.community_count());
    const flow_column right("communities", homes, found.communities().community_count());
    const auto known_label = [&](community_id c) {
        return truth.labels.empty() ? message(c) : truth.labels[c];
    };
    return message("{\"ami\":", json_number(ami(partition(a), partition(b))),
                   ",\"nodes\":", a.size(), ",\"columns\":[", left.json(nullptr, known_label), ',',
                   right.json(&left, [&](community_id c) { return found.label(c); }), "]}");
}

std::string time_flow(const workflow::graph_input& in, std::span<const community_id> homes,
                      const survey& found) {
    const layered_graph& slices = *in.layers;
    constexpr std::size_t most_columns = 48;
    const std::size_t count = slices.layer_count();
    const std::size_t shown = std::min(count, most_columns);
    std::vector<std::string> columns;
    std::optional<flow_column> before;
    for (std::size_t i = 0; i < shown; ++i) {
        const std::size_t s = i == 0 ? 0 : i * (count - 1) / (shown - 1);
        std::vector<community_id> labels(slices.node_count(), none);
        for (node_id copy = slices.first_copy(s); copy < slices.first_copy(s + 1); ++copy) {
            labels[slices.node_of(copy)] = homes[copy];
        }
        flow_column column(in.layer_name(s), labels, found.communities().community_count());
        columns.push_back(column.json(before ? &*before : nullptr,
                                      [&](community_id c) { return found.label(c); }));
        before = std::move(column);
    }
    return message("{\"slices\":", count, ",\"columns\":", json_list(columns), '}');
}

} // namespace kith::report
