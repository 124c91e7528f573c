// Which values and numbers mark each community, beyond what chance would give.
#pragma once

#include <kith/describe/result.hpp>
#include <kith/detail/combinatorics.hpp>
#include <kith/detail/jagged.hpp>
#include <kith/detail/label_sums.hpp>
#include <kith/graph/feature_table.hpp>
#include <kith/graph/tag_sets.hpp>
#include <kith/io/network.hpp>
#include <kith/io/text/cell_kinds.hpp>
#include <kith/metrics/ami.hpp>
#include <kith/metrics/contingency.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

namespace kith::detail {

/// The log of the chance that `size` nodes, drawn from `all` with so many `holders`, have at least
/// `held` of those. That must be above the mean.
inline double log_hypergeometric_tail(double held, double size, double holders, double all) {
    double sum = 1;
    for (double k = held, term = 1; term > 1e-17 * sum; ++k) {
        term *= (holders - k) * (size - k) / ((k + 1) * (all - holders - size + k + 1));
        sum += term;
    }
    return log_binomial(holders, held) + log_binomial(all - holders, size - held) -
           log_binomial(all, size) + std::log(sum);
}

KITH_DETAIL_IF_USED
class mark_finder {
public:
    /// `homes` are as for role_finder. Each community keeps the `most` best of either kind of mark.
    mark_finder(const cover& communities, std::span<const community_id> homes, std::size_t most,
                describe_result& found)
        : cover_(&communities), homes_(homes), most_(most), found_(&found),
          values_(communities.community_count()) {}

    /// Whole numbers may be codes or amounts, so they are tested as values if they repeat, and as
    /// numbers too if their order matters. Values that seldom repeat are names, and mark nothing.
    /// Names that never repeat are left out, as are the numbers of a file's `id`.
    KITH_DETAIL_DRIVER void add(const std::string& name, const attribute& column) {
        name_table distinct;
        std::vector<tag_sets::holding> held;
        for (std::size_t i = 0; i < column.nodes.size(); ++i) {
            if (!is_gap(column.values[i])) {
                held.push_back({column.nodes[i], distinct.intern(column.values[i])});
            }
        }
        buffer<double> amounts;
        for (node_id i = 0; i == amounts.size() && i < distinct.size(); ++i) {
            const std::string_view text = distinct.names()[i];
            if (const auto value = parse_decimal(text, mark_shown_by(text));
                value && std::isfinite(*value)) {
                amounts.push_back(*value);
            }
        }
        const bool numeric = amounts.size() == distinct.size() && distinct.size() > 2;
        const bool repeats = 2 * std::size_t{distinct.size()} <= held.size();
        const bool codes =
            !numeric ||
            (repeats && std::ranges::all_of(amounts, [](double x) { return x == std::floor(x); }));
        if (distinct.size() == held.size() && (codes || name == "id")) {
            return;
        }
        attribute_fit& fit = found_->attributes.emplace_back(attribute_fit{name});
        if (codes) {
            fit.ami = ami_of(held);
        }
        if (codes && repeats) {
            test_values(name, distinct.names(), held, known_of(held));
        }
        if (numeric) {
            std::vector<cell> cells;
            std::ranges::for_each(
                held, [&](tag_sets::holding h) { cells.push_back({amounts[h.tag], h.node}); });
            const double by_any_order = codes ? explained_by_recoding(held, distinct.size()) : 0;
            test_numbers(fit, cells, known_of(held), 2 * by_any_order);
            for (std::size_t i = 0, first = 0; i < cells.size() && !codes; ++i) {
                first = cells[i].value == cells[first].value ? first : i;
                held[i] = {cells[i].node, static_cast<tag_id>(5 * first / cells.size())};
            }
            fit.ami = codes ? fit.ami : ami_of(held);
        }
    }

    KITH_DETAIL_DRIVER void add(const tag_sets& tags) {
        std::vector<tag_sets::holding> held;
        census known(cover_->community_count());
        for (node_id v = 0; v < tags.node_count(); ++v) {
            std::ranges::for_each(tags[v], [&](tag_id tag) { held.push_back({v, tag}); });
            count(known, v, 1);
        }
        test_values("tag", tags.names(), held, known);
    }

