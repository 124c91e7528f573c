// A graph as a front end has read it, and what that implies for a method.
#pragma once

#include <kith/community/cover.hpp>
#include <kith/graph/layered_graph.hpp>
#include <kith/graph/node_names.hpp>
#include <kith/notes.hpp>

#include <string>
#include <vector>

namespace kith::workflow {

using detail::counted;
using detail::graph_view;
using detail::mention;
using detail::message;
using detail::phrase;

/// What is pointed to must outlive it.
struct graph_input {
    graph_view graph; ///< beside `layers`, only its nodes and its direction count
    const layered_graph* layers = nullptr;
    bool sliced = false; ///< the layers are times, and communities are of the nodes' copies in them
    const node_names* layer_names = nullptr; ///< or else they are numbered
    bool signed_weights = false;             ///< whether it was read so
    bool two_mode = false;                   ///< whether it has two sides
    bool bipartite = false;                  ///< whether the user said so, and not only the data
    bool edges_elsewhere = false;            ///< over MPI, `graph` is only an outline
    unsigned threads = 0;

    /// Whether an objective for these options should be the two-mode one. Where the data alone says
    /// so, that yields to options that it would clash with.
    [[nodiscard]] bool wants_bipartite(bool cpm, bool use_direction) const {
        return bipartite || (two_mode && !use_direction && (cpm || !signed_weights));
    }

    [[nodiscard]] std::string layer_name(std::size_t layer) const {
        return layer_names != nullptr ? std::string((*layer_names)[layer]) : message(layer);
    }

    /// The node that a row of the communities is of.
    [[nodiscard]] node_id node_of(node_id row) const { return sliced ? layers->node_of(row) : row; }
};

/// What became of repeated edges, and of those of weight 0.
note_list notes_on(const merge_report& merged, bool weighted);

struct labelled_cover {
    kith::cover cover;
    std::vector<std::string> labels{}; ///< of the communities; if empty, their numbers
};

/// The cover of these memberships, whose communities are places in `labels`. If that is empty, they
/// are labelled by those places. `places` receives the one of each community.
labelled_cover with_labels(std::size_t nodes, std::vector<membership> memberships,
                           const std::vector<std::string>& labels,
                           std::vector<community_id>* places = nullptr);

} // namespace kith::workflow
