// SLPA (Xie, Szymanski and Liu): each node remembers a label a round. Its neighbours each speak one
// of theirs, drawn in proportion to how often they remember it, and it adds the most heard.
//
// All nodes listen at once, to the memories as the last round left them, so that threads do not
// change the result.
#pragma once

#include <kith/engine/overlap/cover_score.hpp>
#include <kith/engine/overlap/memories.hpp>
#include <kith/engine/overlap/tidy.hpp>
#include <kith/engine/start.hpp>
#include <kith/engine/voting/label_weights.hpp>
#include <kith/metrics/modularity.hpp>

#include <algorithm>
#include <optional>
#include <vector>

namespace kith {

struct slpa_options {
    /// The paper's r: a node keeps the labels with at least this share of its memory, and its
    /// commonest in any case. Above 0.5 no communities overlap.
    double threshold = 0.1;
    flood_guard guard = flood_guard::automatic;
    std::uint64_t max_iterations = 100; ///< the paper's T: all these rounds are run
    std::uint64_t seed = 0;
    unsigned threads = 0;
    std::stop_token stop{};
    progress_callback progress{};
};

struct slpa_result : run_report {
    kith::cover cover;    ///< every node is in a community, and its strengths sum to 1
    bool guarded = false; ///< whether the cover comes from the guarded rule
};

namespace detail {

template <class G>
class speaking_rounds {
public:
    speaking_rounds(const G& g, bool guarded, thread_team& team)
        : graph_(&g), team_(&team), memories_(kith::node_count(g)), scratch_(team) {
        if (guarded) {
            charge_.emplace(g, team);
            parallel_for(team, kith::node_count(g), [&](node_id v) { charge_->add(v, v, 1); });
        }
    }

    [[nodiscard]] const label_memories& memories() const { return memories_; }

    void listen(std::uint64_t seed) {
        const node_id n = kith::node_count(*graph_);
        buffer<node_id> heard(n);
        parallel_ranges(*team_, n, default_grain / 4,
                        [&](node_id begin, node_id end, unsigned worker) {
                            with_best_instructions([&] {
                                for (workspace& space = scratch_[worker]; begin < end;) {
                                    const node_id last = hear(begin, end, seed, space);
                                    choose(begin, last, seed, space, heard.data());
                                    begin = last;
                                }
                            });
                        });
        // A label's volume is that of the nodes that heard it most in the last round.
        for (node_id v = 0; charge_ && v < n; ++v) {
            charge_->move(v, memories_.latest()[v], heard[v]);
        }
        memories_.remember(std::move(heard), *team_);
    }

private:
    struct rare_word {
        const node_id* remembered;
        node_id* spoken;
    };

    struct workspace {
        std::vector<node_id> spoken; // to each listener in turn, padded
        std::vector<std::size_t> counts;
        std::vector<rare_word> rare;
        std::vector<node_id> strongest;
        counters count;
    };

    /// Draws the labels that are spoken to a batch of nodes, and returns where the batch ends.
    node_id hear(node_id begin, node_id end, std::uint64_t seed, workspace& space) const {
        constexpr std::size_t batch_labels = 2048;
        node_id last = begin;
        std::size_t room = 8;
        while (last < end && room < batch_labels) {
            room += padded(listed_count(*graph_, last++));
        }
        space.spoken.resize(std::max(space.spoken.size(), room));
        space.rare.resize(std::max(space.rare.size(), room));
        space.counts.resize(last - begin);
        node_id* spoken = space.spoken.data();
        rare_word* rare = space.rare.data();
        const label_memories::reader memories = memories_.read();
        for (node_id v = begin; v < last; ++v) {
            const std::uint64_t salt = subseed(seed, v);
            node_id* const first = spoken;
            kith::for_each_arc(*graph_, v, [&](node_id u, double) {
                const std::size_t round = ((subseed(salt, u) >> 32U) * memories.rounds) >> 32U;
                *rare = {memories.place_of(u, round), spoken};
                rare += static_cast<int>(!memories.is_usual(u, round)) & static_cast<int>(u != v);
                *spoken++ = u == v ? none : memories.usual(u);
            });
            std::fill_n(spoken, 8, none);
            space.counts[v - begin] = static_cast<std::size_t>(spoken - first);
            spoken = first + padded(space.counts[v - begin]);
        }
        for (const rare_word& word : std::span(space.rare.data(), rare)) {
            *word.spoken = *word.remembered;
        }
        return last;
    }

