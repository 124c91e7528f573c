// The nodes' attributes, which are their tags and features, as one matrix in which units no longer
// matter.
//
// A tag weighs more the fewer nodes hold it (tf-idf), and so does a feature that is mostly zero,
// such as a word's count. That part of each row gets length 1. Any other feature is counted in
// standard deviations from its mean, and all of those together get a length of about 1.
#pragma once

#include <kith/engine/numeric/tall_table.hpp>
#include <kith/graph/derived/feature_columns.hpp>
#include <kith/graph/tag_sets.hpp>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace kith::detail {

KITH_DETAIL_IF_USED
class attribute_matrix {
public:
    /// Either may be null. The other has a row for each of the n nodes.
    KITH_DETAIL_DRIVER attribute_matrix(node_id n, const tag_sets* tags,
                                        const feature_table* features) {
        if (tags != nullptr) {
            weigh(*tags);
        }
        if (features != nullptr) {
            weigh(*features);
        }
        std::vector<std::pair<std::uint32_t, double>> sparse;
        for (node_id v = 0; v < n; ++v) {
            sparse.clear();
            for (const tag_id t : tags != nullptr ? (*tags)[v] : std::span<const tag_id>()) {
                sparse.emplace_back(tags_[t].column, tags_[t].factor);
            }
            if (features != nullptr && features->has_row(v)) {
                add_features((*features)[v], sparse);
            }
            std::erase_if(sparse, [](const auto& cell) { return cell.first == none; });
            double squares = 0;
            for (const auto& [column, value] : sparse) {
                squares += value * value;
            }
            for (const auto& [column, value] : sparse) {
                rows_.push({column, static_cast<float>(value / std::sqrt(squares + tiny))});
            }
            rows_.end_row();
        }
    }

    /// A node of which nothing of use is known has an empty row.
    [[nodiscard]] const sparse_matrix& rows() const { return rows_; }
    [[nodiscard]] std::uint32_t column_count() const { return columns_; }

private:
    static constexpr double tiny = 1e-300;

    /// A value x becomes (x / unit - mean) * factor. The unit keeps sums from overflowing.
    struct scaling {
        std::uint32_t column = none; // if it is of no use
        bool dense = false;
        double unit = 1;
        double mean = 0;
        double factor = 0;
    };

    /// What one node holds links it to no other, and what all hold sets none apart.
    scaling by_rarity(node_id holders, node_id among) {
        return holders < 2 || holders == among
                   ? scaling()
                   : scaling{.column = columns_++, .factor = std::log(1.0 * among / holders)};
    }

    void weigh(const tag_sets& tags) {
        std::vector<node_id> holders(tags.tag_count());
        node_id tagged = 0;
        for (node_id v = 0; v < tags.node_count(); ++v) {
            tagged += static_cast<node_id>(!tags[v].empty());
            std::ranges::for_each(tags[v], [&](tag_id t) { ++holders[t]; });
        }
        std::ranges::for_each(holders, [&](node_id n) { tags_.push_back(by_rarity(n, tagged)); });
    }

    void weigh(const feature_table& features) {
        const std::vector<feature_column> columns = columns_of(features);
        for (const feature_column& c : columns) {
            const bool dense = !c.is_constant() && c.non_zero > c.rows / 2;
            dense_.insert(dense_.end(), dense ? 1 : 0,
                          static_cast<std::uint32_t>(features_.size()));
            features_.push_back(dense             ? scaling{columns_++, true}
                                : c.is_constant() ? scaling()
                                                  : by_rarity(c.non_zero, c.rows));
            features_.back().unit = std::max(-c.least, c.most);
        }
        for_each_cell(features, [&](std::uint32_t c, double x) {
            scaling& s = features_[c];
            s.mean += s.dense && !std::isnan(x) ? x / s.unit / columns[c].rows : 0;
        });
        std::vector<double> squares(columns.size());
        for_each_cell(features, [&](std::uint32_t c, double x) {
            const double gap = std::isnan(x) ? 0 : (x / features_[c].unit) - features_[c].mean;
            squares[c] += gap * gap;
        });
        for (std::size_t c = 0; c < columns.size(); ++c) {
            scaling& s = features_[c];
            const double zeros = (columns[c].rows - columns[c].non_zero) * s.mean * s.mean;
            s.factor = s.dense ? std::sqrt(columns[c].rows / (squares[c] + zeros + tiny))
                               : s.factor * std::sqrt(columns[c].non_zero / (squares[c] + tiny));
        }
    }

    /// The dense ones go straight into the row.
    void add_features(feature_table::row cells,
                      std::vector<std::pair<std::uint32_t, double>>& sparse) {
        constexpr double farthest = 5; // deviations, so that no outlier drowns the rest
        std::size_t i = 0;
        for (const std::uint32_t c : dense_) {
            while (i < cells.columns.size() && cells.columns[i] < c) {
                ++i;
            }
            const double x =
                i < cells.columns.size() && cells.columns[i] == c ? cells.values[i] : 0;
            if (const scaling& s = features_[c]; !std::isnan(x)) {
                const double z =
                    std::clamp(((x / s.unit) - s.mean) * s.factor, -farthest, farthest);
                rows_.push({s.column, static_cast<float>(z / std::sqrt(dense_.size()))});
            }
        }
        for (i = 0; i < cells.columns.size(); ++i) {
            if (const scaling& s = features_[cells.columns[i]];
                !s.dense && !std::isnan(cells.values[i])) {
                sparse.emplace_back(s.column, cells.values[i] / s.unit * s.factor);
            }
        }
    }

    std::vector<scaling> tags_;
    std::vector<scaling> features_;
    std::vector<std::uint32_t> dense_; // places among the features
    std::uint32_t columns_ = 0;
    sparse_matrix rows_;
};

} // namespace kith::detail
