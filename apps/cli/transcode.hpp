// Any encoding that iconv knows.
#pragma once

#include <kith/io/input.hpp>

#include <string>

namespace kith::cli {

/// The input as UTF-8. An empty name, or a byte-order mark in the input, leaves the choice to the
/// library. Throws usage_error for an unknown name.
input transcode(input in, const std::string& encoding_name);

/// Looks through all of `in`, without consuming it.
bool is_all_utf8(input& in);

} // namespace kith::cli
