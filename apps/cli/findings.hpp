// Puts into words, JSON and columns what a method finds beyond the communities.
#pragma once

#include "inputs.hpp"

#include <kith/io/write_communities.hpp>

namespace kith::cli {

struct findings {
    json facts = json::object();    // for the summary
    std::vector<std::string> lines; // the same for people
    std::vector<std::string> notes; // said even under --quiet
    std::vector<std::vector<std::string>> core_tags;
    std::vector<table_column> columns;
    bool by_size = false;
    std::vector<community_id> numbers; // what each community is written as
};

/// Empty unless the network is two-mode.
std::vector<table_column> side_column(const inputs& in);

/// Empty unless some communities are smaller.
std::vector<std::string> notes_on_sizes(const std::vector<double>& sizes, node_id min_size);

json to_json(const option_value& value);

/// `start_names` are what --start called its labels.
findings describe(const detection& found, const inputs& in, const method_settings& settings,
                  const std::vector<std::string>& start_names, bool by_size);

} // namespace kith::cli
