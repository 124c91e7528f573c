// Opt-in: a JSON file in memory, through nlohmann-json.
#pragma once

#include <kith/io/text/text_reader.hpp>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <string>
#include <string_view>

namespace kith::detail {

inline std::uint64_t line_at(std::string_view all, std::size_t place) {
    const auto before = all.substr(0, std::min(place, all.size() - 1));
    return static_cast<std::uint64_t>(std::ranges::count(before, '\n')) + 1;
}

// nlohmann's own hook for this takes time in the square of a list's length.
inline void check_nesting(std::string_view all, const text_reader& text) {
    std::size_t depth = 0;
    bool in_string = false;
    for (std::size_t at = 0; at < all.size(); ++at) {
        const char c = all[at];
        if (in_string || c == '"') {
            at += c == '\\' ? 1 : 0;
            in_string = in_string != (c == '"');
        } else if ((c == ']' || c == '}') && depth != 0) {
            --depth;
        } else if ((c == '[' || c == '{') && ++depth > limits::nesting) {
            text.fail_at(line_at(all, at), "the JSON is nested deeper than the limit of ",
                         limits::nesting);
        }
    }
}

/// The parser has no hook that is cheap, so the characters themselves look for a stop request.
struct watchful_chars {
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = char;

    const text_reader* text;
    const char* all;
    std::size_t at;

    char operator*() const { return all[at]; }
    bool operator==(const watchful_chars&) const = default;

    watchful_chars& operator++() {
        constexpr std::size_t between_looks = std::size_t{1} << 16U;
        if (++at % between_looks == 0) {
            text->check_stop();
        }
        return *this;
    }
};

template <class Json>
Json parse_json(text_reader& text) {
    std::string all;
    for (std::string_view line; text.next_line(line);) {
        (all += line) += '\n';
    }
    check_nesting(all, text);
    text.point_at(1); // a parsed value does not know its line
    try {
        return Json::parse(watchful_chars{&text, all.data(), 0},
                           watchful_chars{&text, all.data(), all.size()});
    } catch (const nlohmann::json::parse_error& broken) {
        text.fail_at(line_at(all, broken.byte - 1), "the JSON is ",
                     broken.byte >= all.size() ? "truncated" : "damaged");
    } catch (const nlohmann::json::out_of_range&) {
        text.fail("the JSON holds a number that is too large");
    }
}

} // namespace kith::detail