    void choose(node_id begin, node_id end, std::uint64_t seed, workspace& space,
                node_id* heard) const {
        const node_id* spoken = space.spoken.data();
        for (node_id v = begin; v < end; ++v) {
            const neighbour_labels around(spoken, space.counts[v - begin]);
            spoken += padded(around.size());
            const node_id latest = memories_.latest()[v];
            if (charge_) {
                find_strongest_guarded(*graph_, {v, latest, around, 0}, *charge_, space.count,
                                       space.strongest);
            } else {
                find_strongest(*graph_, {v, memories_.read().usual(v), around, 0}, space.count,
                               space.strongest);
            }
            heard[v] = space.strongest.empty() ? latest
                       : space.strongest.size() == 1
                           ? space.strongest[0]
                           : random_label(space.strongest, subseed(seed, v));
        }
    }

    const G* graph_;
    thread_team* team_;
    label_memories memories_;
    per_worker<workspace> scratch_;
    std::optional<flood_charge> charge_;
};

/// A run that can be paused.
template <class G>
class slpa_run {
public:
    slpa_run(const G& g, bool guarded, const slpa_options& options, const run_context& run)
        : graph_(&g), options_(&options), run_(&run), rounds_(g, guarded, run.team()) {
        result_.guarded = guarded;
    }

    /// Returns whether rounds are left.
    bool advance(std::uint64_t count) {
        const std::uint64_t all = options_->max_iterations;
        for (; count != 0 && result_.iterations < all && run_->may_continue(result_, all);
             --count) {
            rounds_.listen(subseed(options_->seed, result_.iterations));
            run_->report(result_.guarded ? "guarded round" : "round", ++result_.iterations, all);
        }
        return result_.iterations < all && result_.converged();
    }

    slpa_result finish() {
        advance(options_->max_iterations);
        result_.cover =
            tidy_cover(*graph_, rounds_.memories().kept(options_->threshold, run_->team()), true,
                       run_->team());
        return std::move(result_);
    }

    [[nodiscard]] bool floods() const {
        std::vector<node_id> sizes(kith::node_count(*graph_));
        std::ranges::for_each(rounds_.memories().latest(), [&](node_id label) { ++sizes[label]; });
        return is_flooded(sizes, kith::node_count(*graph_));
    }

    [[nodiscard]] double latest_modularity() const {
        return modularity_of(*graph_, rounds_.memories().latest(), kith::node_count(*graph_), 1,
                             run_->team());
    }

private:
    const G* graph_;
    const slpa_options* options_;
    const run_context* run_;
    speaking_rounds<G> rounds_;
    slpa_result result_;
};

/// A plain run that floods, and loses modularity, waits for the guarded one, and goes on only if it
/// could still win.
template <class G>
slpa_result speak_and_listen(const G& g, const slpa_options& options, const run_context& run) {
    constexpr std::uint64_t rounds_between_looks = 4;
    slpa_run first(g, options.guard == flood_guard::on, options, run);
    if (options.guard != flood_guard::automatic) {
        return first.finish();
    }
    std::optional<slpa_result> guarded;
    double to_beat = 0;
    for (double before = 0; first.advance(rounds_between_looks);) {
        if (!first.floods()) {
            continue;
        }
        const double now = first.latest_modularity();
        if (now < std::exchange(before, now) && !guarded) {
            slpa_run second(g, true, options, run);
            guarded = second.finish();
            to_beat = second.latest_modularity() - sure_gain_from_guard;
        }
        if (guarded && now < to_beat) {
            return *std::move(guarded);
        }
    }
    return with_guard(
        options.guard,
        [&](bool with) {
            return !with     ? first.finish()
                   : guarded ? *std::move(guarded)
                             : slpa_run(g, true, options, run).finish();
        },
        [&](const slpa_result& found) { return score_cover(g, found.cover, run.team()).total; });
}

} // namespace detail

/// Finds overlapping communities, each connected. T rounds cost O(T m) time and O(T n) memory.
/// Weights, loops, direction and errors are as in kith::lpa; a threshold outside [0, 1] throws
/// argument_error.
template <graph G>
slpa_result slpa(const G& g, const slpa_options& options = {}) {
    detail::check_range("threshold", options.threshold, 0, 1);
    return detail::run_undirected(g, options,
                                  [&](const auto& edges, const detail::run_context& run) {
                                      return detail::speak_and_listen(edges, options, run);
                                  });
}

} // namespace kith
