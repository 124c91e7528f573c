// Writes the JSON that the page reads. No text in it can end or confuse the element that holds it.
#pragma once

#include <kith/detail/message.hpp>

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace kith::report {

using detail::message;

/// At most so many bytes of the text, with an ellipsis if it is longer.
inline std::string json_string(std::string_view text, std::size_t most = 300) {
    constexpr std::string_view hex = "0123456789abcdef";
    std::size_t size = std::min(text.size(), most);
    while (size != 0 && size < text.size() &&
           (static_cast<unsigned char>(text[size]) & 0xc0U) == 0x80) {
        --size;
    }
    std::string quoted = "\"";
    for (const char c : text.substr(0, size)) {
        if (const auto byte = static_cast<unsigned char>(c);
            byte < 0x20 || c == '"' || c == '\\' || c == '<') {
            quoted += {'\\', 'u', '0', '0', hex[byte / 16U], hex[byte % 16U]};
        } else {
            quoted += c;
        }
    }
    return quoted + (size < text.size() ? "…\"" : "\"");
}

/// Rounded to four decimals, or null.
inline std::string json_number(std::optional<double> x) {
    return x && std::isfinite(*x) ? message(std::round(*x * 1e4) / 1e4) : "null";
}

template <class Items, class Text = std::identity>
std::string json_list(const Items& items, const Text& text = {}) {
    return message('[', detail::joined(items, text, ","), ']');
}

} // namespace kith::report
