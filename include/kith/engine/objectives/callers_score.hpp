// An objective of the caller's: the sum, over the communities, of any function of their sums.
#pragma once

#include <kith/community/partition.hpp>
#include <kith/detail/jagged.hpp>
#include <kith/engine/objectives/assignment.hpp>
#include <kith/engine/objectives/community_sums.hpp>
#include <kith/graph/access/distributed_rows.hpp>
#include <kith/metrics/terms/flow.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace kith::detail {

KITH_DETAIL_IF_USED
class callers_score {
    /// Weights are in a unit that is a power of two, so that whole ones stay whole.
    struct units {
        std::int64_t size;
        std::int64_t volume;
        std::int64_t cut;
    };

    struct scale {
        community_scorer scorer;
        double total_weight;
        double mean_weight; // of an edge
        double unit;
        double slope; // about what the score gains when a weight of 1 comes to lie inside
    };

public:
    struct sums {
        double size;
        double volume;
        double cut;
    };

    static constexpr bool keeps_inner_weight = true;
    static constexpr bool has_costly_scores = true;

    callers_score(const graph_view& g, community_scorer scorer, thread_team& team) {
        constexpr int least_exponent = -900;
        constexpr int bits = 60;
        const auto degrees = tabulate_rows(g, team, [&](node_id v) { return volume_of(g, v); });
        const double total = sum_of(degrees, team);
        const int exponent = total > 0 ? std::max(std::ilogb(total), least_exponent) : 0;
        scale_ = {scorer, total, total / std::max(static_cast<double>(link_total(g, team)), 1.0),
                  std::ldexp(1.0, exponent - bits), 1};
        scale_.slope = slope_in(g.nodes);
        nodes_ = tabulate(team, g.nodes, [&](node_id v) { return units{1, whole(degrees[v]), 0}; });
        find_cuts(g, team);
    }

    [[nodiscard]] double total_weight() const { return scale_.total_weight; }
    static double usual_resolution() { return 1; }

    /// First labels ignore the score. So a few usual nodes that are linked as a tree must gain
    /// nearly all that their links can, as under modularity on a large graph.
    [[nodiscard]] bool allows_first_labels(double /*resolution*/) const {
        constexpr double few = 10;
        constexpr double nearly = 0.05;
        const double degree = scale_.total_weight / static_cast<double>(nodes_.size());
        const double inside = std::min(scale_.mean_weight, degree / 2) * (few - 1);
        const double gain = tried({few, few * degree, (few * degree) - (2 * inside)}) -
                            (few * tried({1, degree, degree}));
        return std::abs((gain / scale_.slope) - inside) < nearly * inside;
    }

    [[nodiscard]] sums of(node_id v) const { return as_sums(nodes_[v]); }

    static sums joined(const sums& a, const sums& b, double link) {
        return {a.size + b.size, a.volume + b.volume, a.cut + b.cut - (2 * link)};
    }

    static sums parted(const sums& all, const sums& part, double link) {
        return joined(all, {-part.size, -part.volume, -part.cut}, -link);
    }

    [[nodiscard]] double gain(const sums& a, const sums& b, double link,
                              double /*resolution*/) const {
        return (score(joined(a, b, link)) - score(a) - score(b)) / scale_.slope;
    }

    [[nodiscard]] callers_score coarsened(const graph_view& coarse, const jagged<node_id>& members,
                                          thread_team& team) const {
        callers_score groups(scale_);
        groups.nodes_ = tabulate(team, members.size(), [&](node_id group) {
            units sum{0, 0, 0};
            for (const node_id v : members[group]) {
                sum = {sum.size + nodes_[v].size, sum.volume + nodes_[v].volume, 0};
            }
            return sum;
        });
        groups.find_cuts(coarse, team);
        return groups;
    }

    [[nodiscard]] double total(const graph_view& g, const partition& p, double /*cut*/,
                               double resolution, thread_team& team) const {
        const community_id count = p.community_count();
        const community_state all(*this, {&g, p.labels(), count, count, resolution}, team);
        return parallel_sum(team, count, [&](node_id c) { return score(all.of(c)); }) /
               of_a_total();
    }

    /// The caller's score for a total of 1.
    [[nodiscard]] double of_a_total() const {
        const double full = scale_.slope * scale_.total_weight / 2;
        return std::isnormal(full) ? full : 1;
    }

    class community_state;

private:
    explicit callers_score(const scale& same) : scale_(same) {}

    [[nodiscard]] std::int64_t whole(double weight) const {
        return static_cast<std::int64_t>(std::min(weight, scale_.total_weight) / scale_.unit);
    }

    [[nodiscard]] KITH_DETAIL_INLINE sums as_sums(const units& u) const {
        return {static_cast<double>(u.size), static_cast<double>(u.volume) * scale_.unit,
                static_cast<double>(u.cut) * scale_.unit};
    }

    /// Rounding must not hand the caller a weight below 0.
    [[nodiscard]] KITH_DETAIL_INLINE static community_sums shown(const sums& c) {
        const double volume = std::max(c.volume, 0.0);
        const double cut = std::min(std::max(c.cut, 0.0), volume);
        return {c.size, volume, (volume - cut) / 2, cut};
    }