    KITH_DETAIL_DRIVER void add(const feature_table& features) {
        census with_rows(cover_->community_count());
        const auto columns = jagged<cell>::collect(features.column_count(), [&](const auto& put) {
            for (node_id v = 0; v < features.node_count(); ++v) {
                for (std::size_t i = 0; i < features[v].columns.size(); ++i) {
                    put(features[v].columns[i], cell{features[v].values[i], v});
                }
            }
        });
        for (node_id v = 0; v < features.node_count(); ++v) {
            count(with_rows, v, features.has_row(v) ? 1 : 0);
        }
        for (std::uint32_t c = 0; c < columns.size(); ++c) {
            census known = with_rows;
            std::vector<cell> cells;
            for (const cell one : columns[c]) {
                std::isnan(one.value) ? count(known, one.node, -1) : cells.push_back(one);
            }
            test_numbers(found_->attributes.emplace_back(
                             attribute_fit{std::string(features.column_names()[c])}),
                         cells, known, 0);
        }
    }

    /// Corrects for all the tests, and keeps the values whose p is then at most `level`.
    KITH_DETAIL_DRIVER void finish(double level) {
        for (community_id c = 0; c < values_.size(); ++c) {
            community_description& one = found_->communities[c];
            for (auto& [log_p, mark] : values_[c]) {
                mark.p = std::exp(log_p + std::log(tests_));
                one.enriched.insert(one.enriched.end(), mark.p <= level ? 1 : 0, mark);
            }
            for (mean_difference& mark : one.differences) {
                mark.p = std::min(mark.p * tests_, 1.0);
            }
        }
    }

private:
    struct cell {
        double value;
        node_id node;

        friend auto operator<=>(const cell&, const cell&) = default;
    };

    /// A sum over the members of each community, over each node's home alone, and over all nodes.
    struct census {
        buffer<double> within;
        buffer<double> at_home;
        double all = 0;

        explicit census(community_id count)
            : within(count, 0.0), at_home(std::size_t{count} + 1, 0.0) {}
    };

    void count(census& sums, node_id v, double amount) const {
        sums.all += amount;
        sums.at_home[homes_[v]] += amount;
        for (const membership& m : (*cover_)[v]) {
            sums.within[m.community] += amount;
        }
    }

    [[nodiscard]] census known_of(std::span<const tag_sets::holding> held) const {
        census known(cover_->community_count());
        std::ranges::for_each(held, [&](tag_sets::holding h) { count(known, h.node, 1); });
        return known;
    }

    /// The values and the homes of the nodes that have both.
    [[nodiscard]] std::pair<partition, partition>
    both_of(std::span<const tag_sets::holding> held) const {
        std::vector<std::uint32_t> values;
        std::vector<std::uint32_t> homes;
        for (const auto [v, value] : held) {
            if (homes_[v] != cover_->community_count()) {
                values.push_back(value);
                homes.push_back(homes_[v]);
            }
        }
        return {partition(values), partition(homes)};
    }

    [[nodiscard]] double ami_of(std::span<const tag_sets::holding> held) const {
        const auto [values, homes] = both_of(held);
        return values.node_count() == 0 ? 0 : ami(values, homes);
    }

    /// The share of the variance that lies between communities if the values get random numbers.
    [[nodiscard]] double explained_by_recoding(std::span<const tag_sets::holding> held,
                                               node_id distinct) const {
        const auto [values, homes] = both_of(held);
        const auto table = cross_tabulate(values, homes);
        double sum = -1;
        for (const auto& [row, column, nodes] : table.cells) {
            sum += static_cast<double>(nodes) / table.row_sizes[row] * nodes /
                   table.column_sizes[column];
        }
        return sum / (distinct - 1);
    }

    /// Inserts the item into a list that `key` orders, and keeps that short.
    template <class Item, class Key, class Make>
    void keep_best(std::vector<Item>& list, double place, const Key& key, const Make& make) const {
        if (const auto at = std::ranges::upper_bound(list, place, {}, key);
            std::cmp_less(at - list.begin(), most_)) {
            list.insert(at, make());
            list.resize(std::min(list.size(), most_));
        }
    }

