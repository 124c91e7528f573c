// Which two columns of an edge list are the ends of its edges. Each pair gets points for its names,
// its values and its place. The usual pair stays unless another has more, and a narrow lead is
// doubt, as is a win without points.
#pragma once

#include <kith/io/shape/column_traits.hpp>
#include <kith/io/shape/edge_names.hpp>
#include <kith/io/shape/guess_shape.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

namespace kith::detail {

struct column_pair {
    std::size_t source;
    std::size_t target;

    [[nodiscard]] bool has(std::size_t c) const { return c == source || c == target; }
    friend bool operator==(const column_pair&, const column_pair&) = default;
};

class ends_scorer {
public:
    struct verdict {
        column_pair ends;
        bool in_doubt = false; // between these and the usual ones
    };

    ends_scorer(const table_shape& shape, row_span rows, column_pair usual)
        : shape_(&shape), rows_(rows), usual_(usual), named_(!shape.header || !is_unnamed(shape)) {
        for (std::size_t c = 0; c < std::min(shape.columns.size(), most_judged_columns); ++c) {
            values_.emplace_back(rows, c);
            forms_.push_back(form_of_values(values_[c]));
        }
    }

    [[nodiscard]] verdict best() const {
        if (std::max(usual_.source, usual_.target) >= values_.size() || rows_.empty()) {
            return {usual_};
        }
        const int to_beat = points(usual_);
        column_pair best = usual_;
        int top = to_beat;
        int rivals = 0;
        for (std::size_t a = 0; a < values_.size(); ++a) {
            for (std::size_t b = a + 1; b < values_.size(); ++b) {
                const column_pair pair = match_of(name(b), name(a)) == name_match::ends
                                             ? column_pair{b, a}
                                             : column_pair{a, b};
                if (!is_rival(pair)) {
                    continue;
                }
                const int its = points(pair);
                rivals += its >= 0 ? 1 : 0;
                if (its > top) {
                    top = its;
                    best = pair;
                }
            }
        }
        return {best, best != usual_ && (top == to_beat + 1 || top <= (rivals > 1 ? 1 : 0))};
    }

private:
    [[nodiscard]] std::string_view name(std::size_t c) const {
        return named_ ? std::string_view(shape_->columns[c].name) : std::string_view();
    }

    [[nodiscard]] bool is_rival(column_pair pair) const {
        const auto is_open = [&](std::size_t c) {
            return forms_[c] != value_form::other &&
                   shape_->columns[c].role != column_role::index &&
                   (usual_.has(c) || shape_->columns[c].role == column_role::unused);
        };
        const auto is_loop = [pair](const sample_row& row) {
            return row[pair.source] == row[pair.target];
        };
        return !std::ranges::all_of(rows_, is_loop) &&
               !(usual_.has(pair.source) && usual_.has(pair.target)) && is_open(pair.source) &&
               is_open(pair.target) &&
               (forms_[pair.source] == forms_[pair.target] || names(pair) != name_match::none ||
                is_unfit(usual_.source));
    }

    [[nodiscard]] name_match names(column_pair pair) const {
        return match_of(name(pair.source), name(pair.target));
    }

    [[nodiscard]] bool is_unfit(std::size_t c) const {
        return names_edge_property(name(c)) || values_[c].all(is_date_or_time);
    }

    [[nodiscard]] int points(column_pair pair) const {
        constexpr int for_names_of_ends = 8;
        const auto [a, b] = pair;
        int sum = names(pair) == name_match::ends    ? for_names_of_ends
                  : names(pair) == name_match::twins ? 2
                                                     : 0;
        sum -= names(pair) == name_match::ends ? 0 : (is_unfit(a) ? 8 : 0) + (is_unfit(b) ? 8 : 0);
        return sum + (pair == usual_ ? usual_points() : rival_points(pair));
    }

