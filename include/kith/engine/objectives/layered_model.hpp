// The objective of null_model.hpp with a null model for each layer or slice.
//
// Each layer has a column of masses, or two. A node lists only the columns in which it has mass, so
// the cost follows the layers that a node is in, and not how many there are.
#pragma once

#include <kith/community/partition.hpp>
#include <kith/detail/jagged.hpp>
#include <kith/detail/row_sort.hpp>
#include <kith/engine/objectives/mass_table.hpp>
#include <kith/engine/objectives/null_model.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

struct column_mass {
    std::uint32_t column;
    volume_units mass; // as a share of the column
};

KITH_DETAIL_IF_USED
class layered_model {
public:
    using sums = std::span<const column_mass>; // in rising order of columns
    static constexpr bool keeps_inner_weight = false;
    static constexpr bool has_costly_scores = true;

    /// `factors` has one for each column. If the model is `crossed`, column 2i meets 2i + 1.
    layered_model(jagged<column_mass> masses, buffer<double> factors, double total_weight,
                  bool crossed, buffer<node_id> sizes = {})
        : masses_(std::move(masses)), factors_(std::move(factors)), holders_(factors_.size(), 0),
          sizes_(std::move(sizes)), total_weight_(total_weight), twin_(crossed ? 1 : 0) {
        sizes_.resize(masses_.size(), 1);
        for (const column_mass& entry : masses_.items()) {
            ++holders_[entry.column];
        }
        double largest = 0;
        std::ranges::for_each(factors_,
                              [&](double f) { largest = std::max(largest, std::abs(f)); });
        unit_ = largest > 0 ? std::ldexp(1, std::ilogb(largest)) : 1;
        std::ranges::for_each(factors_, [&](double& factor) { factor /= unit_; });
    }

    [[nodiscard]] double total_weight() const { return total_weight_; }
    [[nodiscard]] std::size_t column_count() const { return factors_.size(); }

    [[nodiscard]] double usual_resolution() const {
        double sum = 0;
        std::ranges::for_each(factors_, [&](double factor) { sum += std::max(factor, 0.0); });
        return 1 / std::max(sum, small_share) / unit_;
    }

    /// As in null_model, for a column of mean size.
    [[nodiscard]] bool allows_first_labels(double resolution) const {
        constexpr double few_nodes = 10;
        return static_cast<double>(masses_.items().size()) * small_share * usual_resolution() >
               few_nodes * resolution * static_cast<double>(factors_.size());
    }

    [[nodiscard]] sums of(node_id v) const { return masses_[v]; }

    /// The sum over a's columns of factor * a's share * share_in(the column that it meets).
    template <class Share>
    [[nodiscard]] KITH_DETAIL_INLINE double expected(sums a, const Share& share_in) const {
        double sum = 0;
        for (const auto [column, mass] : a) {
            sum += factors_[column] * as_share(mass) * share_in(column ^ twin_);
        }
        return sum;
    }

    [[nodiscard]] KITH_DETAIL_INLINE double expected(sums a, sums b) const {
        return expected(a, [b](std::uint32_t column) {
            const column_mass* found = place_in(b, column);
            return found != b.data() + b.size() && found->column == column ? as_share(found->mass)
                                                                           : 0;
        });
    }

    /// The first entry that is not of an earlier column.
    static const column_mass* place_in(sums entries, std::uint32_t column) {
        return std::partition_point(entries.data(), entries.data() + entries.size(),
                                    [column](const column_mass& e) { return e.column < column; });
    }

    /// What a weight of 1 is charged for each unit that is expected.
    [[nodiscard]] double price(double resolution) const {
        return std::min(resolution * unit_ * total_weight_, highest);
    }

    [[nodiscard]] double gain(sums a, sums b, double link, double resolution) const {
        return link - (price(resolution) * expected(a, b));
    }

    [[nodiscard]] KITH_DETAIL_OUT_OF_LINE layered_model coarsened(const graph_view& /*coarse*/,
                                                                  const jagged<node_id>& members,
                                                                  thread_team& /*team*/) const {
        jagged<column_mass> masses;
        buffer<node_id> sizes(members.size(), 0);
        buffer<volume_units> by_column(factors_.size(), 0);
        buffer<std::uint32_t> met;
        for (std::size_t group = 0; group < members.size(); ++group) {
            for (const node_id v : members[group]) {
                sizes[group] += sizes_[v];
                for (const auto [column, mass] : masses_[v]) {
                    if (std::exchange(by_column[column], by_column[column] + mass) == 0) {
                        met.push_back(column);
                    }
                }
            }
            std::sort(met.begin(), met.end());
            for (const std::uint32_t column : met) {
                masses.push({column, std::exchange(by_column[column], 0)});
            }
            masses.end_row();
            met.clear();
        }
        layered_model coarse(std::move(masses), factors_, total_weight_, twin_ != 0,
                             std::move(sizes));
        coarse.unit_ *= unit_;
        return coarse;
    }

