// Joins text and numbers into an error message, whatever the locale.
#pragma once

#include <kith/detail/compiler.hpp>

#include <array>
#include <charconv>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace kith::detail {

template <class Number>
KITH_DETAIL_OUT_OF_LINE void append_number(std::string& text, Number number) {
    std::array<char, 48> digits{};
    const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr;
    text.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

KITH_DETAIL_OUT_OF_LINE inline void append_text(std::string& text, std::string_view more) {
    text += more;
}

template <class Part>
void append(std::string& text, const Part& part) {
    if constexpr (std::is_same_v<Part, char>) {
        text += part;
    } else if constexpr (std::is_integral_v<Part>) {
        append_number<std::conditional_t<std::is_signed_v<Part>, long long, unsigned long long>>(
            text, part);
    } else if constexpr (std::is_arithmetic_v<Part>) {
        append_number(text, part);
    } else {
        append_text(text, part);
    }
}

template <class... Parts>
KITH_DETAIL_OUT_OF_LINE std::string message(const Parts&... parts) {
    std::string text;
    (append(text, parts), ...);
    return text;
}

/// To twelve digits, so that 0.1 + 0.2 reads 0.3, and without an exponent for 100000.
KITH_DETAIL_COLD inline std::string in_short(double number) {
    std::array<char, 32> digits{};
    char* const first = digits.data();
    return {
        first,
        std::to_chars(first, first + digits.size(), number, std::chars_format::general, 12).ptr};
}

/// "1 node", "2 nodes".
KITH_DETAIL_COLD inline std::string counted(std::uint64_t count, std::string_view one,
                                            std::string_view many = {}) {
    return message(count, ' ', count == 1 || many.empty() ? one : many,
                   count != 1 && many.empty() ? "s" : "");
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
