// The stochastic block model: a synthetic graph in which each pair of nodes is linked with a
// probability that depends only on their blocks.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/partition.hpp>
#include <kith/graph/builder.hpp>

#include <cstdint>
#include <optional>
#include <vector>

namespace kith {

/// What kith::generate_blocks draws from. Fill it in, or get one from kith::block_preset.
struct block_model {
    std::vector<node_id> sizes; ///< the number of nodes in each block
    /// [r][s] is the chance of an arc from a node of block r to one of block s. Symmetric, unless
    /// directed.
    std::vector<std::vector<double>> probabilities;
    /// If directed, the two arcs of a pair are drawn separately.
    kith::direction direction = direction::undirected;
};

/// Which blocks link to which, apart from the mixing.
enum class block_structure : std::uint8_t {
    assortative,    ///< each block links to itself
    bipartite,      ///< blocks link in pairs, 0 with 1, 2 with 3, and not to themselves
    core_periphery, ///< a fifth of the nodes link densely to each other, and to the rest
    cycle,          ///< each block links to the next
};

/// A block model by its shape and density, which kith::block_preset turns into probabilities.
struct block_preset_options {
    block_structure structure = block_structure::assortative; ///< where most edges run
    node_id nodes = 1000;    ///< shared evenly among the blocks, except for a core and periphery
    community_id blocks = 2; ///< even if bipartite, and 2 for a core and periphery
    double degree = 20;      ///< the mean; of outgoing arcs, if directed
    /// The share of edges that go against the structure. By default 0.1, and 0.02 within a
    /// periphery, where more leaves little but the degrees to tell the blocks apart.
    std::optional<double> mixing{};
    kith::direction direction = direction::undirected; ///< of the graphs that the model gives
};

/// A graph from kith::generate_blocks, with the blocks that were planted in it.
struct blocks_result {
    csr_graph graph;                 ///< simple, with ids in random order
    partition truth;                 ///< the blocks as a partition
    std::vector<community_id> block; ///< each node's block, by the model's own numbers
};

/// The model of a common structure. Throws argument_error if the blocks do not suit it, or are too
/// small for the degree.
KITH_DETAIL_COMPILED block_model block_preset(const block_preset_options& o = {});

/// Draws a graph in O(n + m + blocks^2). Throws argument_error for a matrix that does not fit.
KITH_DETAIL_COMPILED blocks_result generate_blocks(const block_model& model, std::uint64_t seed = 0,
                                                   unsigned threads = 0);

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_GENERATE)
#include <kith/detail/arguments.hpp>
#include <kith/detail/random.hpp>
#include <kith/detail/row_sort.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>