    /// The objective over m, but for a constant.
    [[nodiscard]] double total(const graph_view& g, const partition& p, double cut,
                               double resolution, thread_team& team) const {
        const layered_model communities =
            coarsened(g, group_by_label(p.labels(), p.community_count(), team), team);
        const double by_chance = parallel_sum(team, p.community_count(), [&](node_id c) {
            return expected(communities.of(c), communities.of(c));
        });
        return 1 - (2 * (cut / total_weight_)) - (resolution * unit_ * by_chance);
    }

    class community_state;

private:
    static constexpr double highest = std::numeric_limits<double>::max() / 4;

    jagged<column_mass> masses_; // none is 0
    buffer<double> factors_;
    /// The factors are in this unit. Under CPM they are huge where weights and the resolution are
    /// tiny, and the product of those two alone would vanish.
    double unit_ = 1;
    buffer<node_id> holders_; // by column
    buffer<node_id> sizes_;   // how many of the first level's nodes each stands for
    double total_weight_;
    std::uint32_t twin_;
};

template <class IfUsed>
class layered_model<IfUsed>::community_state {
public:
    struct node_gains {
        const layered_model* nodes;
        sums own;
        double price; // in votes
        double most_reward;
        static constexpr double worth = 1;

        [[nodiscard]] double bonus() const { return most_reward; }
    };

    community_state(const layered_model& nodes, const assignment& given, thread_team& team)
        : resolution_(given.resolution), columns_(nodes.column_count()),
          sizes_(filled(team, given.room, node_id{0})) {
        before_sweep(nodes, team);
        parallel_for(team, static_cast<node_id>(given.labels.size()),
                     [&](node_id v) { add(nodes, v, given.labels[v], 1); });
    }

    void before_sweep(const layered_model& nodes, thread_team& team) {
        parallel_ranges(team, columns_.size(), divide_up(columns_.size() + 1, 64),
                        [&](std::size_t column, std::size_t end, unsigned) {
                            for (; column < end; ++column) {
                                columns_[column].make_room(nodes.holders_[column], sizes_.size());
                            }
                        });
    }

    [[nodiscard]] KITH_DETAIL_INLINE node_gains gains_of(const layered_model& nodes, node_id v,
                                                         double /*own_votes*/,
                                                         double units_a_weight) const {
        const double price = std::min(nodes.price(resolution_) * units_a_weight, highest);
        const double reward = -nodes.expected(nodes.of(v), [&](std::uint32_t column) {
            return nodes.factors_[column] < 0 ? 1.0 : 0.0;
        });
        return {&nodes, nodes.of(v), price, std::min(price * reward, highest)};
    }

    [[nodiscard]] KITH_DETAIL_INLINE double stay(const node_gains& b, node_id label,
                                                 double votes) const {
        return votes - charge(b, expected(b, label) - b.nodes->expected(b.own, b.own));
    }

    [[nodiscard]] KITH_DETAIL_INLINE double join(const node_gains& b, node_id label,
                                                 double votes) const {
        return votes - charge(b, expected(b, label));
    }

    [[nodiscard]] bool is_empty(node_id label) const { return sizes_[label] == 0; }

    void prefetch_labels(node_id a, node_id b) const {
        prefetch(&sizes_[a]);
        prefetch(&sizes_[b]);
    }

    void move(const layered_model& nodes, node_id v, node_id from, node_id to, double /*lost*/,
              double /*gained*/) {
        add(nodes, v, from, -1);
        add(nodes, v, to, 1);
    }

private:
    [[nodiscard]] KITH_DETAIL_INLINE double expected(const node_gains& b, node_id label) const {
        return b.nodes->expected(
            b.own, [&](std::uint32_t column) { return as_share(columns_[column][label]); });
    }

    static double charge(const node_gains& b, double expected) {
        return std::clamp(b.price * expected, -highest, highest);
    }

    void add(const layered_model& nodes, node_id v, node_id label, int sign) {
        add_relaxed(sizes_[label], static_cast<node_id>(sign) * nodes.sizes_[v]);
        for (const auto [column, mass] : nodes.of(v)) {
            columns_[column].add(label, sign * mass);
        }
    }

    double resolution_;
    std::vector<mass_table> columns_;
    buffer<node_id> sizes_;
};

} // namespace kith::detail
