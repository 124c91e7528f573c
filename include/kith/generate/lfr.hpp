// The LFR benchmark (Lancichinetti, Fortunato and Radicchi; with overlaps, Lancichinetti and
// Fortunato): a synthetic graph with power-law degrees and community sizes, in which each node
// sends a share mu of its edges outside its communities.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>
#include <kith/graph/convert.hpp>

#include <cstdint>

namespace kith {

/// The benchmark's parameters, for kith::generate_lfr.
struct lfr_options {
    node_id nodes = 1000;          ///< the graph has exactly this many
    double degree = 20;            ///< the mean
    node_id max_degree = 50;       ///< where the power law of degrees is cut off
    double mu = 0.3;               ///< the share of each node's edges that leave its communities
    node_id min_size = 20;         ///< the fewest members of a community
    node_id max_size = 100;        ///< the most
    double degree_exponent = 2;    ///< the probability of degree d falls as d to minus this
    double size_exponent = 1;      ///< likewise, for the size of a community
    node_id overlapping_nodes = 0; ///< how many nodes are in several communities
    node_id memberships = 2;       ///< of each overlapping node
    std::uint64_t seed = 0;
    unsigned threads = 0;
};

/// A graph from kith::generate_lfr, with its planted communities.
struct lfr_result {
    csr_graph graph;   ///< simple, with ids in random order
    cover truth;       ///< without overlaps, truth.strongest() is the same as a partition
    double mu = 0;     ///< the measured share of edges whose ends have no community in common
    double degree = 0; ///< the measured mean
};

/// Generates an LFR graph in about O(m * degree). The measured mu is within 0.01 of the request and
/// the mean degree within 3%; no degree passes max_degree, and every size is within its range.
/// Throws argument_error, naming the parameters, if they allow no such graph.
KITH_DETAIL_COMPILED lfr_result generate_lfr(const lfr_options& options = {});

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_GENERATE)
#include <kith/detail/arguments.hpp>
#include <kith/generate/lfr/seating.hpp>
#include <kith/generate/lfr/wiring.hpp>
#include <kith/generate/sampling/power_law.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace kith {

namespace detail {

inline phrase describe(const lfr_options& o) {
    return phrase("`nodes` ", o.nodes, ", `degree` ", o.degree, ", `max_degree` ", o.max_degree,
                  ", `mu` ", o.mu, ", `min_size` ", o.min_size, ", `max_size` ", o.max_size,
                  o.overlapping_nodes == 0 ? ""
                                           : phrase(", `overlapping_nodes` ", o.overlapping_nodes,
                                                    ", `memberships` ", o.memberships));
}

inline std::uint64_t seat_count(const lfr_options& o) {
    return o.nodes + (std::uint64_t{o.overlapping_nodes} * (std::max(o.memberships, 1U) - 1));
}

/// With mu above 0, a community must leave room for another.
inline node_id largest_size(const lfr_options& o) {
    return static_cast<node_id>(std::min<std::uint64_t>(
        {o.max_size, o.nodes, seat_count(o) - (o.mu > 0 ? o.min_size : 0)}));
}

inline void check_feasible(const lfr_options& o) {
    check_range("nodes", o.nodes, 2, none - 1);
    check_range("max_degree", o.max_degree, 1, o.nodes - 1);
    check_range("degree", o.degree, 1, o.max_degree);
    check_range("mu", o.mu, 0, 1);
    check_range("min_size", o.min_size, 1, o.nodes);
    check_range("max_size", o.max_size, o.min_size);
    check_range("degree_exponent", o.degree_exponent, 0, 10);
    check_range("size_exponent", o.size_exponent, 0, 10);
    check_range("overlapping_nodes", o.overlapping_nodes, 0, o.nodes);
    check_range("memberships", o.memberships, o.overlapping_nodes == 0 ? 0 : 1, 1000);
    const auto refuse = [&](const auto&... why) {
        throw argument_error(phrase(why..., " (", describe(o), ')'));
    };
    const std::uint64_t most_communities = seat_count(o) / o.min_size;
    if (o.mu > 0 && most_communities < 2) {
        refuse("`min_size` allows only one community, so no edge can leave it as mu asks");
    }
    if (most_communities * largest_size(o) < seat_count(o)) {
        refuse("no sizes from `min_size` to `max_size` add up to the nodes");
    }
    if (o.overlapping_nodes != 0 && o.memberships > most_communities) {
        refuse("`memberships` is more than the ", most_communities,
               " communities that `min_size` allows");
    }
    const double inner =
        (1 - o.mu) * o.max_degree / (o.overlapping_nodes == o.nodes ? o.memberships : 1);
    if (inner > largest_size(o) + 1e-9) {
        refuse("a node of `max_degree` has ", std::round(inner),
               " edges inside its community at this mu, which no community of `max_size` can hold");
    }
    if (o.mu * o.max_degree > o.nodes - o.min_size + 1e-9) {
        refuse(
            "a node of `max_degree` has more edges to other communities at this mu than there are "
            "nodes outside one of `min_size`");
    }
    if (const double least = power_law(1, o.max_degree, o.degree_exponent).mean();
        least > 1.02 * o.degree) {
        refuse("`degree` is below ", std::ceil(least * 100) / 100,
               ", the least mean that `max_degree` and `degree_exponent` allow");
    }
}

/// Rounds a series so that the errors cancel.
class carry_rounder {
public:
    node_id operator()(double value) {
        const double whole =
            std::clamp(std::round(value + carry_), std::floor(value), std::ceil(value));
        carry_ += value - whole;
        return static_cast<node_id>(whole);
    }

private:
    double carry_ = 0;
};

class lfr_attempt {
public:
    lfr_attempt(const lfr_options& options, std::uint64_t seed) : o_(&options), random_(seed) {}

