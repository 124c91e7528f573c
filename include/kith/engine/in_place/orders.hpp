// The orders in which lpa-classic, lpa-entropy and stable-lpa visit the nodes.
#pragma once

#include <kith/detail/label_sums.hpp>
#include <kith/detail/row_sort.hpp>
#include <kith/engine/voting/active_set.hpp>
#include <kith/engine/voting/gather.hpp>
#include <kith/engine/voting/rating_map.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <span>

namespace kith::detail {

class random_order {
public:
    std::span<const node_id> next(std::span<const node_id> labels, std::uint64_t seed) {
        nodes_ = identity(labels.size());
        random_source(seed).shuffle(nodes_);
        return nodes_;
    }

private:
    buffer<node_id> nodes_;
};

/// By rising entropy of the labels on a node and its neighbours, equal entropies in random order.
/// Entropies are whole numbers of 2^-25 nats, so that rounding does not tell equal ones apart.
template <class G>
class entropy_order {
public:
    /// With `shuffled_parts`, the order is then cut into that many parts and each is shuffled.
    entropy_order(const G& g, std::size_t shuffled_parts, thread_team& team)
        : graph_(&g), parts_(shuffled_parts), team_(&team), spaces_(team) {
        for (std::size_t count = 1; count < logs_.size(); ++count) {
            logs_[count] = std::log(static_cast<double>(count));
        }
    }

    /// The copy has seen no labels yet.
    entropy_order(const entropy_order& other)
        : entropy_order(*other.graph_, other.parts_, *other.team_) {}
    entropy_order(entropy_order&&) noexcept = default;

    std::span<const node_id> next(std::span<const node_id> labels, std::uint64_t seed) {
        update_entropies(labels);
        random_source random(seed);
        sort_by_entropy(random.next());
        team_->run(parts_,
                   [&, n = nodes_.size(), salt = random.next()](std::size_t part, unsigned) {
                       random_source(subseed(salt, part))
                           .shuffle(std::span(nodes_.data() + (part * n / parts_),
                                              nodes_.data() + ((part + 1) * n / parts_)));
                   });
        return nodes_;
    }

private:
    struct workspace {
        label_batch batch;
        rating_map ratings;
        std::array<node_id, default_grain> visits{};
    };

    /// Only beside the nodes that have moved since last time.
    void update_entropies(std::span<const node_id> labels) {
        const auto n = static_cast<node_id>(labels.size());
        constexpr node_id nodes_a_tracked_move = 8; // with more moves, all are redone
        const bool all = seen_.empty() || parallel_sum(*team_, n, [&](node_id v) {
                                              return static_cast<node_id>(labels[v] != seen_[v]);
                                          }) > n / nodes_a_tracked_move;
        active_set stale(n, all ? active_set::active : active_set::inactive, *team_);
        parallel_for(*team_, all ? 0 : n, [&](node_id v) {
            if (labels[v] != seen_[v]) {
                stale.activate(v);
                stale.activate_neighbours(*graph_, v);
            }
        });
        seen_.assign(labels.begin(), labels.end());
        entropies_.resize(n);
        parallel_ranges(*team_, n, default_grain, [&](node_id begin, node_id, unsigned worker) {
            workspace& space = spaces_[worker];
            const std::size_t count = stale.take({begin, default_grain}, space.visits.data());
            space.batch.for_each(*graph_, {space.visits.data(), count}, labels,
                                 [&](node_id v, std::span<node_id> around) {
                                     *(around.data() + around.size()) = labels[v];
                                     entropies_[v] =
                                         entropy_of({around.data(), around.size() + 1}, space);
                                 });
        });
    }

    std::uint32_t entropy_of(neighbour_labels votes, workspace& space) const {
        constexpr std::size_t few_votes = 16; // up to which comparing all pairs is the faster
        const auto log = [&](std::size_t x) {
            return x < logs_.size() ? logs_[x] : std::log(static_cast<double>(x));
        };
        const std::size_t all = vote_count(votes);
        double sum = 0;
        if (votes.size() <= few_votes) {
            for (const label_votes& repeated : space.ratings.leaders(votes, 2)) {
                sum += repeated.votes * log(repeated.votes);
            }
        } else {
            for (const weighed_label& total : space.ratings.sums().count(votes, seen_.size())) {
                sum += total.votes * log(static_cast<std::uint32_t>(total.votes));
            }
        }
        return static_cast<std::uint32_t>(
            std::lround((log(all) - (sum / static_cast<double>(all))) * 0x1p25));
    }

    /// A radix sort, from a random order.
    void sort_by_entropy(std::uint64_t seed) {
        struct scored {
            std::uint32_t entropy;
            node_id node;
        };
        const std::size_t n = entropies_.size();
        buffer<scored> nodes =
            tabulate(*team_, n, [&](node_id v) { return scored{entropies_[v], v}; });
        random_source(seed).shuffle(nodes);
        sort_by_key(nodes, [](const scored& s) { return s.entropy; }, *team_);
        nodes_ = tabulate(*team_, n, [&](node_id i) { return nodes[i].node; });
    }

    const G* graph_;
    std::size_t parts_;
    thread_team* team_;
    per_worker<workspace> spaces_;
    std::array<double, 256> logs_{};
    buffer<node_id> seen_; // the labels that the entropies are of
    buffer<std::uint32_t> entropies_;
    buffer<node_id> nodes_;
};

} // namespace kith::detail
