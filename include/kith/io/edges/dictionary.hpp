// The attributes that NetworkX writes after an edge: {'colour': 'red', 'weight': 2}.
#pragma once

#include <kith/io/text/fields.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string_view>

namespace kith::detail {

/// Removes and returns the text before the first `separator` outside quotes and brackets.
inline std::string_view take_item(std::string_view& text, char separator) {
    std::size_t depth = 0;
    char open_quote = 0;
    std::size_t at = 0;
    for (; at < text.size() && (text[at] != separator || depth != 0 || open_quote != 0); ++at) {
        const char c = text[at];
        if (open_quote != 0) {
            open_quote = c == open_quote ? '\0' : open_quote;
            at += c == '\\' ? 1 : 0;
        } else if (c == '\'' || c == '"') {
            open_quote = c;
        } else if (opens_bracket(c)) {
            ++depth;
        } else if (closes_bracket(c) && depth != 0) {
            --depth;
        }
    }
    const std::string_view item = text.substr(0, at);
    text.remove_prefix(std::min(text.size(), at + 1));
    return trim(item);
}

inline std::string_view without_quotes(std::string_view text) {
    const bool quoted = text.size() >= 2 && text.front() == text.back() &&
                        (text.front() == '\'' || text.front() == '"');
    return quoted ? text.substr(1, text.size() - 2) : text;
}

/// The value under `key`, which is given in lower case and matches in any.
inline std::optional<std::string_view> look_up(std::string_view dictionary, std::string_view key) {
    for (std::string_view rest = dictionary.substr(1, dictionary.size() - 2); !rest.empty();) {
        std::string_view entry = take_item(rest, ',');
        if (lower_case(without_quotes(take_item(entry, ':'))) == key) {
            return without_quotes(trim(entry));
        }
    }
    return std::nullopt;
}

} // namespace kith::detail