    /// The mean over nodes of their own share of outer edges, which is what mu sets.
    double node_mu = 0;

    std::optional<lfr_result> run(thread_team& team) {
        draw_degrees();
        if (!seat_nodes()) {
            return std::nullopt;
        }
        wiring edges(degree_, random_);
        wire_inside(edges);
        const std::vector<node_id> wired_inside = wire_outside(edges);

        lfr_result result{copy_arcs(*checked_graph(source_of(edges.rows()), team),
                                    arc_copy::as_edges, false, team),
                          std::move(truth_)};
        double outer_ends = 0;
        for (node_id v = 0; v < o_->nodes; ++v) {
            const double outer = edges.degree(v) - wired_inside[v];
            outer_ends += outer;
            node_mu += (edges.degree(v) == 0 ? o_->mu : outer / edges.degree(v)) / o_->nodes;
        }
        const auto ends = static_cast<double>(result.graph.targets().size());
        result.mu = outer_ends / std::max(ends, 1.0);
        result.degree = ends / o_->nodes;
        return result;
    }

private:
    // One draw from each n-th of the distribution keeps the mean true even in a small graph.
    void draw_degrees() {
        const power_law law = power_law::with_mean(o_->degree, o_->max_degree, o_->degree_exponent);
        auto order = identity(o_->nodes);
        random_.shuffle(order);
        degree_.resize(o_->nodes);
        inner_.resize(o_->nodes);
        carry_rounder round;
        for (node_id rank = 0; rank < o_->nodes; ++rank) {
            const node_id v = order[rank];
            degree_[v] = law.quantile((rank + random_.unit()) / o_->nodes);
            inner_[v] = round((1 - o_->mu) * degree_[v]);
        }
    }

    bool seat_nodes() {
        auto order = identity(o_->nodes);
        random_.shuffle(order);
        for (node_id rank = 0; rank < o_->nodes; ++rank) {
            const node_id v = order[rank];
            const node_id parts = rank < o_->overlapping_nodes ? o_->memberships : 1;
            for (node_id part = 0; part < parts; ++part) {
                seats_.push_back({v, std::min((inner_[v] + part) / parts, largest_size(*o_) - 1)});
            }
        }
        std::sort(seats_.begin(), seats_.end(), [](const seat& a, const seat& b) {
            return std::pair(b.inner_degree, a.node) < std::pair(a.inner_degree, b.node);
        });
        const auto sizes =
            draw_sizes(seats_, {o_->min_size, largest_size(*o_), o_->size_exponent}, random_);
        if (sizes.empty() || !seating(seats_, sizes, o_->nodes, random_).fill()) {
            return false;
        }
        std::vector<membership> memberships;
        memberships.reserve(seats_.size());
        for (const seat& s : seats_) {
            memberships.push_back({.node = s.node, .community = s.community});
        }
        truth_ = cover(o_->nodes, std::move(memberships));
        truth_.normalise();
        return true;
    }

