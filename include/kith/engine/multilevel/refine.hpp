// Leiden's refinement: within each community, single nodes merge into well-connected pieces.
// Communities do not affect each other here, so each is worked apart, on a compact copy.
#pragma once

#include <kith/detail/jagged.hpp>
#include <kith/detail/random.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/engine/multilevel/community_copy.hpp>
#include <kith/engine/objectives/piece_sums.hpp>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace kith::detail {

struct refinement {
    const jagged<node_id>* members; // of each community
    std::span<const node_id> place; // of each node among those
    double resolution;
    std::uint64_t seed;
    node_id* piece; // for each node, one of the nodes of its piece
};

template <class Objective>
class community_refiner {
public:
    community_refiner(const Objective& objective, const refinement& job, community_copy& edges)
        : sums_(objective, job.resolution), job_(&job), edges_(&edges) {}

    /// Each node that is still alone joins the piece that gains most. `g` has the members' rows.
    void refine(const graph_view& g, community_id c) {
        const std::span<const node_id> members = (*job_->members)[c];
        edges_->load(g, members, job_->place, static_cast<node_id>(job_->members->start(c)));
        pieces_.resize(members.size());
        order_.resize(members.size());
        sums_.start_community();
        for (node_id i = 0; i < members.size(); ++i) {
            sums_.count_member(members[i], (*edges_)[i].weight);
        }
        for (node_id i = 0; i < members.size(); ++i) {
            pieces_[i] = {sums_.of(members[i]), (*edges_)[i].weight, 0, i, true};
            order_[i] = i;
        }
        random_source random(subseed(job_->seed, c));
        random.shuffle(order_);
        const std::uint64_t salt = random.next();
        for (const node_id i : order_) {
            if (pieces_[i].alone && is_well_connected(pieces_[i])) {
                join_best(i, salt + i);
            }
        }
        for (node_id i = 0; i < members.size(); ++i) {
            job_->piece[members[i]] = members[pieces_[i].label];
        }
    }

private:
    struct piece {
        typename piece_sums<Objective>::sums sums;
        double cut;    // the weight to the rest of the community
        double link;   // the weight from the node in hand
        node_id label; // the piece that this member has joined
        bool alone;
    };

    /// Whether it would not lose by joining the rest of its community.
    [[nodiscard]] bool is_well_connected(const piece& p) const {
        return sums_.gain_with_rest(p.sums, p.cut) >= -tolerance * std::abs(p.cut);
    }

    void join_best(node_id i, std::uint64_t salt) {
        community_copy& edges = *edges_;
        const auto [first, last, weight] = edges[i];
        for (std::size_t arc = first; arc < last; ++arc) {
            edges.target(arc) = pieces_[edges.target(arc)].label; // each row is read only this once
        }
        for (std::size_t arc = first; arc < last; ++arc) {
            pieces_[edges.target(arc)].link += edges.weight(arc);
        }
        piece& own = pieces_[i];
        const double margin = tolerance * std::abs(weight);
        double best_gain = -2 * margin;
        double best_link = 0;
        std::uint64_t best_rank = 0;
        for (std::size_t arc = first; arc < last; ++arc) {
            piece& p = pieces_[edges.target(arc)];
            const double link = std::exchange(p.link, 0);
            if (link <= 0) {
                continue;
            }
            const double gain = sums_.gain(own.sums, p.sums, link);
            if (gain >= best_gain - margin && is_well_connected(p)) {
                const std::uint64_t rank = subseed(salt, edges.target(arc));
                if (gain > best_gain + margin || (best_link > 0 && rank > best_rank)) {
                    best_gain = gain;
                    best_link = link;
                    best_rank = rank;
                    own.label = edges.target(arc);
                }
            }
        }
        if (piece& target = pieces_[own.label]; own.label != i) {
            sums_.absorb(target.sums, own.sums, best_link);
            target.cut += own.cut - (2 * best_link);
            target.alone = false;
        }
    }

    piece_sums<Objective> sums_;
    const refinement* job_;
    community_copy* edges_;
    buffer<piece> pieces_;
    buffer<node_id> order_;
};

} // namespace kith::detail