    /// Its place counts, unless the first column is a time, an id or a layer, or the second a
    /// relation.
    [[nodiscard]] int usual_points() const {
        const auto [a, b] = usual_;
        const double shared = values_[a].overlap(values_[b]);
        if (shared < 0.1 && counts_time(rows_, a) && !holds_time_stamps(values_[b])) {
            return holds_time_stamps(values_[a]) ? -2 : 1;
        }
        if (shared == 0 && values_[a].never_repeats() && rows_.size() > 1 &&
            is_one_of(column_key(name(a)), {"id", "edge", "key", "uid"})) {
            return 0;
        }
        if (is_layer(a, b)) {
            return 1;
        }
        if (is_relation(b)) {
            return forms_[b] == value_form::text ? 0 : 1;
        }
        return 3 + (shared > 0 || name_two_kinds(name(a), name(b)) ? 4 : 0);
    }

    /// Ends draw on a common set of names. Numbers may share values as weights and nodes do, so
    /// they must share many, and never within a row.
    [[nodiscard]] int rival_points(column_pair pair) const {
        const auto [a, b] = pair;
        const double shared = values_[a].overlap(values_[b]);
        const bool has_loop = std::ranges::any_of(
            rows_, [pair](const sample_row& row) { return row[pair.source] == row[pair.target]; });
        const bool texts = forms_[a] == value_form::text && forms_[b] == value_form::text;
        int sum = texts ? (is_relation(b) ? 0 : 1) + (shared > 0 ? 4 : 0)
                        : (shared >= 0.25 && !has_loop ? 2 : 0);
        for (std::size_t c = 0; sum > 1 && c + 1 < values_.size(); ++c) {
            if (const column_pair other{c, c + 1}; !pair.has(c) && !pair.has(c + 1)) {
                sum += c < a ? (describes(pair, other) && !is_unfit(c) ? -8 : 0)
                             : (describes(other, pair) >= 1U ? 2 : 0);
            }
        }
        // Two later columns that share names are often the ends' countries or the like.
        const bool later = !usual_.has(a) && !usual_.has(b);
        return later ? std::min(sum, values_[usual_.source].never_repeats() ? 4 : 3) : sum;
    }

    /// A few whole numbers, under which the next column repeats, as the layers of a network are.
    [[nodiscard]] bool is_layer(std::size_t c, std::size_t next) const {
        std::set<std::pair<std::string_view, std::string_view>> pairs;
        for (const sample_row& row : rows_) {
            pairs.emplace(row[c], row[next]);
        }
        return forms_[c] == value_form::whole && 16 * values_[c].distinct() <= rows_.size() &&
               2 * pairs.size() <= rows_.size();
    }

    /// Whether each node in `ends` always has the same value in `traits`, and how often that shows.
    [[nodiscard]] std::optional<std::size_t> describes(column_pair traits, column_pair ends) const {
        return fixed_by(rows_, {{ends.source, traits.source}, {ends.target, traits.target}});
    }

    /// A few values that repeat, and are not the names on either side.
    [[nodiscard]] bool is_relation(std::size_t c) const {
        const std::size_t few = values_[c].distinct();
        if (c == 0 || few == rows_.size()) {
            return false;
        }
        const std::size_t before = values_[c - 1].distinct();
        if (c + 1 == values_.size()) {
            return few <= before;
        }
        const std::size_t after = values_[c + 1].distinct();
        if (forms_[c] != value_form::text) {
            return 4 * few <= std::min(before, after) && before < rows_.size() &&
                   !is_grouped_by(c) && forms_[c - 1] == forms_[c + 1];
        }
        return 2 * few < after + 2 && values_[c].overlap(values_[c - 1]) == 0 &&
               values_[c].overlap(values_[c + 1]) == 0;
    }

    /// As a list that is sorted by its targets is.
    [[nodiscard]] bool is_grouped_by(std::size_t c) const {
        std::size_t runs = 1;
        for (std::size_t r = 1; r < rows_.size(); ++r) {
            runs += rows_[r][c] != rows_[r - 1][c] ? 1U : 0U;
        }
        return runs == values_[c].distinct();
    }

    const table_shape* shape_;
    row_span rows_;
    column_pair usual_;
    bool named_; // by more than V1, V2, ...
    std::vector<column_sample> values_;
    std::vector<value_form> forms_;
};

} // namespace kith::detail