    void test_values(const std::string& name, const node_names& values,
                     std::span<const tag_sets::holding> held, const census& known) {
        const auto holders = jagged<node_id>::collect(values.size(), [&](const auto& put) {
            std::ranges::for_each(held, [&](tag_sets::holding h) { put(h.tag, h.node); });
        });
        label_sums sums;
        buffer<node_id> communities;
        for (node_id value = 0; value < values.size(); ++value) {
            const auto all = static_cast<double>(holders[value].size());
            tests_ += all > 1 ? cover_->community_count() : 0;
            communities.clear();
            for (const node_id v : holders[value]) {
                std::ranges::for_each(
                    (*cover_)[v], [&](const membership& m) { communities.push_back(m.community); });
            }
            for (const weighed_label& one : sums.count(communities, cover_->community_count())) {
                const double size = known.within[one.label];
                if (one.votes < 2 || one.votes * known.all <= all * size) {
                    continue;
                }
                const double log_p = log_hypergeometric_tail(one.votes, size, all, known.all);
                keep_best(values_[one.label], log_p, &tested_value::first, [&] {
                    return tested_value(log_p, {name, std::string(values[value]),
                                                static_cast<node_id>(one.votes), one.votes / size,
                                                (all - one.votes) / (known.all - size), 1,
                                                std::exp(log_p)});
                });
            }
        }
    }

    /// The `known` nodes without a cell have 0. It sorts the cells. The differences are kept only
    /// if the numbers explain at least so much.
    void test_numbers(attribute_fit& fit, std::vector<cell>& cells, const census& known,
                      double least_explained) {
        std::ranges::sort(cells);
        tests_ += cover_->community_count();
        const double n = known.all;
        const double zeros = n - static_cast<double>(cells.size());
        const double unit = cells.empty() ? 0 : std::max(-cells.front().value, cells.back().value);
        double mean = 0;
        std::ranges::for_each(
            cells, [&](const cell& one) { mean += unit > 0 ? one.value / unit / n : 0; });
        if (unit == 0 || (zeros == 0 && cells.front().value == cells.back().value)) {
            return;
        }
        // Sums of the values less their mean, of the squares of those, and of the ranks. Each cell
        // adds what it has beyond a zero.
        const auto negative = static_cast<double>(
            std::ranges::count_if(cells, [](const cell& one) { return one.value < 0; }));
        const double zero = zeros > 0 ? -mean : 0;
        const double zero_rank = negative + (zeros / 2);
        census sums(cover_->community_count());
        census squares = sums;
        census ranks = sums;
        for (std::size_t first = 0, end = 0; first < cells.size(); first = end) {
            while (end < cells.size() && cells[end].value == cells[first].value) {
                ++end;
            }
            const double x = (cells[first].value / unit) - mean;
            const double rank =
                (static_cast<double>(first + end) / 2) + (cells[first].value > 0 ? zeros : 0);
            for (const cell& one : std::span(cells).subspan(first, end - first)) {
                count(sums, one.node, x - zero);
                count(squares, one.node, (x * x) - (zero * zero));
                count(ranks, one.node, rank - zero_rank);
            }
        }
        const double variation = squares.all + (n * zero * zero);
        double explained = 0;
        for (community_id c = 0; c < values_.size(); ++c) {
            const double size = known.at_home[c];
            explained +=
                size > 0 ? std::pow(sums.at_home[c] + (size * zero), 2) / size / variation : 0;
        }
        if (!(explained >= least_explained)) {
            return;
        }
        fit.explained_variance = std::min(explained, 1.0);
        for (community_id c = 0; c < values_.size(); ++c) {
            const double size = known.within[c];
            if (size == 0 || size == n) {
                continue;
            }
            const double inside = (sums.within[c] / size) + zero;
            const double outside = -inside * size / (n - size);
            const double rest =
                variation - (inside * inside * size) - (outside * outside * (n - size));
            const double d =
                (inside - outside) /
                std::sqrt(rest > 1e-12 * variation && n > 2 ? rest / (n - 2) : variation / n);
            // Ties would lower the variance, but with many of them the normal tail is too thin.
            const double z = (ranks.within[c] + (size * (zero_rank - (n / 2)))) /
                             std::sqrt(size * (n - size) * (n + 1) / 12);
            keep_best(
                found_->communities[c].differences, -std::abs(d),
                [](const mean_difference& one) { return -std::abs(one.difference); },
                [&] {
                    return mean_difference{fit.attribute, unit * (mean + inside),
                                           unit * (mean + outside), d,
                                           std::erfc(std::abs(z) / std::numbers::sqrt2)};
                });
        }
    }

    using tested_value =
        std::pair<double, enrichment>; // with its log p, as p itself may round to 0

    const cover* cover_;
    std::span<const community_id> homes_;
    std::size_t most_;
    describe_result* found_;
    std::vector<std::vector<tested_value>> values_; // by community
    double tests_ = 0;
};

} // namespace kith::detail
