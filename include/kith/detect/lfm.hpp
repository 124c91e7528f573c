// LFM (Lancichinetti, Fortunato and Kertesz): from a node in no community yet, grow the group whose
// fitness no step can raise, and repeat. Groups grow without regard to each other, so they overlap.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>
#include <kith/graph/access/source.hpp>
#include <kith/run.hpp>

#include <cstdint>

namespace kith {

/// For kith::lfm: the scale of the communities that it grows.
struct lfm_options {
    /// A group's fitness is inner / volume^alpha, where `inner` is twice the weight inside it. More
    /// gives smaller communities.
    double alpha = 1;
    std::uint64_t seed = 0;
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
};

/// The groups that kith::lfm grew.
struct lfm_result : run_report {
    kith::cover cover; ///< every node is in a community. `iterations` counts the groups grown
};

namespace detail {
KITH_DETAIL_ON_DEMAND lfm_result run_lfm(const graph_source& g, const lfm_options& options);
} // namespace detail

/// Finds overlapping communities. Each growth costs about the edges of its members, times the
/// logarithm of their number. Uses weights and self-loops, and the undirected form of a directed
/// graph. Throws graph_error for a bad graph, and argument_error for a negative alpha.
template <graph G>
lfm_result lfm(const G& g, const lfm_options& options = {}) {
    return detail::run_lfm(detail::source_of(g), options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_LFM)
#include <kith/detail/label_sums.hpp>
#include <kith/detail/random.hpp>
#include <kith/engine/local/group.hpp>
#include <kith/engine/start.hpp>

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

namespace kith::detail {

KITH_DETAIL_IF_USED
class natural_communities {
public:
    natural_communities(const graph_view& g, const lfm_options& o, const run_context& run)
        : graph_(g), alpha_(o.alpha), run_(&run),
          weights_(tabulate(run.team(), g.nodes, [&](node_id v) { return weight_of(g, v); })),
          seeds_(identity(g.nodes)), home_(g.nodes, none), met_(g.nodes, 0), growers_(run.team()) {
        // A group that starts from a light node often stalls, so the heaviest come first.
        const auto keys = tabulate(run.team(), g.nodes, [&](node_id v) {
            return seed_rank{snapped(weights_[v].volume * underflow_guard(weights_[v].volume)) /
                                 underflow_guard(weights_[v].volume),
                             subseed(o.seed, v)};
        });
        parallel_sort(run.team(), std::span(seeds_), [&](node_id a, node_id b) {
            return std::tie(keys[b].volume, keys[b].draw, b) <
                   std::tie(keys[a].volume, keys[a].draw, a);
        });
    }

    /// Threads grow the next seeds ahead. A group whose seed an earlier one has met is thrown away,
    /// so the result is that of taking one seed at a time.
    KITH_DETAIL_DRIVER lfm_result grow() {
        constexpr std::size_t most_ahead = 256; // for each further thread
        const std::size_t threads = run_->team().size();
        lfm_result result;
        std::size_t ahead = threads;
        for (node_id next = 0; next < graph_.nodes && !run_->cancelled();) {
            buffer<node_id> batch;
            for (; next < graph_.nodes && batch.size() < ahead; ++next) {
                batch.resize(batch.size() + (met_[seeds_[next]] == 0 ? 1 : 0), seeds_[next]);
            }
            std::vector<std::vector<node_id>> grown(batch.size());
            run_->team().run(batch.size(), [&](std::size_t i, unsigned worker) {
                grown[i] = grown_from(batch[i], worker);
            });
            std::size_t used = 0;
            for (std::size_t i = 0; i < batch.size(); ++i) {
                if (met_[batch[i]] == 0) {
                    consider(std::move(grown[i]));
                    ++used;
                }
            }
            result.iterations += used;
            ahead = std::clamp(8 * used >= 7 * batch.size() ? 2 * ahead : ahead / 2, threads,
                               1 + (most_ahead * (threads - 1)));
            run_->report("node", next, graph_.nodes);
        }
        result.stopped = run_->cancelled() ? stop_reason::cancelled : result.stopped;
        place_the_rest();
        result.cover = cover::from_members(graph_.nodes, groups_);
        return result;
    }

private:
    struct seed_rank {
        double volume;
        std::uint64_t draw;
    };

    std::vector<node_id> grown_from(node_id seed, unsigned worker) {
        std::optional<growing_group<if_used>>& group = growers_[worker];
        group ? group->clear() : static_cast<void>(group.emplace(graph_, alpha_, weights_));
        group->toggle(group->slot_of(seed));
        group->climb(none, *run_);
        return group->members();
    }

    /// A group with under a third of new nodes is another's near twin, and is not kept.
    void consider(std::vector<node_id> members) {
        std::size_t fresh = 0;
        for (const node_id v : members) {
            fresh += static_cast<std::size_t>(home_[v] == none);
            met_[v] = 1;
        }
        if (3 * fresh >= members.size()) {
            std::ranges::for_each(members, [&](node_id v) {
                home_[v] = std::min(home_[v], static_cast<node_id>(groups_.size()));
            });
            groups_.push_back(std::move(members));
        }
    }

    /// A seed may have been dropped from its own group. It joins the one that it has most weight
    /// to.
    void place_the_rest() {
        label_sums sums;
        const std::size_t count = groups_.size();
        for (node_id v = 0; v < graph_.nodes; ++v) {
            if (home_[v] != none) {
                continue;
            }
            auto add = sums.start(listed_count(graph_, v), count + 1);
            for_each_link(graph_, v, [&](node_id u, double weight) {
                add(home_[u] == none ? 0 : home_[u], home_[u] == none ? 0 : weight);
            });
            weighed_label best{none, 0};
            for (const weighed_label& next : add.finish()) {
                const bool wins = tied(next.votes, best.votes) ? next.label < best.label
                                                               : next.votes > best.votes;
                best = wins ? next : best;
            }
            (best.label == none ? groups_.emplace_back() : groups_[best.label]).push_back(v);
        }
    }

    graph_view graph_;
    double alpha_;
    const run_context* run_;
    buffer<node_weight> weights_;
    buffer<node_id> seeds_;
    buffer<node_id> home_;     // each node's first group
    buffer<std::uint8_t> met_; // whether a group has had it, even one that was not kept
    per_worker<std::optional<growing_group<if_used>>> growers_;
    std::vector<std::vector<node_id>> groups_;
};

KITH_DETAIL_ON_DEMAND lfm_result run_lfm(const graph_source& g, const lfm_options& options) {
    check_range("alpha", options.alpha, 0);
    return run_undirected(g, options, [&](const graph_view& edges, const run_context& run) {
        return natural_communities<if_used>(edges, options, run).grow();
    });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
