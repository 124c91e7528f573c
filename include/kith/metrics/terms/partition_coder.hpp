// The terms of description_length.hpp, for many partitions of one graph.
#pragma once

#include <kith/analysis/steps/pieces.hpp>
#include <kith/detail/combinatorics.hpp>
#include <kith/detail/tolerance.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <vector>

namespace kith::detail {

inline constexpr double least_evidence = 3; // in nats: odds of 20 to 1

/// Small components say nothing of how the rest is grouped, and are not coded.
KITH_DETAIL_IF_USED
struct coded_components {
    partition components;
    std::vector<bool> counted; // by component

    KITH_DETAIL_COLD coded_components(const graph_view& g, thread_team& team)
        : components(connected_communities(g, filled(team, g.nodes, node_id{0}), team)) {
        constexpr node_id small_component = 30;
        const std::vector<node_id> sizes = components.sizes();
        const node_id least =
            std::clamp(sizes.empty() ? 0 : std::ranges::max(sizes) / 10, 1U, small_component);
        for (const node_id size : sizes) {
            counted.push_back(size > least);
        }
    }

    [[nodiscard]] bool counts(node_id v) const { return counted[components[v]]; }
};

KITH_DETAIL_IF_USED
class partition_coder {
public:
    partition_coder(const graph_view& g, thread_team& team)
        : partition_coder(g, coded_components<if_used>(g, team), team) {}

    KITH_DETAIL_COLD partition_coder(const graph_view& g, coded_components<if_used> parts,
                                     thread_team& team)
        : graph_(g), team_(&team), n_(kith::node_count(g)), parts_(std::move(parts)), ends_(n_) {
        if (kith::is_weighted(g)) {
            scale_weights();
        }
        parallel_for(team, n_, [&](node_id v) {
            ends_[v] = sum_links(v, [](node_id, double count) { return count; });
        });
        length_as_one_ =
            log_pairings(parallel_sum(team, n_, [&](node_id v) { return ends_[v]; }) / 2);
    }

    [[nodiscard]] const partition& components() const { return parts_.components; }
    [[nodiscard]] bool counts(node_id v) const { return parts_.counts(v); }

    [[nodiscard]] double length_as_one() const { return length_as_one_; }

    /// The number of edges that a weight stands for.
    [[nodiscard]] double count_of(double weight) const {
        return kith::is_weighted(graph_) ? std::min(capped(weight) * count_a_typical_, 1.0) : 1;
    }

    /// The nodes of one community, and their ends of edges.
    struct group {
        double size = 0;
        double inner_ends = 0;
        double outer_ends = 0;

        void add(const group& other) {
            size += other.size;
            inner_ends += other.inner_ends;
            outer_ends += other.outer_ends;
        }
    };

    [[nodiscard]] group alone(node_id v) const { return {counts(v) ? 1.0 : 0.0, 0, ends_[v]}; }

    [[nodiscard]] KITH_DETAIL_OUT_OF_LINE buffer<group> groups_of(const partition& p) const {
        const auto inner = tabulate(*team_, n_, [&](node_id v) {
            return sum_links(v, [&, own = p[v]](node_id u, double count) {
                return count * static_cast<double>(p[u] == own);
            });
        });
        buffer<group> groups(p.community_count());
        for (node_id v = 0; v < n_; ++v) {
            groups[p[v]].add({alone(v).size, inner[v], std::max(ends_[v] - inner[v], 0.0)});
        }
        return groups;
    }

    [[nodiscard]] double length(buffer<group> groups) const {
        groups.keep_if([](const group& r) { return r.size != 0; });
        return groups.size() > 1 ? length_of(groups) : length_as_one();
    }

    [[nodiscard]] double length(const partition& p) const {
        return with_weights(p, length(groups_of(p)));
    }

    /// Where the links say too little, the weights of a dense graph may give a shorter length.
    [[nodiscard]] double with_weights(const partition& p, double by_links) const {
        return is_dense_ && length_as_one_ - by_links < least_evidence
                   ? std::min(by_links, length_by_weights(p))
                   : by_links;
    }

private:
    static constexpr double heaviest = 8; // in typical weights

