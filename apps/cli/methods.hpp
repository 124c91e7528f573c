// The table of methods, as the command uses and words it.
#pragma once

#include "inputs.hpp"

#include <kith/methods.hpp>

namespace kith::cli {

/// "--max-iterations" for "max_iterations".
std::string flag_of(std::string_view option);

/// The method's flags, with spaces between.
std::string flags_of(const method_info& method);

/// "--fix applies to leiden, lpa".
std::string methods_with(std::string_view option);

bool needs_tags(const method_info& method);

/// Two lines a method, for the help.
std::string method_list(std::span<const method_info> offered);

/// Says so if the method does not use the graph's weights in full.
void remark_on_weights(const method_info& method, inputs& in);

/// With the options that the input files give.
method_settings completed(const method_info& method, const inputs& in, method_settings settings);

/// kith::detect, compiled once.
detection run_method(const method_info& method, const inputs& in, method_settings settings);

} // namespace kith::cli
