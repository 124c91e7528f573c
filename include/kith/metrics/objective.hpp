// The choice among Leiden's objectives. Their formulas are in quality.hpp.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace kith {

/// What the weight inside a community is set against.
enum class objective : std::uint8_t {
    modularity, ///< the weight expected there, given the degrees
    cpm,        ///< the constant Potts model: the resolution, for each pair of members
};

/// Which objective kith::quality computes, and in which form.
struct quality_options {
    kith::objective objective = objective::modularity; ///< the formulas are in quality.hpp
    double resolution = 1;       ///< scales the penalty: more favours smaller communities
    bool signed_weights = false; ///< whether weights may be negative
    /// Whether edges run between two sides. Each component's first node is on the left.
    bool bipartite = false;
    bool use_direction = false; ///< if not, a directed graph is taken in its undirected form
    unsigned threads = 0;
    std::vector<double> node_sizes{}; ///< for CPM: none, or one a node. By default each has size 1
    /// For layers: none, or a factor for each layer's term. By default each has 1.
    std::vector<double> layer_weights{};
    /// For slices: the reward for a node that stays in its community from one slice to the next
    /// that has it. By default it is the mean weight of an edge.
    std::optional<double> coupling{};
};

/// What a run of kith::leiden or kith::update aimed at, so that a later update can go on with it.
/// The members are those of leiden_options.
struct leiden_goal {
    double resolution = 1;                             ///< as given
    kith::objective objective = objective::modularity; ///< likewise
    bool signed_weights = false;                       ///< likewise
    bool bipartite = false;                            ///< likewise
    bool use_direction = false;                        ///< likewise
    std::optional<std::uint32_t> max_size{};           ///< likewise
    std::optional<std::uint32_t> min_size{};           ///< likewise
    std::optional<std::uint32_t> split_above{};        ///< likewise
    bool is_whole = true; ///< false if `k` or `node_sizes` shaped the result too
};

namespace detail {

/// Copies those options between any two types that have them.
template <class To, class From>
To with_goal(To to, const From& from) {
    to.resolution = from.resolution;
    to.objective = from.objective;
    to.signed_weights = from.signed_weights;
    to.bipartite = from.bipartite;
    to.use_direction = from.use_direction;
    to.max_size = from.max_size;
    to.min_size = from.min_size;
    to.split_above = from.split_above;
    return to;
}

/// From the options of leiden, of update or of a tracker.
template <class Options>
quality_options objective_of(const Options& o) {
    quality_options goal{o.objective, o.resolution,    o.signed_weights,
                         o.bipartite, o.use_direction, o.threads};
    if constexpr (requires { o.node_sizes; }) {
        goal.node_sizes = o.node_sizes;
        goal.layer_weights = o.layer_weights;
        goal.coupling = o.coupling;
    }
    return goal;
}

} // namespace detail
} // namespace kith
