// SLPA (Xie, Szymanski and Liu): each node remembers a label a round. Its neighbours each speak one
// of theirs, drawn in proportion to how often they remember it, and it adds the most heard.
//
// All nodes listen at once, to the memories as the last round left them, so that threads do not
// change the result.
#pragma once

#include <kith/engine/overlap/search.hpp>
#include <kith/engine/overlap/tidy.hpp>
#include <kith/engine/start.hpp>
#include <kith/engine/voting/label_weights.hpp>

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
class label_memories {
public:
    label_memories(const G& g, bool guarded, const run_context& run)
        : graph_(&g), run_(&run), n_(kith::node_count(g)), rounds_{identity(n_)},
          scratch_(run.team()) {
        if (guarded) {
            charge_.emplace(g, run.team());
            count_volumes(1);
        }
    }

    void listen(std::uint64_t seed) {
        buffer<node_id> heard(n_);
        parallel_ranges(run_->team(), n_, default_grain / 4,
                        [&](node_id begin, node_id end, unsigned worker) {
                            for (node_id v = begin; v < end; ++v) {
                                heard[v] = most_heard(v, subseed(seed, v), scratch_[worker]);
                            }
                        });
        count_volumes(-1);
        rounds_.push_back(std::move(heard));
        count_volumes(1);
    }

    /// Of labels that are remembered equally often, the commonest is the one remembered first.
    label_store kept(double threshold) {
        const auto all = static_cast<double>(rounds_.size());
        const double least = std::max(threshold * all * (1 - tolerance), 1.0);
        label_store store(
            rounds_[0], std::clamp<std::size_t>(static_cast<std::size_t>(all / least), 1, n_ + 1));
        parallel_ranges(
            run_->team(), n_, default_grain / 4, [&](node_id begin, node_id end, unsigned worker) {
                label_counter& counter = scratch_[worker].count.weights;
                std::vector<held_label> held;
                for (node_id v = begin; v < end; ++v) {
                    counter.reset(rounds_.size());
                    std::ranges::for_each(rounds_,
                                          [&](const auto& round) { counter.add(round[v], 1); });
                    held.clear();
                    for (const auto& total : counter.totals()) {
                        if (total.weight >= least) {
                            held.push_back({total.label, total.weight});
                        }
                    }
                    std::ranges::sort(held, {}, &held_label::label);
                    if (held.size() > 1) {
                        store.assign(v, held);
                    } else {
                        store.assign(
                            v, std::ranges::max(counter.totals(), {}, &label_counter::total::weight)
                                   .label);
                    }
                }
            });
        return store;
    }

private:
    struct workspace {
        std::vector<const node_id*> speeches;
        std::vector<node_id> spoken;
        std::vector<node_id> strongest;
        counters count;
    };

    node_id most_heard(node_id v, std::uint64_t salt, workspace& space) const {
        space.speeches.clear();
        kith::for_each_arc(*graph_, v, [&](node_id u, double) {
            const std::size_t round = ((subseed(salt, u) >> 32U) * rounds_.size()) >> 32U;
            space.speeches.push_back(u == v ? &none : &rounds_[round][u]);
            prefetch(space.speeches.back());
        });
        space.spoken.assign(padded(space.speeches.size()), none);
        std::ranges::transform(space.speeches, space.spoken.begin(),
                               [](const node_id* label) { return *label; });
        const neighbourhood here{
            v, rounds_.back()[v], {space.spoken.data(), space.speeches.size()}, salt};
        if (charge_) {
            find_strongest_guarded(*graph_, here, *charge_, space.count, space.strongest);
        } else {
            find_strongest(*graph_, here, space.count, space.strongest);
        }
        return space.strongest.empty() ? here.label : random_label(space.strongest, salt);
    }

    /// A label's volume is that of the nodes that heard it most in the last round.
    void count_volumes(double sign) {
        parallel_for(run_->team(), charge_ ? n_ : 0,
                     [&](node_id v) { charge_->add(v, rounds_.back()[v], sign); });
    }

    const G* graph_;
    const run_context* run_;
    node_id n_;
    std::vector<buffer<node_id>> rounds_; // each with a label a node
    per_worker<workspace> scratch_;
    std::optional<flood_charge> charge_;
};

template <class G>
slpa_result speak_and_listen(const G& g, bool guarded, const slpa_options& options,
                             const run_context& run) {
    label_memories memories(g, guarded, run);
    slpa_result result;
    while (result.iterations < options.max_iterations &&
           run.may_continue(result, options.max_iterations)) {
        memories.listen(subseed(options.seed, result.iterations));
        run.report(guarded ? "guarded round" : "round", ++result.iterations,
                   options.max_iterations);
    }
    result.cover = tidy_cover(g, memories.kept(options.threshold), true, run.team());
    return result;
}

} // namespace detail

/// Finds overlapping communities, each connected. T rounds cost O(T m) time and O(T n) memory.
/// Weights, loops, direction and errors are as in kith::lpa; a threshold outside [0, 1] throws
/// argument_error.
template <graph G>
slpa_result slpa(const G& g, const slpa_options& options = {}) {
    detail::check_range("threshold", options.threshold, 0, 1);
    return detail::run_undirected(
        g, options, [&](const auto& edges, const detail::run_context& run) {
            return detail::with_guard(
                options.guard,
                [&](bool guarded) {
                    return detail::speak_and_listen(edges, guarded, options, run);
                },
                [&](const slpa_result& found) {
                    return detail::cover_score(edges, found.cover, run.team());
                });
        });
}

} // namespace kith
