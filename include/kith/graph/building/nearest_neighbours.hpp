// Each point's nearest others, nearly all of them, in O(n log n) time. Random projection trees give
// first candidates, and the neighbours of neighbours give better ones (Dong, Charikar and Li).
#pragma once

#include <kith/detail/jagged.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/detail/random.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/detail/simd.hpp>
#include <kith/types.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace kith::detail {

/// No point may be longer than point_unit, or distances would overflow.
using integer_point = std::array<std::int16_t, 64>;
inline constexpr double point_unit = 16'000;

// A set of points gives squared distances, in bits that rise as they do. It tells which of two
// points a third is closer to, and by how much, as any number that rises with that.

/// Their distances are exact on any machine.
struct integer_points {
    std::span<const integer_point> all;

    [[nodiscard]] node_id size() const { return static_cast<node_id>(all.size()); }

    [[nodiscard]] KITH_DETAIL_INLINE std::uint32_t distance(node_id v, node_id u) const {
        int sum = 0;
        for (std::size_t i = 0; i < all[v].size(); ++i) {
            const auto gap = static_cast<std::int16_t>(all[v][i] - all[u][i]);
            sum += gap * gap;
        }
        return static_cast<std::uint32_t>(sum);
    }

    [[nodiscard]] KITH_DETAIL_INLINE std::int64_t side(node_id v, node_id a, node_id b) const {
        return std::int64_t{distance(v, a)} - distance(v, b);
    }

    KITH_DETAIL_INLINE void fetch(node_id v) const {
        prefetch(&all[v].front());
        prefetch(&all[v].back());
    }
};

/// Of any dimension and range. Each is filled up with zeros to whole blocks, which are added up
/// lane by lane, so that vector instructions do not change the rounding.
struct float_points {
    using block = std::array<float, 8>;

    buffer<block> all;
    std::size_t blocks = 1; // of one point

    [[nodiscard]] node_id size() const { return static_cast<node_id>(all.size() / blocks); }

    [[nodiscard]] KITH_DETAIL_INLINE std::uint32_t distance(node_id v, node_id u) const {
        const block* a = &all[v * blocks];
        const block* b = &all[u * blocks];
        block sums{};
        for (std::size_t i = 0; i < blocks; ++i) {
            KITH_DETAIL_UNROLL(1) // or gcc tries to vectorise the outer loop
            for (std::size_t lane = 0; lane < sums.size(); ++lane) {
                const float gap = a[i][lane] - b[i][lane];
                sums[lane] += gap * gap;
            }
        }
        return std::bit_cast<std::uint32_t>(((sums[0] + sums[4]) + (sums[2] + sums[6])) +
                                            ((sums[1] + sums[5]) + (sums[3] + sums[7])));
    }

    [[nodiscard]] KITH_DETAIL_INLINE std::int64_t side(node_id v, node_id a, node_id b) const {
        const float gap =
            std::bit_cast<float>(distance(v, a)) - std::bit_cast<float>(distance(v, b));
        const std::int64_t size = std::bit_cast<std::uint32_t>(gap) & 0x7fff'ffffU;
        return gap < 0 ? -size : size;
    }

    KITH_DETAIL_INLINE void fetch(node_id v) const {
        constexpr std::size_t most_fetched = 8; // the processor follows a longer point by itself
        for (std::size_t i = 0; i < std::min(blocks, most_fetched); i += 2) {
            prefetch(&all[(v * blocks) + i]);
        }
    }
};

struct neighbour_search {
    std::size_t wanted; // from 1, and below the number of points
    unsigned most_rounds;
    std::size_t exact_up_to = 0; // points
};

template <class Points>
class nearest_neighbours {
public:
    KITH_DETAIL_DRIVER nearest_neighbours(const Points& points, const neighbour_search& how,
                                          std::uint64_t seed, const run_context& run)
        : points_(&points), wanted_(how.wanted), n_(points.size()),
          leaf_size_(n_ <= how.exact_up_to ? n_ : std::max(usual_leaf, (2 * wanted_) + 2)),
          found_(filled(run.team(), wanted_ * n_, ~rank{0})) {
        std::vector<tree> forest(n_ > leaf_size_ ? tree_count : 1);
        run.team().run(forest.size(),
                       [&](std::size_t t, unsigned) { forest[t] = grown(subseed(seed, t), run); });
        for (std::size_t t = 0; t < forest.size() && !run.cancelled(); ++t) {
            run.team().run(forest[t].leaves.size(),
                           [&](std::size_t l, unsigned) { compare_all(forest[t].leaves[l]); });
        }
        buffer<rank> earlier(found_.size(), ~rank{0});
        for (unsigned round = 0; round < how.most_rounds && n_ > leaf_size_ && !run.cancelled() &&
                                 try_their_neighbours(forest[0].order, earlier, run);
             ++round) {
        }
    }

