// Each experiment prints its measurements as records: see record.hpp. The folder, which may be
// empty, has networks that are not bundled.
#pragma once

#include <filesystem>

namespace papers {

void run_stable_propagation(const std::filesystem::path& folder);
void run_node_similarity(const std::filesystem::path& folder);
void run_block_model(const std::filesystem::path& folder);
void run_core_tags(const std::filesystem::path& folder);
void run_thesis(const std::filesystem::path& folder);

} // namespace papers
