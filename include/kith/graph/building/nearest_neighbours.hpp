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
        std::array<float, 4> half{};
        KITH_DETAIL_UNROLL(1)
        for (std::size_t lane = 0; lane < half.size(); ++lane) {
            half[lane] = sums[lane] + sums[lane + 4];
        }
        return std::bit_cast<std::uint32_t>((half[0] + half[2]) + (half[1] + half[3]));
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
        : points_(&points), wanted_(how.wanted), most_rounds_(how.most_rounds), n_(points.size()),
          leaf_size_(n_ <= how.exact_up_to ? n_ : std::max(usual_leaf, (2 * wanted_) + 2)),
          found_(filled(run.team(), wanted_ * n_, ~rank{0})) {
        std::vector<tree> forest(n_ > leaf_size_ ? tree_count : 1);
        run.team().run(forest.size(),
                       [&](std::size_t t, unsigned) { forest[t] = grown(subseed(seed, t), run); });
        per_worker<scratch> spare(run.team());
        for (std::size_t t = 0; t < forest.size() && !run.cancelled(); ++t) {
            run.team().run(forest[t].leaves.size(), [&](std::size_t l, unsigned worker) {
                compare_all(forest[t].leaves[l], spare[worker]);
            });
        }
        buffer<rank> earlier(found_.size(), ~rank{0});
        buffer<rank> limits;
        for (unsigned round = 1; n_ > leaf_size_ && !run.cancelled(); ++round) {
            if (!try_their_neighbours(forest[0].order, earlier, spare, run) ||
                round == most_rounds_ || is_enough(limits, spare, run)) {
                break;
            }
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
    static constexpr std::size_t most_links = 30; // of a point; the work grows as their square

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

    struct scratch {
        buffer<std::uint32_t> distances;
        buffer<rank> ranks;
        buffer<node_id> candidates;
    };

    [[nodiscard]] std::span<rank> row_of(node_id v) { return {&found_[v * wanted_], wanted_}; }

    static rank rank_of(node_id v, node_id u, std::uint32_t distance) {
        return (rank{distance} << 32U) | (u - v);
    }

    /// Takes the best of rank_at(0) to rank_at(count - 1) into a row. Few are good enough, and
    /// which cannot be foreseen, so they are sifted without a branch.
    template <class Rank>
    KITH_DETAIL_INLINE static void offer(std::span<rank> row, std::size_t count, scratch& spare,
                                         const Rank& rank_at) {
        spare.ranks.resize(std::max(spare.ranks.size(), count));
        rank* const good = spare.ranks.data();
        const rank limit = row.back();
        std::size_t kept = 0;
        for (std::size_t i = 0; i < count; ++i) {
            const rank next = rank_at(i);
            good[kept] = next;
            kept += next < limit ? 1 : 0;
        }
        for (const rank next : std::span(good, kept)) {
            if (next < row.back() && std::count(row.begin(), row.end(), next) == 0) {
                for (std::size_t i = row.size() - 1; i != 0; --i) {
                    row[i] = std::min(row[i], std::max(row[i - 1], next));
                }
                row[0] = std::min(row[0], next);
            }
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

    void compare_all(std::span<const node_id> leaf, scratch& spare) {
        const std::size_t size = leaf.size();
        spare.distances.resize(size * size); // each point's to the others, without itself
        std::uint32_t* const distances = spare.distances.data();
        with_best_instructions([&] {
            for (const node_id v : leaf) {
                points_->fetch(v);
                prefetch(&row_of(v).front());
                prefetch(&row_of(v).back());
            }
            for (std::size_t i = 0; i < size; ++i) {
                for (std::size_t j = 0; j < i; ++j) {
                    distances[(i * size) + j] = distances[(j * size) + i - 1] =
                        points_->distance(leaf[i], leaf[j]);
                }
            }
            for (std::size_t i = 0; i < size; ++i) {
                offer(row_of(leaf[i]), size - 1, spare, [&](std::size_t j) {
                    return rank_of(leaf[i], leaf[j + (j >= i ? 1 : 0)], distances[(i * size) + j]);
                });
            }
        });
    }

    /// Whether a sample of the points has nearly all its true neighbours. The first call finds the
    /// furthest of those for each, by trying all points, and keeps it in `limits`.
    bool is_enough(buffer<rank>& limits, per_worker<scratch>& spare, const run_context& run) {
        constexpr std::size_t sample = 64;
        constexpr double enough = 0.97;
        const auto point = [&](std::size_t i) { return static_cast<node_id>(i * n_ / sample); };
        if (limits.empty()) {
            limits.resize(sample);
            run.team().run(sample, [&](std::size_t i, unsigned worker) {
                const node_id v = point(i);
                buffer<rank> row(row_of(v).begin(), row_of(v).end());
                with_best_instructions([&] {
                    offer(row, n_ - 1, spare[worker], [&](std::size_t j) {
                        const auto u = static_cast<node_id>(j + (j >= v ? 1 : 0));
                        return rank_of(v, u, points_->distance(v, u));
                    });
                });
                limits[i] = row.back() | none; // any other point as near will do
            });
        }
        double hits = 0;
        for (std::size_t i = 0; i < sample; ++i) {
            hits += static_cast<double>(
                std::ranges::count_if(row_of(point(i)), [&](rank r) { return r <= limits[i]; }));
        }
        return hits >= enough * static_cast<double>(sample * wanted_);
    }

    /// Each point's nearest, and as many again of those that have it among theirs. `fresh` counts
    /// the nearest that `earlier` lacks.
    [[nodiscard]] jagged<link> links_since(std::span<const rank> earlier,
                                           std::size_t& fresh) const {
        const std::size_t most = std::min(wanted_, most_links);
        buffer<bool> is_new(found_.size());
        for (std::size_t at = 0; at < found_.size(); ++at) {
            is_new[at] = !std::ranges::binary_search(
                earlier.subspan(at / wanted_ * wanted_, wanted_), found_[at]);
            fresh += is_new[at] ? 1U : 0U;
        }
        // The first round tries every pair of links, and so takes fewer if others may follow.
        const bool is_thin = fresh == found_.size() && most_rounds_ > 1;
        const std::size_t most_admirers = is_thin ? divide_up(most, 4) : most;
        return jagged<link>::collect(n_, [&](const auto& put) {
            buffer<std::uint8_t> admirers(n_, 0);
            for (std::size_t i = 0; i < most; ++i) {
                for (node_id v = 0; v < n_; ++v) {
                    const node_id u = at(v, i);
                    put(v, link{u, is_new[(v * wanted_) + i]});
                    if (admirers[u] < most_admirers) {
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
                              per_worker<scratch>& spare, const run_context& run) {
        constexpr std::size_t few = 50; // one in so many
        std::size_t fresh = 0;
        const jagged<link> links = links_since(earlier, fresh);
        if (few * fresh < found_.size()) {
            return false;
        }
        earlier = found_;
        per_worker<buffer<node_id>> marks(run.team());
        const auto improve = [&](node_id begin, node_id end, unsigned worker) {
            marks[worker].resize(n_, none);
            with_best_instructions([&] {
                for (const node_id v : order.subspan(begin, run.cancelled() ? 0 : end - begin)) {
                    const auto candidates = candidates_of(v, links, marks[worker], spare[worker]);
                    offer(row_of(v), candidates.size(), spare[worker], [&](std::size_t i) {
                        points_->fetch(candidates[std::min(i + 4, candidates.size() - 1)]);
                        return rank_of(v, candidates[i], points_->distance(v, candidates[i]));
                    });
                }
            });
        };
        parallel_ranges(run.team(), n_, usual_leaf, improve);
        return true;
    }

    /// The points two links away, of which one is new, that v does not have yet.
    KITH_DETAIL_INLINE std::span<const node_id> candidates_of(node_id v, const jagged<link>& links,
                                                              std::span<node_id> seen_by,
                                                              scratch& spare) const {
        seen_by[v] = v;
        for (std::size_t i = 0; i < wanted_; ++i) {
            seen_by[at(v, i)] = v;
        }
        spare.candidates.resize(4 * most_links * most_links);
        node_id* const candidates = spare.candidates.data();
        std::size_t count = 0;
        for (const link first : links[v]) {
            for (const link second : links[first.other]) {
                if (first.is_new || second.is_new) {
                    candidates[count] = second.other;
                    count += std::exchange(seen_by[second.other], v) != v ? 1U : 0U;
                }
            }
        }
        return {candidates, count};
    }

    const Points* points_;
    std::size_t wanted_;
    unsigned most_rounds_;
    node_id n_;
    std::size_t leaf_size_;
    buffer<rank> found_; // for each point, in rising order
};

} // namespace kith::detail
