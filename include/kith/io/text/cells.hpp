// Writes text into a table so that it reads back as the same text.
#pragma once

#include <kith/detail/message.hpp>
#include <kith/error.hpp>
#include <kith/io/text/strings.hpp>

#include <algorithm>
#include <ostream>
#include <string>
#include <string_view>

namespace kith::detail {

/// Whether a spreadsheet would run the text.
inline bool starts_formula(std::string_view text) {
    return text.find_first_of("=+-@\t\r") == 0 && (text[0] != '-' || !is_integer(text));
}

/// A guarded cell has one apostrophe more than its text. Text that would be taken for a guarded
/// cell is guarded too, so that the guard can always be undone.
inline bool needs_guard(std::string_view text) {
    return starts_formula(text.substr(std::min(text.size(), text.find_first_not_of('\''))));
}

inline void append_cell(std::string& row, std::string_view text, char delimiter, bool guard) {
    const auto is_plain = [delimiter](char c) {
        return (is_digit(c) || (c >= 'A' && c <= 'z')) && c != delimiter;
    };
    if (std::all_of(text.begin(), text.end(), is_plain)) {
        row += text;
        return;
    }
    guard = guard && delimiter != '\t' && needs_guard(text);
    const bool quoted =
        std::ranges::any_of(text,
                            [&](char c) { return c == delimiter || c == '\n' || c == '\r'; }) ||
        trim(text) != text || text.starts_with("# ") || text.starts_with("% ") ||
        contains(text, "\"") || contains(text, "\t") || (delimiter != '\t' && contains(text, ";"));
    if (!quoted && !guard) {
        row += text;
        return;
    }
    row += quoted ? "\"" : "";
    row += guard ? "'" : "";
    for (const char c : text) {
        row.append(quoted && c == '"' ? 2 : 1, c);
    }
    row += quoted ? "\"" : "";
}

inline void check_stream(const std::ostream& out) {
    if (!out) {
        throw io_error("the output stream failed");
    }
}

/// Gathers text and passes it to a stream in large pieces. Call finish at the end.
class text_writer {
public:
    explicit text_writer(std::ostream& out) : out_(&out) {}

    template <class... Parts>
    void write(const Parts&... parts) {
        (append(pending_, parts), ...);
        if (pending_.size() > std::size_t{1} << 16U) {
            drain();
        }
    }

    /// Formulas are guarded only in CSV, which is what spreadsheets open.
    void write_cell(std::string_view text, char delimiter, bool guard = true) {
        append_cell(pending_, text, delimiter, guard);
    }

    void finish() {
        drain();
        check_stream(out_->flush());
    }

private:
    void drain() {
        check_stream(out_->write(pending_.data(), static_cast<std::streamsize>(pending_.size())));
        pending_.clear();
    }

    std::ostream* out_;
    std::string pending_;
};

} // namespace kith::detail
