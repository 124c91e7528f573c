// Any encoding that iconv knows.
#pragma once

#include <kith/io/input.hpp>

#include <string>

namespace kith::cli {

/// The input as UTF-8. An empty name, or a byte-order mark in the input, leaves the choice to the
/// library. Throws usage_error for an unknown name.
input transcode(input in, const std::string& encoding_name);

/// All that is left of the input, without consuming it.
std::string_view peek_all(input& in);

} // namespace kith::cli
