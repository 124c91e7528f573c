// The map equation of metrics/codelength.hpp. Its total is the share of the bits that a partition
// saves against one community. It has no resolution.
//
// A community keeps its members' visits and surplus, which add up, and the flow across its border,
// which does not: a link between two sets of nodes is no longer border once they join.
#pragma once

#include <kith/community/partition.hpp>
#include <kith/detail/jagged.hpp>
#include <kith/detail/x_log_x.hpp>
#include <kith/engine/objectives/assignment.hpp>
#include <kith/engine/volumes.hpp>
#include <kith/metrics/terms/flow.hpp>

#include <algorithm>
#include <array>
#include <numbers>
#include <utility>

namespace kith::detail {

KITH_DETAIL_IF_USED
class map_objective {
    template <class Number>
    struct flows {
        Number visits;
        Number surplus;
        Number border; // entries and exits together
    };
    using units = flows<volume_units>;

public:
    using sums = flows<double>;
    static constexpr bool keeps_inner_weight = true;
    static constexpr bool has_costly_scores = true;

    map_objective(const graph_view& edges, const walk_flow& flow, thread_team& team)
        : nodes_(tabulate(team, edges.nodes,
                          [&](node_id v) {
                              return units{in_units(flow.visits[v], 1),
                                           in_units(flow.surplus[v], 1), 0};
                          })),
          whole_(flow.whole),
          bits_as_one_(std::max(
              -parallel_sum(team, edges.nodes, [&](node_id v) { return x_log_x(flow.visits[v]); }),
              1.0)) {
        find_borders(edges, team);
    }

    [[nodiscard]] double total_weight() const { return 2 * whole_; }
    static double usual_resolution() { return 1; }
    static bool allows_first_labels(double /*resolution*/) { return false; }

    [[nodiscard]] sums of(node_id v) const { return as_shares(nodes_[v]); }

    [[nodiscard]] sums joined(const sums& a, const sums& b, double link) const {
        return {a.visits + b.visits, a.surplus + b.surplus,
                a.border + b.border - (2 * (link / whole_))};
    }

    [[nodiscard]] sums parted(const sums& whole, const sums& part, double link) const {
        return joined(whole, {-part.visits, -part.surplus, -part.border}, -link);
    }

    /// While the level's other nodes are alone.
    [[nodiscard]] double gain(const sums& a, const sums& b, double link,
                              double /*resolution*/) const {
        return (bits_of(a, entries_) - bits_added(b, a, link / whole_, entries_)) / bits_as_one_ *
               whole_;
    }

    [[nodiscard]] map_objective coarsened(const graph_view& coarse, const jagged<node_id>& members,
                                          thread_team& team) const {
        map_objective groups(whole_, bits_as_one_);
        groups.nodes_ = tabulate(team, members.size(), [&](node_id group) {
            units sum{0, 0, 0};
            for (const node_id v : members[group]) {
                sum = {sum.visits + nodes_[v].visits, sum.surplus + nodes_[v].surplus, 0};
            }
            return sum;
        });
        groups.find_borders(coarse, team);
        return groups;
    }

    [[nodiscard]] double total(const graph_view& g, const partition& p, double /*cut*/,
                               double resolution, thread_team& team) const {
        const community_id count = p.community_count();
        const community_state all(*this, {&g, p.labels(), count, count, resolution}, team);
        const double bits =
            parallel_sum(team, count, [&](node_id c) { return bits_of(all.of(c), 0); });
        return -(bits + x_log_x(all.entries())) / bits_as_one_;
    }

    class community_state;

private:
    map_objective(double whole, double bits_as_one) : whole_(whole), bits_as_one_(bits_as_one) {}

    static sums as_shares(const units& u) {
        return {as_share(u.visits), as_share(u.surplus), as_share(u.border)};
    }

    /// The terms of one community, and that of all entries.
    KITH_DETAIL_INLINE static double bits_of(const sums& c, double entries) {
        const double exits = (c.border - c.surplus) / 2;
        std::array<double, 4> terms{exits + c.visits, exits, c.border - exits, entries};
        x_log_x(terms);
        return (terms[0] - terms[1]) + (terms[3] - terms[2]);
    }

    /// The same for c with a node in it, less c's terms alone. `entries` are those before.
    KITH_DETAIL_INLINE static double bits_added(const sums& c, const sums& node, double link,
                                                double entries) {
        const sums both{c.visits + node.visits, c.surplus + node.surplus,
                        c.border + node.border - (2 * link)};
        return bits_of(both, entries - link) - bits_of(c, 0);
    }

