// Puts an outcome's facts into words. A method whose facts are not known here still has all of them
// in the JSON.
#pragma once

#include "console.hpp"

#include <workflow/workflow.hpp>

namespace kith::cli {

inline constexpr std::size_t events_said = 8;

/// Says a few lines on standard error. `facts` are those of --summary.
void summarise(const json& facts, const workflow::request& asked, const workflow::outcome& found);

} // namespace kith::cli
