// One HTML page on which to explore communities. A large network is summarised, so that the page
// stays under 10 MB. The same subject gives the same bytes.
#pragma once

#include <kith/community/cover.hpp>
#include <kith/graph/layered_graph.hpp>
#include <kith/graph/node_names.hpp>
#include <kith/graph/tag_sets.hpp>

#include <optional>
#include <string>
#include <vector>

namespace kith::report {

struct labelled_cover {
    kith::cover cover;
    std::vector<std::string> labels{}; // of the communities; if empty, their numbers
};

/// What is pointed to must outlive the call.
struct subject {
    std::string title;
    std::string method; // empty for communities that were given
    std::vector<std::string> notes;
    detail::graph_view graph; // without negative weights
    arc_index edges = 0;
    bool weighted = false; // as the user knows it: a sum of layers has weights in any case
    const node_names* names = nullptr;
    labelled_cover communities; // with slices, of the nodes' copies

    std::vector<partition> levels{}; // other scales, which may include the communities
    std::vector<double> confidence{};
    std::optional<double> evidence{};  // in nats; if empty, it is worked out where that is quick
    std::optional<double> agreement{}; // of independent runs
    const tag_sets* tags = nullptr;
    std::vector<std::vector<std::string>> core_tags{}; // of the communities, if a method chose them
    std::optional<labelled_cover> truth{};             // of the nodes
    const layered_graph* slices = nullptr;             // `graph` is then their sum
    const node_names* slice_names = nullptr;
    unsigned threads = 0;
};

std::string page_about(const subject& given);

} // namespace kith::report
