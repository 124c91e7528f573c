// The edges within one community, copied so that they lie together in the cache.
#pragma once

#include <kith/detail/jagged.hpp>
#include <kith/graph/arcs.hpp>

#include <cstddef>
#include <span>

namespace kith::detail {

/// Its nodes are numbered from 0, in the order of the community's members.
class community_copy {
public:
    /// The members' places in `place` run on from `first_place`.
    KITH_DETAIL_OUT_OF_LINE void load(const graph_view& g, std::span<const node_id> members,
                                      std::span<const node_id> place, node_id first_place) {
        weighted_ = g.is_weighted();
        rows_.resize(members.size());
        std::size_t arcs = 0;
        for (node_id i = 0; i < members.size(); ++i) {
            prefetch_ahead(g, members, i);
            prefetch_weights(g, members[std::min<std::size_t>(i + 4, members.size() - 1)]);
            row_buffer room;
            const arc_row listed = g.row(members[i], &room);
            targets_.grow_to(arcs + listed.size);
            weights_.grow_to(weighted_ ? arcs + listed.size : 0);
            node_id* target = targets_.data() + arcs;
            double* weight = weighted_ ? weights_.data() + arcs : nullptr;
            g.read(listed, [&](node_id u, double w) {
                if (weight != nullptr) {
                    *weight++ = w;
                }
                *target++ = place[u] - first_place;
            });
            const std::size_t first = arcs;
            const double inner = keep_inner(i, arcs, arcs + listed.size);
            rows_[i] = {first, arcs, inner};
        }
    }

    struct row {
        std::size_t first; // of its arcs
        std::size_t last;
        double weight; // of those
    };

    [[nodiscard]] const row& operator[](node_id i) const { return rows_[i]; }
    node_id& target(std::size_t arc) { return targets_[arc]; }
    [[nodiscard]] double weight(std::size_t arc) const { return weighted_ ? weights_[arc] : 1; }

private:
    double keep_inner(node_id i, std::size_t& arcs, std::size_t listed) {
        double inner = 0;
        std::size_t kept = arcs;
        for (std::size_t arc = arcs, size = rows_.size(); arc < listed; ++arc) {
            const bool keep = targets_[arc] < size && targets_[arc] != i;
            inner += weight(arc) * static_cast<double>(keep);
            targets_[kept] = targets_[arc];
            if (weighted_) {
                weights_[kept] = weights_[arc];
            }
            kept += static_cast<std::size_t>(keep);
        }
        arcs = kept;
        return inner;
    }

    buffer<node_id> targets_;
    buffer<double> weights_;
    buffer<row> rows_;
    bool weighted_ = false;
};

} // namespace kith::detail
