// The entries to the methods, whose code takes most of the build and knows nothing of Python.
#pragma once

#include "graph_view.hpp"

#include <kith/detect/update.hpp>
#include <kith/methods/detection.hpp>

#include <optional>

namespace kith::python {

std::optional<detection> detect_multilevel(const graph_view& g, std::string_view method,
                                           const method_settings& settings);

/// As kith::detect, for a method and options that the table has.
detection run_method(const graph_view& g, std::string_view method, const method_settings& settings);

update_result run_update(const graph_view& g, std::span<const std::uint32_t> previous,
                         const update_options& options);

} // namespace kith::python
