// Leiden's refinement: within each community, single nodes merge into well-connected pieces.
// Communities do not affect each other here, so each is one task, worked on a compact copy.
#pragma once

#include <kith/community/numbering.hpp>
#include <kith/detail/random.hpp>
#include <kith/detail/row_sort.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/engine/volumes.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace kith::detail {

class community_refiner {
public:
    /// Copies the edges among `members`, whose places in `place` run on from `first_place`.
    template <class G>
    void load(const G& g, std::span<const node_id> members, std::span<const node_id> place,
              node_id first_place, const node_volumes& volumes) {
        weighted_ = kith::is_weighted(g);
        pieces_.resize(members.size());
        ends_.resize(members.size());
        volume_ = second_ = 0;
        factor_ = volumes.factor;
        second_factor_ = volumes.second_factor;
        std::size_t arcs = 0;
        for (node_id i = 0; i < members.size(); ++i) {
            prefetch_ahead(g, members, i);
            targets_.resize(std::max(targets_.size(), arcs + listed_count(g, members[i])));
            weights_.resize(weighted_ ? targets_.size() : 0);
            std::size_t listed = arcs;
            kith::for_each_arc(g, members[i], [&](node_id u, double weight) {
                if (weighted_) {
                    weights_[listed] = weight;
                }
                targets_[listed++] = place[u] - first_place;
            });
            const double inner = keep_inner(i, arcs, listed);
            ends_[i] = arcs;
            pieces_[i] = {.volume = as_share(volumes.of[members[i]]),
                          .second = as_share(volumes.second_of(members[i])),
                          .cut = inner,
                          .label = i};
            volume_ += pieces_[i].volume;
            second_ += pieces_[i].second;
        }
    }

    /// Each node that is still alone joins the piece that raises modularity most. `price` is the
    /// resolution times the graph's total weight, and volumes are shares of that.
    void refine(double price, random_source random) {
        order_.resize(pieces_.size());
        std::iota(order_.begin(), order_.end(), 0U);
        random.shuffle(order_);
        salt_ = random.next();
        for (const node_id i : order_) {
            if (pieces_[i].alone && is_well_connected(pieces_[i], price)) {
                join_best(i, price);
            }
        }
    }

    /// The piece of member i, as the number of a member.
    [[nodiscard]] node_id piece_of(node_id i) const { return pieces_[i].label; }

private:
    struct piece {
        double volume;
        double second;
        double cut;      // the weight to the rest of the community
        double link = 0; // the weight from the node in hand
        node_id label;   // the piece that this member has joined
        bool alone = true;
    };

    [[nodiscard]] double weight(std::size_t arc) const { return weighted_ ? weights_[arc] : 1; }

    double keep_inner(node_id i, std::size_t& arcs, std::size_t listed) {
        double inner = 0;
        for (std::size_t arc = arcs; arc < listed; ++arc) {
            const bool keep = targets_[arc] < pieces_.size() && targets_[arc] != i;
            inner += weight(arc) * static_cast<double>(keep);
            targets_[arcs] = targets_[arc];
            if (weighted_) {
                weights_[arcs] = weights_[arc];
            }
            arcs += static_cast<std::size_t>(keep);
        }
        return inner;
    }

    [[nodiscard]] double expected(const piece& p, double volume, double second) const {
        return (factor_ * p.volume * volume) - (second_factor_ * p.second * second);
    }

    [[nodiscard]] bool is_well_connected(const piece& p, double price) const {
        return p.cut >=
               (1 - tolerance) * price * expected(p, volume_ - p.volume, second_ - p.second);
    }

    void join_best(node_id i, double price) {
        const std::size_t first = i == 0 ? 0 : ends_[i - 1];
        for (std::size_t arc = first; arc < ends_[i]; ++arc) {
            targets_[arc] = pieces_[targets_[arc]].label; // each row is read only this once
        }
        for (std::size_t arc = first; arc < ends_[i]; ++arc) {
            pieces_[targets_[arc]].link += weight(arc);
        }
        piece& own = pieces_[i];
        const double margin = tolerance * std::abs(own.cut);
        double best_gain = -2 * margin;
        double best_link = 0;
        std::uint64_t best_rank = 0;
        for (std::size_t arc = first; arc < ends_[i]; ++arc) {
            piece& p = pieces_[targets_[arc]];
            const double link = std::exchange(p.link, 0);
            const double gain = link - (price * expected(own, p.volume, p.second));
            if (link > 0 && gain >= best_gain - margin && is_well_connected(p, price)) {
                const std::uint64_t rank = subseed(salt_ + i, targets_[arc]);
                if (gain > best_gain + margin || (best_link > 0 && rank > best_rank)) {
                    std::tie(best_gain, best_link, best_rank, own.label) =
                        std::tuple(gain, link, rank, targets_[arc]);
                }
            }
        }
        if (piece& target = pieces_[own.label]; own.label != i) {
            target.volume += own.volume;
            target.second += own.second;
            target.cut += own.cut - (2 * best_link);
            target.alone = false;
        }
    }

    std::vector<node_id> targets_;
    std::vector<double> weights_;
    std::vector<std::size_t> ends_;
    std::vector<piece> pieces_;
    std::vector<node_id> order_;
    double volume_ = 0;
    double second_ = 0;
    double factor_ = 1;
    double second_factor_ = 0;
    std::uint64_t salt_ = 0;
    bool weighted_ = false;
};

/// Splits each community into its well-connected pieces.
template <class G>
partition refine(const G& g, const partition& communities, const node_volumes& volumes,
                 double resolution, std::uint64_t seed, thread_team& team) {
    const double price =
        std::min(resolution * volumes.total_weight, std::numeric_limits<double>::max());
    const auto members = group_by_label(communities.labels(), communities.community_count(), team);
    buffer<node_id> place(communities.node_count());
    parallel_for(team, communities.node_count(), [&](node_id i) { place[members.items()[i]] = i; });
    buffer<node_id> piece = filled(team, place.size(), none);
    per_worker<community_refiner> refiners(team);
    with_rows_of(g, members, team, [&](const auto& rows, community_id begin, community_id end) {
        const auto refine_some = [&](community_id first, community_id last, unsigned worker) {
            community_refiner& refiner = refiners[worker];
            for (community_id c = first; c < last; ++c) {
                refiner.load(rows, members[c], place, static_cast<node_id>(members.start(c)),
                             volumes);
                refiner.refine(price, random_source(subseed(seed, c)));
                for (node_id i = 0; i < members[c].size(); ++i) {
                    piece[members[c][i]] = members[c][refiner.piece_of(i)];
                }
            }
        };
        parallel_rows(team, members, begin, end, node_cost(g), refine_some);
    });
    pool_least(g, piece);
    return numbered(piece, piece.size(), team);
}

} // namespace kith::detail
