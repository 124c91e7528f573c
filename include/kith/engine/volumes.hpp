// Volumes as whole numbers, of which a graph has 2^61. Tasks can then add to one in any order and
// leave the same sum, and no unit of weight is too large or too small.
#pragma once

#include <kith/community/partition.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/graph/arcs.hpp>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <span>
#include <vector>

namespace kith::detail {

using volume_units = std::int64_t;

constexpr double as_share(volume_units v) {
    return static_cast<double>(v) * 0x1p-61;
}

/// A label with less of the graph's volume is charged under a thousandth of a node's degree.
inline constexpr double small_share = 1e-3;

/// Between a node and a label, an objective expects resolution * total_weight times
///
///     factor * share * share - second_factor * second share * second share
///
/// of weight. For plain modularity there is only the first term, and each other array is empty.
struct node_volumes {
    buffer<volume_units> of;
    double total_weight = 0; // 2m
    double factor = 1;
    double second_factor = 0;
    bool is_signed = false;
    node_id max_size = none;
    buffer<volume_units> second{};
    buffer<volume_units> sizes{};  // if there is a max_size
    buffer<volume_units> pinned{}; // above 0 for a node that may not move

    [[nodiscard]] volume_units second_of(node_id v) const { return second.empty() ? 0 : second[v]; }
};

/// The sums over each row of `members`.
template <class Members>
node_volumes summed(const node_volumes& nodes, const Members& members, thread_team& team) {
    const auto sums_of = [&](const buffer<volume_units>& values) {
        buffer<volume_units> sums(values.empty() ? 0 : members.size());
        if (!values.empty()) {
            parallel_rows(team, members, 1, [&](node_id first, node_id last, unsigned) {
                for (node_id row = first; row < last; ++row) {
                    sums[row] = 0;
                    std::ranges::for_each(members[row], [&](node_id v) { sums[row] += values[v]; });
                }
            });
        }
        return sums;
    };
    return {sums_of(nodes.of),     nodes.total_weight,   nodes.factor,
            nodes.second_factor,   nodes.is_signed,      nodes.max_size,
            sums_of(nodes.second), sums_of(nodes.sizes), sums_of(nodes.pinned)};
}

inline void add_relaxed(volume_units& place, volume_units amount) {
    std::atomic_ref(place).fetch_add(amount, std::memory_order_relaxed);
}

/// The sums by label of one of the further arrays, or nothing if that is empty.
inline buffer<volume_units> sums_by_label(std::span<const volume_units> values,
                                          std::span<const node_id> labels, std::size_t room,
                                          thread_team& team) {
    buffer<volume_units> sums = filled(team, values.empty() ? 0 : room, volume_units{0});
    parallel_for(team, values.size(),
                 [&](std::size_t v) { add_relaxed(sums[labels[v]], values[v]); });
    return sums;
}

template <class G>
node_volumes volumes_of(const G& g, thread_team& team) {
    const auto degrees = tabulate_rows(g, team, [&](node_id v) { return volume_of(g, v); });
    const double total =
        parallel_sum(team, degrees.size(), [&](std::size_t v) { return degrees[v]; });
    const auto whole = [&](node_id v) {
        return degrees[v] > 0 ? static_cast<volume_units>(degrees[v] / total * 0x1p61) : 0;
    };
    return {tabulate(team, degrees.size(), whole), total};
}

class label_volumes {
public:
    /// The labels in use are below `used`, and there is room for those below `room`.
    ///
    /// The first `free_share` of a label's volume is not counted. While labels are many and small,
    /// that spares a cache miss on each, since one bit shows that a label counts as empty.
    label_volumes(const node_volumes& nodes, std::span<const node_id> labels, std::size_t used,
                  std::size_t room, double free_share, thread_team& team)
        : free_(static_cast<volume_units>(std::min(free_share, 1.0) * 0x1p61)),
          volumes_(filled(team, room, volume_units{0})),
          counted_(divide_up(room, 64), free_ == 0 ? ~std::uint64_t{0} : 0),
          seconds_(sums_by_label(nodes.second, labels, room, team)),
          sizes_(sums_by_label(nodes.sizes, labels, room, team)) {
        // Tasks would fight over a few labels, so each sums its own range first.
        const bool few = used <= default_grain;
        parallel_ranges(team, labels.size(), 4 * default_grain,
                        [&](std::size_t begin, std::size_t end, unsigned) {
                            std::vector<volume_units> sums(few ? used : 0);
                            for (std::size_t v = begin; v < end; ++v) {
                                prefetch(&volumes_[labels[std::min(v + 16, end - 1)]]);
                                if (few) {
                                    sums[labels[v]] += nodes.of[v];
                                } else {
                                    add(labels[v], nodes.of[v]);
                                }
                            }
                            for (node_id label = 0; label < sums.size(); ++label) {
                                add(label, sums[label]);
                            }
                        });
    }

