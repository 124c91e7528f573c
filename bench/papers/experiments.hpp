// Each experiment prints its measurements as records: see record.hpp.
#pragma once

namespace papers {

void run_stable_propagation();
void run_node_similarity();
void run_block_model();
void run_core_tags();
void run_thesis();

} // namespace papers
