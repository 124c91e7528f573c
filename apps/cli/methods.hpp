// The table of methods, as the command uses and words it.
#pragma once

#include "console.hpp"

#include <kith/methods.hpp>

namespace kith::cli {

/// The method's flags, with spaces between.
std::string flags_of(const method_info& method);

/// "--fix applies to leiden, lpa".
std::string methods_with(std::string_view option);

/// Two lines a method, for the help.
std::string method_list(std::span<const method_info> offered);

} // namespace kith::cli