    KITH_DETAIL_OUT_OF_LINE static double length_of(std::span<const group> groups) {
        group all;
        for (const group& r : groups) {
            all.add(r);
        }
        const auto count = static_cast<double>(groups.size());
        double length = log_factorial(all.size) + log_binomial(all.size - 1, count - 1) -
                        log_factorial(count) +
                        std::log(((all.inner_ends + all.outer_ends) / 2) + 1) +
                        log_dealings(all.inner_ends / 2, count) + log_pairings(all.outer_ends / 2);
        double within_by_chance = 0;
        for (const group& r : groups) {
            length += log_binomial(r.inner_ends + r.outer_ends, r.inner_ends) +
                      log_pairings(r.inner_ends / 2) - log_factorial(r.size);
            within_by_chance += all.outer_ends > 0 ? (r.outer_ends / all.outer_ends) *
                                                         (r.outer_ends / all.outer_ends)
                                                   : 0;
        }
        // But for rounding, no community has over half of the outer ends.
        return length + (all.outer_ends / 2 * std::log(1 - std::min(within_by_chance, 0.5)));
    }

    /// The links are told as for one community. What the partition saves is in telling which of
    /// them are heavier than their ends' mean weights suggest, within and between communities
    /// apart.
    [[nodiscard]] KITH_DETAIL_COLD double length_by_weights(const partition& p) const {
        const auto means = tabulate(*team_, n_, [&](node_id v) {
            double sum = 0;
            for_each_link(graph_, v, [&](node_id, double weight) { sum += capped(weight); });
            return counts(v) ? sum / static_cast<double>(link_count(graph_, v)) : 0;
        });
        double nodes = 0;
        double count = 0;
        double naming = 0;
        for (const group& r : groups_of(p)) {
            nodes += r.size;
            count += r.size != 0 ? 1 : 0;
            naming -= log_factorial(r.size);
        }
        naming += log_factorial(nodes) + log_binomial(nodes - 1, count - 1) - log_factorial(count) +
                  std::log(nodes);
        const double mean = parallel_sum(*team_, n_, [&](node_id v) { return means[v]; }) / nodes;
        std::array<double, 2> links{}; // between communities, and within
        std::array<double, 2> heavy{};
        for (node_id v = 0; v < n_; ++v) {
            for_each_link(graph_, v, [&](node_id u, double weight) {
                const std::size_t within = p[u] == p[v] ? 1 : 0;
                links[within] += u < v && counts(v) ? 1 : 0;
                heavy[within] +=
                    u < v && counts(v) && clearly_above(capped(weight) * mean, means[v] * means[u])
                        ? 1
                        : 0;
            });
        }
        const double saved = log_binomial(links[0] + links[1], heavy[0] + heavy[1]) -
                             log_binomial(links[0], heavy[0]) - log_binomial(links[1], heavy[1]) -
                             std::log(links[1] + 1);
        return length_as_one_ + naming - (heavy[1] * links[0] > heavy[0] * links[1] ? saved : 0);
    }

    /// The sum of term(neighbour, the number of edges that the weight stands for).
    template <class Term>
    [[nodiscard]] double sum_links(node_id v, const Term& term) const {
        double sum = 0;
        if (counts(v)) {
            for_each_link(graph_, v,
                          [&](node_id u, double weight) { sum += term(u, count_of(weight)); });
        }
        return sum;
    }

    /// Uneven weights carry less evidence than as many edges would, so they are scaled to Kish's
    /// effective number. A cap keeps a few heavy edges from making that tiny. No edge then counts
    /// as more than one, or the heaviest edges of a large random graph would pay for small groups.
    void scale_weights() {
        const auto total = [&](const auto& term) {
            return parallel_sum(*team_, n_, [&](node_id v) {
                double sum = 0;
                for_each_link(graph_, v,
                              [&](node_id, double weight) { sum += counts(v) ? term(weight) : 0; });
                return sum;
            });
        };
        const double links = total([](double) { return 1.0; });
        const double nodes =
            parallel_sum(*team_, n_, [&](node_id v) { return counts(v) ? 1.0 : 0.0; });
        is_dense_ = 2 * links > nodes * nodes;
        if (links > 0) {
            typical_ = std::exp(total([](double weight) { return std::log(weight); }) / links);

            count_a_typical_ =
                total([&](double weight) { return capped(weight); }) /
                total([&](double weight) { return capped(weight) * capped(weight); });
        }
    }

    [[nodiscard]] double capped(double weight) const {
        return std::min(weight / typical_, heaviest);
    }

    graph_view graph_;
    thread_team* team_;
    node_id n_;
    coded_components<if_used> parts_;
    double typical_ = 1; // the geometric mean of the weights
    double count_a_typical_ = 1;
    buffer<double> ends_;
    double length_as_one_ = 0;
    bool is_dense_ = false; // weighted, with most pairs linked
};

} // namespace kith::detail
