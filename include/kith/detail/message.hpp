// Joins text and numbers into an error message, whatever the locale.
#pragma once

#include <array>
#include <charconv>
#include <string>
#include <type_traits>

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

} // namespace kith::detail