    /// For a made-up community too, for which any answer will do.
    [[nodiscard]] KITH_DETAIL_INLINE double tried(const sums& c) const {
        double value = 0;
        scale_.scorer(shown(c), value);
        return value;
    }

    [[nodiscard]] KITH_DETAIL_INLINE double score(const sums& c) const {
        const double value = c.size > 0 ? tried(c) : 0;
        if (!std::isfinite(value)) {
            refuse(shown(c), value);
        }
        return value;
    }

    [[noreturn]] KITH_DETAIL_COLD static void refuse(const community_sums& c, double value) {
        throw argument_error(message("the score is ", std::isnan(value) ? "NaN" : "infinite",
                                     " for a community of size ", c.size, ", volume ", c.volume,
                                     ", inner weight ", c.inner_weight, " and cut weight ",
                                     c.cut_weight));
    }

    /// The search needs to know which gains are small. So the score is tried on a community of
    /// middling size, with a quarter and with three quarters of its volume inside.
    [[nodiscard]] double slope_in(node_id n) const {
        if (scale_.total_weight == 0) {
            return 1;
        }
        const double size = std::ceil(std::sqrt(n));
        const double volume = scale_.total_weight / n * size;
        const double loose = tried({size, volume, 3 * volume / 4});
        const double tight = tried({size, volume, volume / 4});
        const double slope = std::abs(tight != loose ? tight - loose : tight) / (volume / 4);
        return std::isnormal(slope) ? slope : 1;
    }

    void find_cuts(const graph_view& g, thread_team& team) {
        parallel_for(team, g.nodes,
                     [&](node_id v) { nodes_[v].cut = whole(link_weight_of(g, v)); });
    }

    scale scale_{};
    buffer<units> nodes_;
};

template <class IfUsed>
class callers_score<IfUsed>::community_state {
public:
    struct node_gains {
        sums own;
        double alone; // its score
        double weight_a_vote;
        double votes_a_score;
        double most_above_votes;
        static constexpr double worth = 1;

        [[nodiscard]] double bonus() const { return most_above_votes; }
    };

    /// Where first labels would do, a rough state takes it that no label scores above its votes.
    community_state(const callers_score& nodes, const assignment& given, thread_team& team)
        : scores_(nodes.scale_),
          bonus_(given.rough && nodes.allows_first_labels(1) ? 0 : unbounded),
          labels_(filled(team, given.room, units{0, 0, 0})) {
        const buffer<double> leaving = weights_leaving(*given.graph, given.labels, team);
        for (node_id v = 0; v < leaving.size(); ++v) {
            units& label = labels_[given.labels[v]];
            label = {label.size + nodes.nodes_[v].size, label.volume + nodes.nodes_[v].volume,
                     label.cut + nodes.whole(leaving[v])};
        }
    }

    [[nodiscard]] KITH_DETAIL_INLINE sums of(node_id label) const {
        return scores_.as_sums(labels_[label]);
    }

    [[nodiscard]] KITH_DETAIL_INLINE node_gains gains_of(const callers_score& nodes, node_id v,
                                                         double /*own_votes*/,
                                                         double units_a_weight) const {
        const sums own = nodes.of(v);
        return {own, scores_.score(own), 1 / units_a_weight, units_a_weight / nodes.scale_.slope,
                bonus_};
    }

    [[nodiscard]] KITH_DETAIL_INLINE double stay(const node_gains& b, node_id label,
                                                 double votes) const {
        const sums all = of(label);
        return added(b, all, parted(all, b.own, votes * b.weight_a_vote));
    }

    [[nodiscard]] KITH_DETAIL_INLINE double join(const node_gains& b, node_id label,
                                                 double votes) const {
        const sums others = of(label);
        return added(b, joined(others, b.own, votes * b.weight_a_vote), others);
    }

    [[nodiscard]] bool is_empty(node_id label) const { return labels_[label].size == 0; }

    void prefetch_labels(node_id a, node_id b) const {
        prefetch(&labels_[a]);
        prefetch(&labels_[b]);
    }

    void move(const callers_score& nodes, node_id v, node_id from, node_id to, double lost,
              double gained) {
        const units own = nodes.nodes_[v];
        add(from, {-own.size, -own.volume, (2 * nodes.whole(lost)) - own.cut});
        add(to, {own.size, own.volume, own.cut - (2 * nodes.whole(gained))});
    }

private:
    [[nodiscard]] KITH_DETAIL_INLINE double added(const node_gains& b, const sums& with,
                                                  const sums& without) const {
        return (scores_.score(with) - scores_.score(without) - b.alone) * b.votes_a_score;
    }

    void add(node_id label, const units& change) {
        add_relaxed(labels_[label].size, change.size);
        add_relaxed(labels_[label].volume, change.volume);
        add_relaxed(labels_[label].cut, change.cut);
    }

    callers_score scores_; // without nodes
    double bonus_;
    buffer<units> labels_;
};

} // namespace kith::detail