    /// The label's counted share of the graph's volume, without that of a node that holds it.
    [[nodiscard]] double share(node_id label, volume_units without = 0) const {
        return is_counted(label)
                   ? as_share(std::max<volume_units>(volumes_[label] - without - free_, 0))
                   : 0;
    }

    [[nodiscard]] double second_share(node_id label, volume_units without = 0) const {
        return !seconds_.empty() && is_counted(label) ? as_share(seconds_[label] - without) : 0;
    }

    [[nodiscard]] volume_units size(node_id label) const { return sizes_[label]; }

    [[nodiscard]] bool is_free(node_id label) const { return volumes_[label] == 0; }

    void prefetch_volumes(node_id a, node_id b) const {
        prefetch(&volumes_[a]);
        prefetch(&volumes_[b]);
    }

    /// Many tasks may call these at once, while none reads.
    void transfer(const node_volumes& nodes, node_id v, node_id from, node_id to) {
        add_relaxed(volumes_[from], -nodes.of[v]);
        add(to, nodes.of[v]);
        if (!seconds_.empty()) {
            add_relaxed(seconds_[from], -nodes.second[v]);
            add_relaxed(seconds_[to], nodes.second[v]);
        }
    }

    void grow(node_id label, volume_units size) { add_relaxed(sizes_[label], size); }

    void add(node_id label, volume_units amount) {
        const volume_units before =
            std::atomic_ref(volumes_[label]).fetch_add(amount, std::memory_order_relaxed);
        if (before < free_ && before + amount >= free_) {
            std::atomic_ref(counted_[label / 64])
                .fetch_or(std::uint64_t{1} << (label % 64), std::memory_order_relaxed);
        }
    }

private:
    [[nodiscard]] bool is_counted(node_id label) const {
        return ((counted_[label / 64] >> (label % 64)) & 1U) != 0;
    }

    volume_units free_;
    buffer<volume_units> volumes_;
    std::vector<std::uint64_t> counted_; // a bit a label: whether it has ever passed free_
    buffer<volume_units> seconds_;
    buffer<volume_units> sizes_;
};

/// The modularity of p, where the weight of the edges between its communities is known. Of another
/// objective it is the value over m, but for a constant.
inline double modularity_by_cut(const partition& p, double cut, const node_volumes& nodes,
                                double resolution, thread_team& team) {
    const label_volumes volumes(nodes, p.labels(), p.community_count(), p.community_count(), 0,
                                team);
    const double expected = parallel_sum(team, p.community_count(), [&](node_id c) {
        return (nodes.factor * volumes.share(c) * volumes.share(c)) -
               (nodes.second_factor * volumes.second_share(c) * volumes.second_share(c));
    });
    return nodes.total_weight > 0 ? 1 - (2 * (cut / nodes.total_weight)) - (resolution * expected)
                                  : 0;
}

} // namespace kith::detail
