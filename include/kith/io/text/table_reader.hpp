// Reads the rows of a delimited table, after telling its title and header from its data.
#pragma once

#include <kith/io/text/table_sample.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace kith {

/// Settles what a reader of tables would otherwise work out for itself.
struct table_options {
    char delimiter = 0;           ///< ' ' stands for any run of spaces and tabs
    std::optional<bool> header{}; ///< whether the first row names the columns
    bool comments = true;         ///< whether lines that start with # or % are comments
    decimal_mark decimal = decimal_mark::automatic;
    bool guess_header = true; ///< whether words above numbers are a header, though not usual ones
};

namespace detail {

/// Samples a table whose rows may have one field, so that any one row can show the delimiter.
inline table_sample sample_ragged(text_reader& text, const table_options& options) {
    table_sample sample = sample_table(text, options.delimiter, options.comments);
    for (const char candidate : {'\t', ';', ','}) {
        if (options.delimiter == 0 && sample.delimiter == blanks &&
            count_rows(sample, [&](const sample_row& row) {
                return holds_unquoted(row.text, candidate) &&
                       (candidate != '\t' || !row.all_numeric());
            }) != 0) {
            return sample_with(text, candidate, options.comments);
        }
    }
    return sample;
}

class table_reader {
public:
    using header_test = bool (*)(const sample_row&);

    table_reader(text_reader& text, table_sample sample, const table_options& options)
        : text_(&text), sample_(std::move(sample)), options_(options) {}

    table_reader(text_reader& text, const table_options& options)
        : table_reader(text, sample_table(text, options.delimiter, options.comments), options) {}

    /// Before skip_heading: the first row is a header, unless the caller has said otherwise.
    void expect_header() { options_.header = options_.header.value_or(true); }

    /// Moves past any title and header. `is_known` recognises a header by its words. Others are
    /// told by a name that the caller has `asked` for, or by being words above a column of
    /// numbers. `ragged` rows may have any width.
    void skip_heading(header_test is_known, std::initializer_list<std::string_view> asked,
                      bool ragged = false) {
        std::span<const sample_row> rows = sample_.rows;
        for (const std::string_view name : asked) {
            if (const std::string key = column_key(name);
                !key.empty() && !parse_count(key) && !rows.empty() && names_any(rows[0], {{key}})) {
                expect_header();
            }
        }
        const auto top = rows.first(std::min<std::size_t>(rows.size(), 10));
        const auto known =
            options_.header == false ? top.end() : std::ranges::find_if(top, is_known);
        // Rows as wide as the data above known words are data, and the words are then names.
        const bool found =
            known != top.end() && std::all_of(top.begin(), known, [&](const sample_row& row) {
                return known - top.begin() < 4 && !row.all_numeric() &&
                       (row.fields.size() != known->fields.size() || known - top.begin() == 1);
            });
        std::size_t titles = found ? static_cast<std::size_t>(known - top.begin()) : 0;
        const bool may_guess = !found && !ragged && options_.guess_header;
        while (may_guess && options_.header != false && titles + 1 < top.size() &&
               is_title(rows.subspan(titles))) {
            ++titles;
        }
        for (const sample_row& title : rows.first(titles)) {
            text_->note("line ", title.line, ", ", quote(title.text), ", was skipped as a title");
        }
        rows = rows.subspan(titles);
        const bool guessed = may_guess && !options_.header && is_words_above_numbers(rows);
        if (guessed) {
            text_->note("line ", rows[0].line, ", ", quote(rows[0].text),
                        ", was taken for a header; --no-header reads it as data");
        }
        const bool has_header = !rows.empty() && (found || guessed || options_.header == true);
        auto header = has_header ? rows[0].fields : std::vector<std::string>();
        drop_rows(titles + static_cast<std::size_t>(has_header));
        header_ = std::move(header);
    }

    /// Consumes the first rows of the sample.
    void drop_rows(std::size_t count) {
        for (std::size_t i = 0; i < count; ++i) {
            while (text_->line() < sample_.rows[i].line && next()) {
            }
        }
        sample_.rows.erase(sample_.rows.begin(),
                           sample_.rows.begin() + static_cast<std::ptrdiff_t>(count));
    }

    [[nodiscard]] const table_sample& sample() const { return sample_; }
    [[nodiscard]] const std::vector<std::string>& header() const { return header_; }
    [[nodiscard]] text_reader& text() const { return *text_; }

