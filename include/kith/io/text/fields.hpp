// Splits a line into fields, with the quoting of RFC 4180. Except between tabs, a field in
// brackets, such as (0, 1), may hold the delimiter too.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/io/limits.hpp>
#include <kith/io/text/strings.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace kith::detail {

/// As a delimiter, stands for any run of spaces and tabs.
inline constexpr char blanks = ' ';

constexpr bool opens_bracket(char c) {
    return c == '(' || c == '[' || c == '{';
}

constexpr bool closes_bracket(char c) {
    return c == ')' || c == ']' || c == '}';
}

/// The length of the tuple, list or dictionary that `text` starts with, as Python prints them, or
/// 0.
inline std::size_t bracketed_length(std::string_view text) {
    std::size_t depth = 0;
    for (std::size_t at = 0; at < std::min(text.size(), limits::name_bytes); ++at) {
        const char c = text[at];
        if (c == '\'' || c == '"') {
            const std::size_t close = text.substr(0, limits::name_bytes).find(c, at + 1);
            at = close == std::string_view::npos ? at : close;
        } else if (opens_bracket(c)) {
            ++depth;
        } else if (closes_bracket(c) && --depth == 0) {
            const bool has_items = text.substr(0, at).find_first_of(",:") != std::string_view::npos;
            return has_items ? at + 1 : 0;
        }
    }
    return 0;
}

/// The first quote from `start` on that is not one of a doubled pair, or npos.
inline std::size_t closing_quote(std::string_view line, std::size_t start) {
    std::size_t at = line.find('"', start);
    while (at != std::string_view::npos && line.substr(at).starts_with("\"\"")) {
        at = line.find('"', at + 2);
    }
    return at;
}

/// Whether the character occurs outside the quotes and brackets that start a word. Only quotes
/// hide a tab.
inline bool holds_unquoted(std::string_view line, char wanted) {
    bool brackets_pair = wanted != '\t';
    for (std::size_t at = 0; at < line.size(); ++at) {
        if (line[at] == wanted) {
            return true;
        }
        const bool starts_word = at == 0 || contains(" \t,;|", line.substr(at - 1, 1));
        if (starts_word && line[at] == '"') {
            const std::size_t close = closing_quote(line, at + 1);
            at = close == std::string_view::npos ? at : close;
        } else if (starts_word && brackets_pair && opens_bracket(line[at])) {
            const std::size_t length = bracketed_length(line.substr(at));
            brackets_pair = length != 0;
            at += brackets_pair ? length - 1 : 0;
        }
    }
    return false;
}

class field_splitter {
public:
    /// Returns false if a quote is still open at the end, so that the row goes on in the next line.
    /// Unquoted fields are trimmed. Splitting stops one field past limits::row_fields.
    bool split(std::string_view line, char delimiter) {
        fields_.clear();
        unquoted_.clear();
        if (line.size() > limits::row_fields) { // growing by steps would take seconds
            fields_.reserve(limits::row_fields + 1);
        }
        brackets_pair_ = delimiter != '\t';
        unquoted_.reserve(line.size()); // fields point into it, so it must not move
        for (bool more = true; more && fields_.size() <= limits::row_fields;) {
            while (!line.empty() && is_blank(line.front()) &&
                   (delimiter == blanks || line.front() != delimiter)) {
                line.remove_prefix(1);
            }
            if (delimiter == blanks &&
                (line.empty() ||
                 (fields_.size() >= 2 && (line == "#" || line.starts_with("# "))))) {
                break;
            }
            if (!line.starts_with('"') || !take_quoted(line, delimiter)) {
                if (line.starts_with('"') && closing_quote(line, 1) == std::string_view::npos) {
                    return false;
                }
                take_plain(line, delimiter);
            }
            more = !line.empty();
            line.remove_prefix(more ? 1 : 0);
        }
        while (!fields_.empty() && fields_.size() <= limits::row_fields && fields_.back().empty()) {
            fields_.pop_back();
        }
        return true;
    }

    /// After split has failed: adds lines from next_line(line) to `row` until its quotes close, and
    /// returns whether they did. Each try starts over, so the tries must be few.
    template <class NextLine>
    bool join(std::string& row, char delimiter, std::size_t tries, const NextLine& next_line) {
        constexpr std::size_t most_bytes = 16 * limits::name_bytes;
        for (std::string_view line; tries != 0 && row.size() <= most_bytes && next_line(line);) {
            (row += '\n') += line;
            if (closing_quote(line, 0) != std::string_view::npos) {
                if (split(row, delimiter)) {
                    return true;
                }
                --tries;
            }
        }
        return false;
    }

    /// Without trailing empty ones, so a row of only delimiters has none.
    [[nodiscard]] std::span<const std::string_view> fields() const { return fields_; }

private:
    static std::size_t field_end(std::string_view line, char delimiter) {
        std::size_t end = 0;
        while (end < line.size() && line[end] != delimiter &&
               (delimiter != blanks || line[end] != '\t')) {
            ++end;
        }
        return end;
    }

    void take_plain(std::string_view& line, char delimiter) {
        std::size_t end = 0;
        if (brackets_pair_ && !line.empty() && opens_bracket(line.front())) {
            end = bracketed_length(line);
            brackets_pair_ = end != 0;
        }
        end += field_end(line.substr(end), delimiter);
        fields_.push_back(trim(line.substr(0, end)));
        line.remove_prefix(end);
    }

    // Declines when text follows the closing quote: then the quotes are part of the name.
    bool take_quoted(std::string_view& line, char delimiter) {
        const std::size_t close = closing_quote(line, 1);
        if (close == std::string_view::npos) {
            return false;
        }
        const std::string_view after = line.substr(close + 1);
        const std::size_t end = field_end(after, delimiter);
        if (!trim(after.substr(0, end)).empty()) {
            return false;
        }
        const std::size_t start = unquoted_.size();
        for (std::size_t at = 1; at < close; at += line[at] == '"' ? 2U : 1U) {
            unquoted_ += line[at];
        }
        fields_.push_back(std::string_view(unquoted_).substr(start));
        line = after.substr(end);
        return true;
    }

    buffer<std::string_view> fields_;
    std::string unquoted_;
    bool brackets_pair_ = true; // until one does not: a search from each would take quadratic time
};

} // namespace kith::detail