    /// The i-th nearest to v, or kith::none if the run was cancelled.
    [[nodiscard]] node_id at(node_id v, std::size_t i) const {
        const rank r = found_[(v * wanted_) + i];
        return r == ~rank{0} ? none : static_cast<node_id>(r) + v;
    }

private:
    static constexpr std::size_t tree_count = 8;
    static constexpr std::size_t usual_leaf = 128;
    static constexpr std::size_t lookahead = 16;

    /// The squared distance, and then the other's id less the own, which differs from point to
    /// point. Equal points would otherwise all choose the same few.
    using rank = std::uint64_t;

    struct tree {
        buffer<node_id> order;
        std::vector<std::span<node_id>> leaves;
    };

    struct link {
        node_id other;
        bool is_new; // since the last round
    };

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
            if (part.size() <= leaf_size_) {
                made.leaves.push_back(part);
                continue;
            }
            const node_id a = part[random.below(part.size())];
            const node_id b = part[random.below(part.size())];
            with_best_instructions([&] {
                for (std::size_t i = 0; i < part.size(); ++i) {
                    points_->fetch(part[std::min(i + lookahead, part.size() - 1)]);
                    sorted[i] = sides[i] =
                        (points_->side(part[i], a, b) * (std::int64_t{1} << 32U)) + part[i];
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
                points_->fetch(v);
                prefetch(&found_[(v * wanted_) + wanted_ - 1]);
            }
            for (std::size_t i = 0; i < leaf.size(); ++i) {
                for (const node_id u : leaf.first(i)) {
                    const std::uint32_t distance = points_->distance(leaf[i], u);
                    offer(leaf[i], u, distance);
                    offer(u, leaf[i], distance);
                }
            }
        });
    }

    /// Each point's nearest, and as many again of those that have it among theirs. `fresh` counts
    /// the nearest that `earlier` lacks.
    [[nodiscard]] jagged<link> links_since(std::span<const rank> earlier,
                                           std::size_t& fresh) const {
        const std::size_t most = std::min<std::size_t>(wanted_, 30); // the work grows as its square
        buffer<bool> is_new(found_.size());
        for (std::size_t at = 0; at < found_.size(); ++at) {
            is_new[at] = !std::ranges::binary_search(
                earlier.subspan(at / wanted_ * wanted_, wanted_), found_[at]);
            fresh += is_new[at] ? 1U : 0U;
        }
        return jagged<link>::collect(n_, [&](const auto& put) {
            buffer<std::uint8_t> admirers(n_, 0);
            for (std::size_t i = 0; i < most; ++i) {
                for (node_id v = 0; v < n_; ++v) {
                    const node_id u = at(v, i);
                    put(v, link{u, is_new[(v * wanted_) + i]});
                    if (admirers[u] < most) {
                        ++admirers[u];
                        put(u, link{v, is_new[(v * wanted_) + i]});
                    }
                }
            }
        });
    }

    /// One round, unless the last found next to nothing. In a tree's order, points that follow each
    /// other have the same candidates in the cache.
    bool try_their_neighbours(std::span<const node_id> order, buffer<rank>& earlier,
                              const run_context& run) {
        constexpr std::size_t few = 50; // one in so many
        std::size_t fresh = 0;
        const jagged<link> links = links_since(earlier, fresh);
        if (few * fresh < found_.size()) {
            return false;
        }
        earlier = found_;
        per_worker<buffer<node_id>> marks(run.team());
        parallel_ranges(run.team(), n_, usual_leaf,
                        [&](node_id begin, node_id end, unsigned worker) {
                            buffer<node_id>& seen_by = marks[worker];
                            seen_by.resize(n_, none);
                            buffer<node_id> candidates;
                            with_best_instructions([&] {
                                for (const node_id v :
                                     order.subspan(begin, run.cancelled() ? 0 : end - begin)) {
                                    seen_by[v] = v;
                                    candidates.clear();
                                    for (const link first : links[v]) {
                                        for (const link second : links[first.other]) {
                                            if ((first.is_new || second.is_new) &&
                                                std::exchange(seen_by[second.other], v) != v) {
                                                points_->fetch(second.other);
                                                candidates.push_back(second.other);
                                            }
                                        }
                                    }
                                    for (const node_id w : candidates) {
                                        offer(v, w, points_->distance(v, w));
                                    }
                                }
                            });
                        });
        return true;
    }

    const Points* points_;
    std::size_t wanted_;
    node_id n_;
    std::size_t leaf_size_;
    buffer<rank> found_; // for each point, in rising order
};

} // namespace kith::detail
