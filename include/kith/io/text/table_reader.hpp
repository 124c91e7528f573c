// Reads the rows of a table whose shape is known, and the numbers in them.
#pragma once

#include <kith/io/text/table_sample.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace kith::detail {

/// The splitter stops just past the limit, so such a row must not be used.
inline void check_width(const text_reader& text, const field_splitter& row) {
    if (row.fields().size() > limits::row_fields) {
        text.fail("the row has more than the limit of ", limits::row_fields, " fields");
    }
}

class table_reader {
public:
    /// Moves past the titles and the header.
    table_reader(text_reader& text, table_sample sample, table_shape shape,
                 const table_options& options)
        : text_(&text), sample_(std::move(sample)), shape_(std::move(shape)), options_(options) {
        const std::size_t heading = sample_.rows.size() - sample_.body(shape_).size();
        while (heading != 0 && text.line() < sample_.rows[heading - 1].line && next()) {
        }
        if (shape_.header) {
            header_ = sample_.rows[shape_.titles].fields;
        }
    }

    [[nodiscard]] const table_shape& shape() const { return shape_; }
    [[nodiscard]] row_span first_rows() const { return sample_.body(shape_); }
    [[nodiscard]] text_reader& text() const { return *text_; }

    /// Reads the next row that is neither empty nor a comment.
    bool next() {
        for (std::string_view line; text_->next_line(line);) {
            if (options_.comments && starts_like_comment(line, sample_.delimiter) &&
                is_comment(line)) {
                continue;
            }
            if (!splitter_.split(line, sample_.delimiter)) {
                read_open_quote(line);
            }
            check_width(*text_, splitter_);
            if (!fields().empty()) {
                return true;
            }
        }
        if (std::exchange(doubtful_comments_, 0) != 0) {
            text_->note("line ", first_doubtful_,
                        " and any like it were skipped as comments; if names "
                        "start with # or %, pass `comments=false`");
        }
        return false;
    }

    [[nodiscard]] std::span<const std::string_view> fields() const { return splitter_.fields(); }

    std::string_view operator[](std::size_t column) const {
        return column < fields().size() ? fields()[column] : std::string_view();
    }

    /// The current row as a message shows it.
    [[nodiscard]] std::string quoted() const {
        std::string row;
        for (std::size_t c = 0; c < std::min<std::size_t>(fields().size(), 100); ++c) {
            (row += fields()[c].substr(0, 100)) += sample_.delimiter;
        }
        return quote(std::string_view(row).substr(0, row.size() - 1));
    }

    /// Whether to skip the row because it repeats the header, as where files were joined end to
    /// end.
    bool repeats_header() {
        const bool repeats = std::ranges::equal(fields(), header_);
        if (repeats && !std::exchange(saw_repeat_, true)) {
            text_->note("line ", text_->line(),
                        " and any like it repeat the header, and were skipped");
        }
        return repeats;
    }

    /// Settles the decimal mark from the sample's columns in [first, last).
    void learn_decimal_mark(std::size_t first, std::size_t last) {
        const auto while_in_doubt = [&](const auto& visit) {
            for (const sample_row& row : first_rows()) {
                for (std::size_t c = first; c < std::min(last, row.fields.size()) &&
                                            options_.decimal == decimal_mark::automatic;
                     ++c) {
                    visit(row[c]);
                }
            }
        };
        while_in_doubt([&](std::string_view field) { options_.decimal = mark_shown_by(field); });
        while_in_doubt([&](std::string_view field) { doubt_point(field); });
    }

    [[nodiscard]] bool knows_decimal_mark() const {
        return options_.decimal != decimal_mark::automatic;
    }

    /// Whether a number with a point needs no second look. Semicolons suggest decimal commas.
    [[nodiscard]] bool expects_points() const {
        return options_.decimal == decimal_mark::point ||
               (options_.decimal == decimal_mark::automatic && sample_.delimiter != ';');
    }

    /// Reads a field of the current row as a number; `what` names it in an error.
    double number(std::string_view field, std::string_view what) {
        if (options_.decimal == decimal_mark::automatic && contains(field, ",") &&
            !assumed_point_) {
            options_.decimal =
                sample_.delimiter == ';' ? decimal_mark::comma : mark_shown_by(field);
        }
        if (const auto value = parse_decimal(field, options_.decimal)) {
            if (options_.decimal == decimal_mark::automatic && contains(field, ".")) {
                assumed_point_ = true;
                doubt_point(field);
            }
            return *value;
        }
        if (is_numeric(field)) {
            text_->fail(
                "the ", what, ' ', quote(field),
                " leaves the decimal mark in doubt; pass `decimal=point` or `decimal=comma`");
        }
        text_->fail("the ", what, ' ', quote(field), " is not a number");
    }

private:
    // Spreadsheets that group thousands with points write semicolons or tabs.
    void doubt_point(std::string_view field) {
        if ((sample_.delimiter == ';' || sample_.delimiter == '\t') && !doubted_point_ &&
            is_grouped(field, '.')) {
            doubted_point_ = true;
            text_->note(
                "the point in ", quote(field),
                " was read as a decimal mark; if it groups thousands, pass `decimal=comma`");
        }
    }

    // Below a header, a line with its shape is a row whose first name starts with # or %.
    bool is_comment(std::string_view line) {
        const bool whole = splitter_.split(line, sample_.delimiter);
        if (!header_.empty() && sample_.delimiter != blanks) {
            return whole &&
                   (!contains(line, {&sample_.delimiter, 1}) ||
                    (fields().size() != header_.size() && fields()[0].substr(1).starts_with(' ')));
        }
        const row_span rows = first_rows();
        const bool like_a_row =
            fields().size() >= 2 && fields()[0].size() > 1 && !is_blank(fields()[0][1]) &&
            (rows.empty() || (fields().size() == rows[0].fields.size() &&
                              (!is_numeric(rows.back()[0]) || is_numeric(fields()[1]))));
        const bool names_columns = !shape_.header && !rows.empty() &&
                                   text_->line() < rows[0].line && !shape_.columns.empty() &&
                                   !shape_.columns[0].name.empty();
        if (like_a_row && !names_columns && doubtful_comments_++ == 0) {
            first_doubtful_ = text_->line();
        }
        return true;
    }

    void read_open_quote(std::string_view line) {
        const std::uint64_t first = text_->line();
        const auto next_line = [&](std::string_view& next) { return text_->next_line(next); };
        joined_ = line;
        if (!splitter_.join(joined_, sample_.delimiter, 1001, next_line)) {
            text_->fail_at(first, "a quote opens here and never closes");
        }
    }

    text_reader* text_;
    table_sample sample_;
    table_shape shape_;
    table_options options_;
    std::vector<std::string> header_;
    field_splitter splitter_;
    std::string joined_;
    std::uint64_t doubtful_comments_ = 0;
    std::uint64_t first_doubtful_ = 0;
    bool assumed_point_ = false;
    bool doubted_point_ = false;
    bool saw_repeat_ = false;
};

} // namespace kith::detail