    /// The column with one of these keys, the earlier keys preferred.
    [[nodiscard]] std::optional<std::size_t>
    find_column(std::span<const std::string_view> keys) const {
        for (const std::string_view key : keys) {
            if (const auto at = std::ranges::find(header_, key, column_key); at != header_.end()) {
                return static_cast<std::size_t>(at - header_.begin());
            }
        }
        return std::nullopt;
    }

    /// The column that the caller asks for with `flag`, by name or by number from 1 to `width`;
    /// or if none is asked for, the one with a usual name.
    [[nodiscard]] std::optional<std::size_t>
    pick_column(const std::string& wanted, std::string_view flag, std::size_t width,
                std::span<const std::string_view> usual = {}) const {
        if (wanted.empty()) {
            return find_column(usual);
        }
        if (const auto named = find_column({{column_key(wanted)}})) {
            return named;
        }
        if (const std::uint64_t number = parse_count(wanted).value_or(0);
            number >= 1 && number <= width) {
            return number - 1;
        }
        std::string known;
        for (const std::string& name : header_) {
            known += (known.empty() ? "; the header has " : ", ") + quote(name);
        }
        text_->fail(flag, ' ', quote(wanted), " is neither a column's name nor a number from 1 to ",
                    width, known);
    }

    /// The header's number of fields, or without one the commonest.
    [[nodiscard]] std::size_t width() const {
        return header_.empty() ? usual_width(sample_.rows) : header_.size();
    }

    /// "column 2", or under a header "column 2, 'Age',".
    [[nodiscard]] std::string column_name(std::size_t column) const {
        return message("column ", column + 1,
                       column < header_.size() ? ", " + quote(header_[column]) + ','
                                               : std::string());
    }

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
            if (fields().size() > limits::row_fields) {
                text_->fail("the row has more than the limit of ", limits::row_fields, " fields");
            }
            if (!fields().empty()) {
                return true;
            }
        }
        if (std::exchange(doubtful_comments_, 0) != 0) {
            text_->note("line ", first_doubtful_,
                        " and any like it were skipped as comments; if names "
                        "start with # or %, pass --no-comments");
        }
        return false;
    }

    [[nodiscard]] const std::vector<std::string_view>& fields() const { return splitter_.fields(); }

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
            for (const sample_row& row : sample_.rows) {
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
                " leaves the decimal mark in doubt; pass --decimal point or --decimal comma");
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
                " was read as a decimal mark; if it groups thousands, pass --decimal comma");
        }
    }

    static bool is_title(std::span<const sample_row> rows) {
        const std::size_t width = usual_width(rows.subspan(1));
        const bool numbers_follow =
            rows.back().all_numeric() && !is_numeric(rows[0][0]) && !is_numeric(rows[0][1]);
        return width >= 2 &&
               (rows[0].fields.size() == 1 ||
                (numbers_follow && (rows[0].fields.size() != width ||
                                    (rows.size() > 2 && is_words_above_numbers(rows.subspan(1))))));
    }

    static bool is_words_above_numbers(std::span<const sample_row> rows) {
        if (rows.size() < 2 || std::ranges::any_of(rows[0].fields, is_numeric)) {
            return false;
        }
        for (std::size_t column = 0; column < std::min<std::size_t>(rows[0].fields.size(), 16);
             ++column) {
            if (std::all_of(rows.begin() + 1, rows.end(),
                            [&](const sample_row& row) { return is_numeric(row[column]); })) {
                return true;
            }
        }
        return false;
    }

    // Below a header, a line with its shape is a row whose first name starts with # or %.
    bool is_comment(std::string_view line) {
        const bool whole = splitter_.split(line, sample_.delimiter);
        if (!header_.empty() && sample_.delimiter != blanks) {
            return whole &&
                   (!contains(line, {&sample_.delimiter, 1}) ||
                    (fields().size() != header_.size() && fields()[0].substr(1).starts_with(' ')));
        }
        const bool like_a_row =
            fields().size() >= 2 && fields()[0].size() > 1 && !is_blank(fields()[0][1]) &&
            (sample_.rows.empty() ||
             (fields().size() == sample_.rows[0].fields.size() &&
              (!is_numeric(sample_.rows.back()[0]) || is_numeric(fields()[1]))));
        if (like_a_row && doubtful_comments_++ == 0) {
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

} // namespace detail
} // namespace kith
