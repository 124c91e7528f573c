// The library's version. CMake reads it from here.
#pragma once

#include <string_view>

namespace kith {

/// As major.minor.patch.
inline constexpr std::string_view version = "1.2.0";

} // namespace kith
