// The heaviest matching of a sparse bipartite graph, by the Hungarian method with shortest paths.
#pragma once

#include <kith/detail/jagged.hpp>
#include <kith/types.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <queue>
#include <tuple>
#include <utility>
#include <vector>

namespace kith::detail {

struct match_option {
    std::uint32_t column;
    std::int64_t weight;
};

class matcher {
public:
    /// Row r of `options` lists the columns that r may take.
    matcher(const jagged<match_option>& options, std::size_t columns)
        : options_(&options), columns_(columns), column_of_(options.size(), none),
          row_price_(options.size()), states_(columns + options.size()) {}

    /// Each row's column, or kith::none.
    std::vector<std::uint32_t> solve() {
        for (std::uint32_t row = 0; row < column_of_.size(); ++row) {
            augment(row);
        }
        for (std::uint32_t& column : column_of_) {
            column = column < columns_ ? column : none;
        }
        return column_of_;
    }

private:
    static constexpr std::int64_t unreached = std::numeric_limits<std::int64_t>::max();

    struct column_state {
        std::int64_t price = 0;
        std::int64_t distance = unreached;
        std::uint32_t owner = none;
        std::uint32_t reached_from = none;
    };

    // Each row also has a private column of weight 0, which stands for staying unmatched.
    void relax(std::uint32_t row, std::int64_t distance) {
        const auto offer = [&](std::size_t column, std::int64_t weight) {
            column_state& c = states_[column];
            if (const std::int64_t through = distance - weight - row_price_[row] - c.price;
                through < c.distance) {
                if (c.distance == unreached) {
                    touched_.push_back(column);
                }
                c.distance = through;
                c.reached_from = row;
                queue_.emplace(through, c.owner != none, column); // a free column ends the search
            }
        };
        for (const match_option& option : (*options_)[row]) {
            offer(option.column, option.weight);
        }
        offer(columns_ + row, 0);
    }

    std::size_t nearest_free_column() {
        for (;;) {
            const auto [distance, owned, column] = queue_.top();
            queue_.pop();
            if (distance == states_[column].distance) {
                if (!owned) {
                    return column;
                }
                relax(states_[column].owner, distance);
            }
        }
    }

    void augment(std::uint32_t start) {
        queue_ = {};
        relax(start, 0);
        std::size_t column = nearest_free_column();
        const std::int64_t length = states_[column].distance;
        row_price_[start] += length;
        for (const std::size_t touched : std::exchange(touched_, {})) {
            column_state& c = states_[touched];
            if (const std::int64_t distance = std::exchange(c.distance, unreached);
                distance < length) {
                c.price -= length - distance;
                row_price_[c.owner] += length - distance;
            }
        }
        while (column != none) {
            const std::uint32_t row = states_[column].reached_from;
            states_[column].owner = row;
            column = std::exchange(column_of_[row], static_cast<std::uint32_t>(column));
        }
    }

    using candidate = std::tuple<std::int64_t, bool, std::size_t>;

    const jagged<match_option>* options_;
    std::size_t columns_;
    std::vector<std::uint32_t> column_of_;
    std::vector<std::int64_t> row_price_;
    std::vector<column_state> states_;
    std::vector<std::size_t> touched_;
    std::priority_queue<candidate, std::vector<candidate>, std::greater<>> queue_;
};

} // namespace kith::detail
