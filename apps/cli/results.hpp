// Writes an outcome as a table, as JSON, or with its graph.
#pragma once

#include "inputs.hpp"

namespace kith::cli {

struct result_form {
    std::string format; ///< as a file's name ends
    bool guard_formulas = true;
    std::vector<std::string> start_names; ///< what --start called its labels
};

/// Remarks on what the format changes or leaves out.
void write_result(std::ostream& out, inputs& in, const workflow::outcome& found,
                  const result_form& form);

/// For each community of the cover, or empty.
std::vector<std::vector<std::string>> lists_by_community(const workflow::outcome& found,
                                                         std::string_view name);

/// Null if the outcome has none of this name.
const detail::figure_array* array_named(const workflow::outcome& found, std::string_view name);

} // namespace kith::cli
