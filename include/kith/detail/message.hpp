// Joins text and numbers into an error message, whatever the locale.
#pragma once

#include <array>
#include <charconv>
#include <functional>
#include <string>
#include <type_traits>
#include <utility>

namespace kith::detail {

template <class Part>
void append(std::string& text, const Part& part) {
    if constexpr (std::is_arithmetic_v<Part> && !std::is_same_v<Part, char>) {
        std::array<char, 48> digits{};
        const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), part).ptr;
        text.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
    } else {
        text += part;
    }
}

template <class... Parts>
std::string message(const Parts&... parts) {
    std::string text;
    (append(text, parts), ...);
    return text;
}

/// The items, or text(item) for each, with commas between.
template <class Items, class Text = std::identity>
std::string joined(const Items& items, const Text& text = {}, const char* separator = ", ") {
    std::string list;
    const char* before = "";
    for (const auto& item : items) {
        append(list += std::exchange(before, separator), std::invoke(text, item));
    }
    return list;
}

} // namespace kith::detail