    // A crowded community cannot always give its hubs their degree. Other members make up for it.
    void wire_inside(wiring& edges) {
        const auto by_community =
            jagged<seat>::collect(truth_.community_count(), [&](const auto& put) {
                for (const seat& s : seats_) {
                    put(s.community, s);
                }
            });
        const auto has_room = [&](node_id u, node_id v) {
            return std::max(edges.degree(u), edges.degree(v)) + 1 <= (1 - o_->mu) * o_->max_degree;
        };
        std::size_t owed_ends = 0;
        for (std::size_t c = 0; c < by_community.size(); ++c) {
            std::vector<node_id> members;
            std::vector<node_id> ends;
            for (const seat& s : by_community[c]) {
                members.push_back(s.node);
                ends.insert(ends.end(), s.inner_degree, s.node);
            }
            edges.pair_up(ends, [](node_id, node_id) { return true; });
            owed_ends += ends.size();
            const std::size_t count = std::min(owed_ends / 2, (ends.size() / 2) + members.size());
            owed_ends -= 2 * (count - edges.top_up(members, count, has_room));
        }
    }

    /// Returns the degrees from before.
    std::vector<node_id> wire_outside(wiring& edges) {
        std::vector<node_id> before(o_->nodes);
        std::vector<node_id> ends;
        carry_rounder round;
        for (node_id v = 0; v < o_->nodes; ++v) {
            before[v] = edges.degree(v);
            // A node that gained or lost inner edges keeps its share of outer ones, where it has
            // enough to tell.
            const double change =
                o_->mu <= 0.5 ? (static_cast<double>(before[v]) - inner_[v]) * o_->mu / (1 - o_->mu)
                              : 0;
            const node_id outer = round(std::max(0.0, degree_[v] - inner_[v] + change));
            ends.insert(ends.end(),
                        std::min(outer, o_->max_degree - std::min(before[v], o_->max_degree)), v);
        }
        const auto apart = [&](node_id u, node_id v) { return shared_count(truth_, u, v) == 0; };
        const std::size_t owed = edges.pair_up(ends, apart);
        edges.top_up(identity(o_->nodes), owed, [&](node_id u, node_id v) {
            return apart(u, v) && std::max(edges.degree(u), edges.degree(v)) < o_->max_degree;
        });
        return before;
    }

    const lfr_options* o_;
    random_source random_;
    std::vector<node_id> degree_;
    std::vector<node_id> inner_;
    std::vector<seat> seats_;
    cover truth_;
};

} // namespace detail

KITH_DETAIL_COMPILED lfr_result generate_lfr(const lfr_options& options) {
    detail::check_feasible(options);
    const auto work = static_cast<std::uint64_t>(options.nodes * options.degree);
    const std::uint64_t attempts = std::clamp<std::uint64_t>(2'000'000 / work, 2, 200);
    return detail::with_team(options.threads, work, [&](detail::thread_team& team) {
        std::optional<lfr_result> fallback; // right over all edges, though not as a mean over nodes
        std::string miss = "the nodes could not be seated";
        for (std::uint64_t number = 0; number < attempts; ++number) {
            detail::lfr_attempt attempt(options, detail::subseed(options.seed, number));
            std::optional<lfr_result> made = attempt.run(team);
            if (made && std::abs(made->mu - options.mu) <= 0.01 &&
                std::abs((made->degree / options.degree) - 1) <= 0.03) {
                if (std::abs(attempt.node_mu - options.mu) <= 0.01) {
                    return *std::move(made);
                }
                fallback = std::move(made);
            } else if (made) {
                miss = detail::message("the last had mu ", static_cast<float>(made->mu),
                                       " and degree ", static_cast<float>(made->degree));
            }
        }
        if (!fallback) {
            throw argument_error(detail::phrase(
                "no graph with ", detail::describe(options), " was found in ", attempts,
                " tries: ", miss, ". The communities are too small or too few for these degrees"));
        }
        return *std::move(fallback);
    });
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
