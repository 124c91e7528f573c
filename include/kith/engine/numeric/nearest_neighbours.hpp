// Each point's nearest others, nearly all of them, in O(n log n) time. Random projection trees give
// first candidates, and the neighbours of neighbours give better ones (Dong, Charikar and Li).
// Coordinates are integers, so distances are exact on any machine.
#pragma once

#include <kith/detail/parallel.hpp>
#include <kith/detail/random.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/detail/simd.hpp>
#include <kith/types.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace kith::detail {

/// No point may be longer than point_unit, or distances would overflow.
using integer_point = std::array<std::int16_t, 64>;
inline constexpr double point_unit = 16'000;

KITH_DETAIL_INLINE std::uint32_t squared_distance(const integer_point& a, const integer_point& b) {
    int sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        const auto gap = static_cast<std::int16_t>(a[i] - b[i]);
        sum += gap * gap;
    }
    return static_cast<std::uint32_t>(sum);
}

KITH_DETAIL_IF_USED
class nearest_neighbours {
public:
    /// `wanted` must be from 1 to half a leaf, and below the number of points.
    KITH_DETAIL_DRIVER nearest_neighbours(std::span<const integer_point> points, std::size_t wanted,
                                          std::uint64_t seed, const run_context& run)
        : points_(points), wanted_(wanted), n_(static_cast<node_id>(points.size())),
          found_(filled(run.team(), wanted * n_, ~rank{0})) {
        std::vector<tree> forest(n_ > leaf_size ? tree_count : 1);
        run.team().run(forest.size(),
                       [&](std::size_t t, unsigned) { forest[t] = grown(subseed(seed, t), run); });
        for (std::size_t t = 0; t < forest.size() && !run.cancelled(); ++t) {
            run.team().run(forest[t].leaves.size(),
                           [&](std::size_t l, unsigned) { compare_all(forest[t].leaves[l]); });
        }
        if (!run.cancelled()) {
            try_their_neighbours(forest[0].order, run.team());
        }
    }

    /// The i-th nearest to v, or kith::none if the run was cancelled.
    [[nodiscard]] node_id at(node_id v, std::size_t i) const {
        return node_in(found_[(v * wanted_) + i], v);
    }

private:
    static constexpr std::size_t tree_count = 8;
    static constexpr std::size_t leaf_size = 128;
    static constexpr std::size_t lookahead = 16;

    /// The squared distance, and then the other's id less the own, which differs from point to
    /// point. Equal points would otherwise all choose the same few.
    using rank = std::uint64_t;

    struct tree {
        buffer<node_id> order;
        std::vector<std::span<node_id>> leaves;
    };

    static node_id node_in(rank r, node_id v) {
        return r == ~rank{0} ? none : static_cast<node_id>(r) + v;
    }

    KITH_DETAIL_INLINE void offer(node_id v, node_id u, std::uint32_t distance) {
        rank* const row = &found_[v * wanted_];
        const rank next = (rank{distance} << 32U) | (u - v);
        if (next < row[wanted_ - 1] && std::find(row, row + wanted_, next) == row + wanted_) {
            std::size_t place = wanted_ - 1;
            for (; place != 0 && row[place - 1] > next; --place) {
                row[place] = row[place - 1];
            }
            row[place] = next;
        }
    }

    /// Halves each part by how much closer its points are to one of them than to another.
    [[nodiscard]] tree grown(std::uint64_t seed, const run_context& run) const {
        tree made{identity(n_), {}};
        buffer<std::int64_t> sides(n_);
        buffer<std::int64_t> sorted(n_);
        random_source random(seed);
        for (std::vector<std::span<node_id>> parts{made.order};
             !parts.empty() && !run.cancelled();) {
            const std::span<node_id> part = parts.back();
            parts.pop_back();
            if (part.size() <= leaf_size) {
                made.leaves.push_back(part);
                continue;
            }
            const integer_point a = points_[part[random.below(part.size())]];
            const integer_point b = points_[part[random.below(part.size())]];
            with_best_instructions([&] {
                for (std::size_t i = 0; i < part.size(); ++i) {
                    fetch(part[std::min(i + lookahead, part.size() - 1)]);
                    const integer_point& p = points_[part[i]];
                    const auto side = std::int64_t{squared_distance(p, a)} - squared_distance(p, b);
                    sorted[i] = sides[i] = (side * (std::int64_t{1} << 32U)) + part[i];
                }
            });
            const std::size_t half = part.size() / 2;
            std::nth_element(sorted.data(), sorted.data() + half, sorted.data() + part.size());
            std::array<std::size_t, 2> next{0, half}; // nth_element's own order is not portable
            for (std::size_t i = 0; i < part.size(); ++i) {
                part[next[sides[i] < sorted[half] ? 0 : 1]++] = static_cast<node_id>(sides[i]);
            }
            parts.insert(parts.end(), {part.first(half), part.subspan(half)});
        }
        return made;
    }

    void compare_all(std::span<const node_id> leaf) {
        with_best_instructions([&] {
            for (const node_id v : leaf) {
                fetch(v);
                prefetch(&found_[(v * wanted_) + wanted_ - 1]);
            }
            for (std::size_t i = 0; i < leaf.size(); ++i) {
                for (const node_id u : leaf.first(i)) {
                    const std::uint32_t distance = squared_distance(points_[leaf[i]], points_[u]);
                    offer(leaf[i], u, distance);
                    offer(u, leaf[i], distance);
                }
            }
        });
    }

    /// In a tree's order, points that follow each other have the same candidates in the cache.
    void try_their_neighbours(std::span<const node_id> order, thread_team& team) {
        buffer<node_id> before(found_.size());
        parallel_for(team, n_, [&](node_id v) {
            for (std::size_t i = 0; i < wanted_; ++i) {
                before[(v * wanted_) + i] = at(v, i);
            }
        });
        const auto row = [&](node_id v) { return std::span(&before[v * wanted_], wanted_); };
        parallel_ranges(team, n_, leaf_size, [&](node_id begin, node_id end, unsigned) {
            with_best_instructions([&] {
                for (const node_id v : order.subspan(begin, end - begin)) {
                    for (const node_id u : row(v)) {
                        std::ranges::for_each(row(u), [&](node_id w) { fetch(w); });
                    }
                    for (const node_id u : row(v)) {
                        for (const node_id w : row(u)) {
                            if (w != v) {
                                offer(v, w, squared_distance(points_[v], points_[w]));
                            }
                        }
                    }
                }
            });
        });
    }

    KITH_DETAIL_INLINE void fetch(node_id v) const {
        prefetch(&points_[v].front());
        prefetch(&points_[v].back());
    }

    std::span<const integer_point> points_;
    std::size_t wanted_;
    node_id n_;
    buffer<rank> found_; // for each integer_point, in rising order
};

} // namespace kith::detail
