// Says before the work starts that it will not fit in memory, and what would. The figures are
// estimates, so these are notes, and the work goes ahead.
#pragma once

#include "workflow.hpp"

#include <kith/io/network.hpp>

#include <string>

namespace kith::workflow {

/// For a text file that is about to be read.
note_list notes_before_reading(const std::string& path, const read_options& options);

/// If what was read could not be kept within options.spill.
note_list notes_on_spilling(const network& net, const read_options& options);

/// For a method that is about to run.
note_list notes_on_memory(const graph_input& in, const request& asked);

} // namespace kith::workflow