    void find_borders(const graph_view& g, thread_team& team) {
        entries_ = parallel_sum(team, g.nodes, [&](node_id v) {
            const double weight = link_weight_of(g, v);
            nodes_[v].border = in_units(weight, whole_);
            return weight / whole_ / 2;
        });
    }

    buffer<units> nodes_;
    double whole_;
    double bits_as_one_;
    double entries_ = 0; // while every node is alone
};

template <class IfUsed>
class map_objective<IfUsed>::community_state {
public:
    struct node_gains {
        units own;
        double entries;    // of all communities, if the node were alone
        double bits_alone; // its terms and theirs then
        double flow_a_vote;
        double votes_a_bit;
        double worth;

        static double bonus() { return 0; }
    };

    community_state(const map_objective& nodes, const assignment& given, thread_team& team)
        : labels_(filled(team, given.room, units{0, 0, 0})) {
        const buffer<double> leaving = weights_leaving(*given.graph, given.labels, team);
        for (node_id v = 0; v < leaving.size(); ++v) {
            units& label = labels_[given.labels[v]];
            const volume_units border = in_units(leaving[v], nodes.whole_);
            label = {label.visits + nodes.nodes_[v].visits, label.surplus + nodes.nodes_[v].surplus,
                     label.border + border};
            borders_ += border;
        }
    }

    [[nodiscard]] sums of(node_id label) const { return as_shares(labels_[label]); }
    [[nodiscard]] double entries() const { return as_share(borders_) / 2; }

    /// Flow saves the most bits where it joins the node to a leaf: log2 of all entries over the
    /// node's, and closing_bits. Scores are in that unit, so that none exceeds its votes, and the
    /// many labels with few votes need not be looked at.
    [[nodiscard]] KITH_DETAIL_INLINE node_gains gains_of(const map_objective& nodes, node_id v,
                                                         double own_votes,
                                                         double units_a_weight) const {
        const double votes_a_flow = std::clamp(units_a_weight * nodes.whole_, 1e-300, 1e300);
        const double alone = entries() + (own_votes / votes_a_flow);
        const sums own = nodes.of(v);
        const double ratio = std::clamp(2 * alone / std::max(own.border, 0x1p-61), 1.0, 0x1p61);
        const double most_bits = (x_log_x(ratio) / ratio) + closing_bits;
        return {nodes.nodes_[v],          alone,
                bits_of(own, alone),      1 / votes_a_flow,
                votes_a_flow / most_bits, most_bits / nodes.bits_as_one_};
    }

    [[nodiscard]] KITH_DETAIL_INLINE double stay(const node_gains& b, node_id label,
                                                 double votes) const {
        const units& c = labels_[label];
        const sums rest{as_share(c.visits - b.own.visits), as_share(c.surplus - b.own.surplus),
                        as_share(c.border) - as_share(b.own.border) + (2 * votes * b.flow_a_vote)};
        return score(b, rest, votes);
    }

    [[nodiscard]] KITH_DETAIL_INLINE double join(const node_gains& b, node_id label,
                                                 double votes) const {
        return score(b, of(label), votes);
    }

    /// A border may be left with a rounding error, but the other sums are exact.
    [[nodiscard]] bool is_empty(node_id label) const {
        return labels_[label].visits == 0 && labels_[label].surplus == 0;
    }

    void prefetch_labels(node_id a, node_id b) const {
        prefetch(&labels_[a]);
        prefetch(&labels_[b]);
    }

    void move(const map_objective& nodes, node_id v, node_id from, node_id to, double lost,
              double gained) {
        const units own = nodes.nodes_[v];
        const volume_units opened = 2 * in_units(std::min(lost, nodes.whole_), nodes.whole_);
        const volume_units closed = 2 * in_units(std::min(gained, nodes.whole_), nodes.whole_);
        add(from, {-own.visits, -own.surplus, opened - own.border});
        add(to, {own.visits, own.surplus, own.border - closed});
        add_relaxed(borders_, opened - closed);
    }

private:
    static constexpr double closing_bits = 1 + std::numbers::log2e;

    KITH_DETAIL_INLINE static double score(const node_gains& b, const sums& c, double votes) {
        return (b.bits_alone - bits_added(c, as_shares(b.own), votes * b.flow_a_vote, b.entries)) *
               b.votes_a_bit;
    }

    void add(node_id label, const units& change) {
        add_relaxed(labels_[label].visits, change.visits);
        add_relaxed(labels_[label].border, change.border);
        if (change.surplus != 0) {
            add_relaxed(labels_[label].surplus, change.surplus);
        }
    }

    buffer<units> labels_;
    volume_units borders_ = 0;
};

} // namespace kith::detail
