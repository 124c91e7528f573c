// One HTML page on which to explore communities. A large network is summarised, so that the page
// stays under 10 MB. The same subject gives the same bytes.
#pragma once

#include <kith/graph/tag_sets.hpp>

#include <workflow/graph_input.hpp>

#include <optional>
#include <string>
#include <vector>

namespace kith::report {

using workflow::labelled_cover;

/// What is pointed to must outlive the call.
struct subject {
    std::string title;
    std::string method; // empty for communities that were given
    std::vector<std::string> notes;
    workflow::graph_input input;
    const node_names* names = nullptr;
    labelled_cover communities; // with slices, of the nodes' copies

    std::vector<partition> levels{}; // other scales, which may include the communities
    std::vector<double> confidence{};
    std::optional<double> evidence{};  // in nats; if empty, it is worked out where that is quick
    std::optional<double> agreement{}; // of independent runs
    std::optional<bool> distinct{};    // whether those repeat the borders
    const tag_sets* tags = nullptr;
    std::vector<std::vector<std::string>> core_tags{}; // of the communities, if a method chose them
    std::optional<labelled_cover> truth{};             // of the nodes
};

std::string page_about(subject given);

} // namespace kith::report
