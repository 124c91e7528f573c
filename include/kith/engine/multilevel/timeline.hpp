// What becomes of communities from each slice of time to the next.
#pragma once

#include <kith/community/labels/succession.hpp>
#include <kith/graph/layered_graph.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace kith::detail {

/// A slice beside the one before it, in the form that `succession` takes.
struct slice_step {
    std::vector<std::uint32_t> earlier; // for each node of the slice
    std::vector<std::uint32_t> gone;
    partition later;
    std::vector<std::uint32_t> labels; // of those communities

    /// `all` has a label for each copy.
    slice_step(const layered_graph& layers, std::size_t slice, std::span<const node_id> all) {
        const std::span<const node_id> nodes = layers.nodes_in(slice);
        const node_id first = layers.first_copy(slice);
        node_id copy = slice == 0 ? first : layers.first_copy(slice - 1);
        for (const node_id v : nodes) {
            for (; copy < first && layers.node_of(copy) < v; ++copy) {
                gone.push_back(all[copy]);
            }
            earlier.push_back(copy < first && layers.node_of(copy) == v ? all[copy++] : none);
        }
        gone.insert(gone.end(), all.begin() + copy, all.begin() + first);
        later = partition(all.subspan(first, nodes.size()));
        labels.resize(later.community_count());
        for (node_id i = 0; i < nodes.size(); ++i) {
            labels[later[i]] = all[first + i];
        }
    }
};

/// For communities that each lie in one slice: joins each to the one that it continues.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER partition matched_in_time(const layered_graph& layers, const partition& p) {
    std::vector<node_id> labels(p.labels().begin(), p.labels().end());
    for (std::size_t slice = 1; slice < layers.layer_count(); ++slice) {
        const slice_step step(layers, slice, labels);
        const succession<if_used> names(step.earlier, step.gone, step.later);
        for (node_id i = 0; i < step.later.node_count(); ++i) {
            if (!names.is_new(step.later[i])) {
                labels[layers.first_copy(slice) + i] = names.label_of(step.later[i]);
            }
        }
    }
    return partition(labels);
}

/// For each slice, the events that lead to it.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER std::vector<std::vector<community_event>>
events_in_time(const layered_graph& layers, const partition& p) {
    buffer<node_id> first_copy(p.community_count(), none);
    buffer<node_id> last_copy(p.community_count());
    for (node_id copy = 0; copy < p.node_count(); ++copy) {
        first_copy[p[copy]] = std::min(first_copy[p[copy]], copy);
        last_copy[p[copy]] = copy;
    }
    std::vector<std::vector<community_event>> events(layers.layer_count());
    for (std::size_t slice = 1; slice < events.size(); ++slice) {
        const slice_step step(layers, slice, p.labels());
        events[slice] =
            succession<if_used>(step.earlier, step.gone, step.later, step.labels).events();
        std::erase_if(events[slice], [&, now = layers.first_copy(slice)](const community_event& e) {
            return (e.kind == event_kind::born && first_copy[e.to[0]] < now) ||
                   (e.kind == event_kind::died && last_copy[e.from[0]] >= now);
        });
    }
    return events;
}

} // namespace kith::detail
