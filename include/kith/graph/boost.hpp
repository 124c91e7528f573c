// Opt-in: lets Boost.Graph's adjacency_list, compressed_sparse_row_graph and filtered_graph be used
// as they are, and any other Boost incidence graph through boost_view. Vertices must be stored in a
// vecS, or otherwise be the integers from 0.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/concepts.hpp>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/filtered_graph.hpp>
#include <boost/graph/graph_traits.hpp>

#include <cstddef>
#include <iterator>
#include <type_traits>
#include <utility>

namespace kith {

namespace detail {

struct no_weights {};

/// The property map of the member `weight` of each edge's bundle.
template <class G>
struct bundled_weights {
    const G* graph;

    friend auto get(bundled_weights map, typename boost::graph_traits<G>::edge_descriptor edge) {
        return (*map.graph)[edge].weight;
    }
};

/// A filtered_graph hides the edges to a vertex that it filters out, but not those from it. Boost's
/// adaptors, which may be nested, keep the graph that they wrap as `m_g`.
template <class G, class Vertex>
bool is_hidden([[maybe_unused]] const G& g, [[maybe_unused]] Vertex v) {
    bool hidden = false;
    if constexpr (requires { g.m_vertex_pred(v); }) {
        hidden = !g.m_vertex_pred(v);
    }
    if constexpr (requires { g.m_g; }) {
        hidden = hidden || is_hidden(g.m_g, v);
    }
    return hidden;
}

/// A vertex's out-edges as ids or (id, weight) pairs.
template <class G, class Weights>
class boost_arcs {
    using vertex = typename boost::graph_traits<G>::vertex_descriptor;
    using edge_iterator = typename boost::graph_traits<G>::out_edge_iterator;
    static constexpr bool weighted = !std::is_same_v<Weights, no_weights>;

public:
    class iterator {
    public:
        using value_type =
            std::conditional_t<weighted, std::pair<std::size_t, double>, std::size_t>;
        using difference_type = std::ptrdiff_t;

        iterator() = default;
        iterator(const boost_arcs* arcs, edge_iterator at) : arcs_(arcs), at_(at) {}

        value_type operator*() const {
            if constexpr (weighted) {
                return {target(*at_, *arcs_->graph_),
                        static_cast<double>(get(arcs_->weights_, *at_))};
            } else {
                return target(*at_, *arcs_->graph_);
            }
        }

        // Boost lists an undirected loop twice running, unless the edges are kept in a set.
        iterator& operator++() {
            const auto edge = *at_;
            ++at_;
            if constexpr (boost::is_undirected_graph<G>::value) {
                if (at_ != arcs_->edges_.second && *at_ == edge) {
                    ++at_;
                }
            }
            return *this;
        }

        iterator operator++(int) {
            iterator before = *this;
            ++*this;
            return before;
        }

        bool operator==(const iterator& other) const { return at_ == other.at_; }

    private:
        const boost_arcs* arcs_ = nullptr;
        edge_iterator at_{};
    };

    boost_arcs(const G& g, Weights weights, node_id v)
        : graph_(&g), weights_(weights), edges_(out_edges(static_cast<vertex>(v), g)) {
        if (is_hidden(g, static_cast<vertex>(v))) {
            edges_.first = edges_.second;
        }
    }

    [[nodiscard]] iterator begin() const { return {this, edges_.first}; }
    [[nodiscard]] iterator end() const { return {this, edges_.second}; }

private:
    const G* graph_;
    Weights weights_;
    std::pair<edge_iterator, edge_iterator> edges_;
};

template <class G>
struct boost_traits {
    static_assert(std::is_integral_v<typename boost::graph_traits<G>::vertex_descriptor>,
                  "kith needs a Boost graph whose vertices are integers: store them in a vecS");

    static std::size_t node_count(const G& g) { return num_vertices(g); }
    static bool is_directed(const G& /*g*/) { return boost::is_directed_graph<G>::value; }

    static auto neighbours(const G& g, node_id v) {
        using properties = typename boost::edge_property_type<G>::type;
        if constexpr (boost::lookup_one_property<properties, boost::edge_weight_t>::found) {
            return boost_arcs(g, get(boost::edge_weight, g), v);
        } else if constexpr (requires(typename boost::graph_traits<G>::edge_descriptor edge) {
                                 { g[edge].weight } -> weight_type;
                             }) {
            return boost_arcs(g, bundled_weights<G>{&g}, v);
        } else {
            return boost_arcs(g, no_weights{}, v);
        }
    }
};

} // namespace detail

/// Lets an adjacency_list be used as it is. The weight is an `edge_weight_t` property, or else the
/// member `weight` of an edge's bundle. For any other, see boost_view.
template <class... Parameters>
struct graph_traits<boost::adjacency_list<Parameters...>>
    : detail::boost_traits<boost::adjacency_list<Parameters...>> {};

/// Lets Boost's own compressed rows be used as they are, with weights likewise.
template <class... Parameters>
struct graph_traits<boost::compressed_sparse_row_graph<Parameters...>>
    : detail::boost_traits<boost::compressed_sparse_row_graph<Parameters...>> {};

/// The same for a filtered_graph. A vertex that it hides is a node without edges.
template <class... Parameters>
struct graph_traits<boost::filtered_graph<Parameters...>>
    : detail::boost_traits<boost::filtered_graph<Parameters...>> {};

/// Any Boost incidence graph, with weights from any edge property map if one is given:
/// `kith::boost_view(roads, get(&road::traffic, roads))`. The graph must outlive the view.
template <class G, class Weights = detail::no_weights>
class boost_view {
public:
    /// Keeps the graph's address, and a copy of the property map.
    explicit boost_view(const G& g, Weights weights = {}) : graph_(&g), weights_(weights) {}
    explicit boost_view(const G&&, Weights = {}) = delete;

private:
    friend struct graph_traits<boost_view>;
    const G* graph_;
    Weights weights_;
};

/// Makes a boost_view a kith::graph, which is directed if the Boost graph is.
template <class G, class Weights>
struct graph_traits<boost_view<G, Weights>> {
    using view = boost_view<G, Weights>;
    static std::size_t node_count(const view& g) {
        return detail::boost_traits<G>::node_count(*g.graph_);
    }
    static bool is_directed(const view& /*g*/) { return boost::is_directed_graph<G>::value; }
    static auto neighbours(const view& g, node_id v) {
        return detail::boost_arcs(*g.graph_, g.weights_, v);
    }
};

} // namespace kith

#include <kith/detail/restore_macros.hpp>
