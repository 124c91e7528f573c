// The one table of methods, from which detect, compare and the help are made.
#pragma once

#include "console.hpp"
#include "requests.hpp"

#include <kith/community/cover.hpp>
#include <kith/graph/tag_sets.hpp>
#include <kith/io/named_communities.hpp>
#include <kith/io/write_communities.hpp>

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace kith::cli {

struct method_job {
    const csr_graph* graph;
    const tag_sets* tags;             // null if there are none
    const matched_communities* start; // likewise
    method_settings settings;
    unsigned threads;
    progress_callback progress;
};

struct method_outcome {
    run_report report;
    cover communities;
    json facts = json::object();    // what the method chose and found, for the summary
    std::vector<std::string> lines; // the same for people
    std::vector<std::vector<std::string>> core_tags;
    std::vector<table_column> columns;
};

struct method {
    std::string_view name;
    std::string_view summary;
    std::string_view options; // its flags, each followed by a space
    method_outcome (*run)(const method_job&);
    bool seeded = true;
    direction form = direction::undirected; // of a directed graph
    std::string_view on_weights{};          // what to say if it does not use them fully
    /// Why compare leaves it out for this graph, or nothing.
    std::string (*too_slow)(const csr_graph&) = nullptr;

    [[nodiscard]] bool takes(std::string_view flag) const;
};

std::span<const method> all_methods();

/// Throws usage_error if there is no such method.
const method& find_method(std::string_view name);

} // namespace kith::cli