namespace kith {

namespace detail {

/// How strongly the structure links two blocks; 0 if it does not.
inline double affinity(const block_preset_options& o, community_id r, community_id s) {
    constexpr double core_density = 3;
    switch (o.structure) {
    case block_structure::bipartite: return (r ^ 1U) == s ? 1 : 0;
    case block_structure::core_periphery:
        return r + s == 0 ? core_density : static_cast<double>(r + s == 1);
    case block_structure::cycle:
        return s == (r + 1) % o.blocks ||
                       (o.direction == direction::undirected && r == (s + 1) % o.blocks)
                   ? 1
                   : 0;
    case block_structure::assortative: break;
    }
    return r == s ? 1 : 0;
}

inline void check_model(const block_model& model) {
    const std::size_t k = model.sizes.size();
    const auto& p = model.probabilities;
    if (p.size() != k || std::ranges::any_of(p, [&](const auto& row) { return row.size() != k; })) {
        throw argument_error(message("the probabilities must be a ", k, " by ", k,
                                     " matrix, as there are ", k, " sizes"));
    }
    for (std::size_t r = 0; r < k; ++r) {
        for (std::size_t s = 0; s < k; ++s) {
            if (std::isnan(p[r][s]) || p[r][s] < 0 || p[r][s] > 1 ||
                (model.direction == direction::undirected && p[r][s] != p[s][r])) {
                throw argument_error(message("the probability from block ", r, " to ", s, " is ",
                                             p[r][s],
                                             ", but must be from 0 to 1, and the same both ways "
                                             "unless the graph is directed"));
            }
        }
    }
}

/// Links each pair with chance p, by drawing the gaps between links (Batagelj and Brandes).
inline void link_blocks(std::span<const node_id> from, std::span<const node_id> to, double p,
                        bool one_way_only, random_source& random, graph_builder& builder) {
    const std::uint64_t pairs = std::uint64_t{from.size()} * to.size();
    const double log_miss = std::log1p(-p);
    for (std::uint64_t pair = 0; p > 0; ++pair) {
        const double gap = p < 1 ? std::floor(std::log(1 - random.unit()) / log_miss) : 0;
        if (gap >= static_cast<double>(pairs - pair)) {
            return;
        }
        pair += static_cast<std::uint64_t>(gap);
        const node_id u = from[pair / to.size()];
        const node_id v = to[pair % to.size()];
        if (one_way_only ? u < v : u != v) {
            builder.add_edge(u, v);
        }
    }
}

} // namespace detail

KITH_DETAIL_COMPILED block_model block_preset(const block_preset_options& o) {
    const bool core = o.structure == block_structure::core_periphery;
    detail::check_range("blocks", o.blocks, 1, std::min(o.nodes, 10'000U));
    detail::check_range("degree", o.degree, 0, o.nodes - 1);
    const double asked_mixing = o.mixing.value_or(core ? 0.02 : 0.1);
    detail::check_range("mixing", asked_mixing, 0, 1);
    if ((core && o.blocks != 2) ||
        (o.structure == block_structure::bipartite && o.blocks % 2 != 0)) {
        throw argument_error(detail::phrase("`blocks` is ", o.blocks, ", but this structure needs ",
                                            core ? "2" : "an even number"));
    }
    block_model model{{}, std::vector(o.blocks, std::vector<double>(o.blocks)), o.direction};
    for (community_id r = 0; r < o.blocks; ++r) {
        model.sizes.push_back((o.nodes / o.blocks) + (r < o.nodes % o.blocks ? 1 : 0));
    }
    if (core) {
        model.sizes = {std::max(o.nodes / 5, 1U), o.nodes - std::max(o.nodes / 5, 1U)};
    }
    double with = 0;
    double against = 0;
    for (community_id r = 0; r < o.blocks; ++r) {
        for (community_id s = 0; s < o.blocks; ++s) {
            const double pairs = model.sizes[r] * (model.sizes[s] - (r == s ? 1.0 : 0.0));
            with += pairs * detail::affinity(o, r, s);
            against += detail::affinity(o, r, s) == 0 ? pairs : 0;
        }
    }
    const double arcs = o.nodes * o.degree;
    const double mixing = against > 0 ? asked_mixing : 0;
    for (community_id r = 0; r < o.blocks; ++r) {
        for (community_id s = 0; s < o.blocks; ++s) {
            const double a = detail::affinity(o, r, s);
            model.probabilities[r][s] = a > 0 ? a * arcs * (1 - mixing) / std::max(with, 1.0)
                                              : arcs * mixing / std::max(against, 1.0);
            if (model.probabilities[r][s] > 1) {
                throw argument_error(detail::phrase("`degree` ", o.degree, " with `mixing` ",
                                                    mixing, " needs more edges than ", o.blocks,
                                                    " blocks of ", o.nodes, " nodes can hold"));
            }
        }
    }
    return model;
}

KITH_DETAIL_COMPILED blocks_result generate_blocks(const block_model& model, std::uint64_t seed,
                                                   unsigned threads) {
    detail::check_model(model);
    const std::uint64_t n =
        std::accumulate(model.sizes.begin(), model.sizes.end(), std::uint64_t{0});
    graph_builder builder(n, model.direction);
    detail::random_source random(seed);
    std::vector<community_id> block;
    for (community_id r = 0; r < model.sizes.size(); ++r) {
        block.insert(block.end(), model.sizes[r], r);
    }
    random.shuffle(block);
    detail::thread_team alone;
    const auto members = detail::group_by_label(block, model.sizes.size(), alone);
    const bool undirected = model.direction == direction::undirected;
    for (std::size_t r = 0; r < members.size(); ++r) {
        for (std::size_t s = undirected ? r : 0; s < members.size(); ++s) {
            detail::link_blocks(members[r], members[s], model.probabilities[r][s],
                                undirected && r == s, random, builder);
        }
    }
    return {builder.build(threads), partition(block), std::move(block)};
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
