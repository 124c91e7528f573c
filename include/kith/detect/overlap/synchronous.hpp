// The one loop under COPRA and OCDABSLP: all nodes choose their next labels at once.
#pragma once

#include <kith/detail/run_context.hpp>
#include <kith/detect/overlap/election.hpp>
#include <kith/detect/overlap/label_store.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// Gregory's rule: while no label vanishes, track each label's smallest count of nodes, and stop
/// when none falls.
class gregory_rule {
public:
    explicit gregory_rule(const label_store& store) { settled(store); }

    bool settled(const label_store& store) {
        counts_.assign(store.node_count(), 0);
        for (node_id v = 0; v < store.node_count(); ++v) {
            store.for_each(v, [&](node_id label, double) { ++counts_[label]; });
        }
        const auto vanished = static_cast<std::size_t>(std::ranges::count(counts_, 0U));
        if (std::exchange(vanished_, vanished) != vanished || least_.empty()) {
            least_.swap(counts_);
            return least_.empty();
        }
        bool fell = false;
        for (std::size_t label = 0; label < least_.size(); ++label) {
            fell = fell || counts_[label] < least_[label];
            least_[label] = std::min(least_[label], counts_[label]);
        }
        return !fell && !is_fading(store);
    }

private:
    // A count of 1 cannot fall, so the rule alone would stop on a star while each leaf still holds
    // a dwindling share of its own label.
    bool is_fading(const label_store& store) {
        double shares = 0;
        for (node_id v = 0; v < store.node_count(); ++v) {
            store.for_each(v, [&](node_id label, double strength) {
                shares += strength < 1 && counts_[label] == 1 ? strength : 0;
            });
        }
        return shares > 0 && clearly_above(std::exchange(lone_shares_, shares), shares);
    }

    buffer<node_id> counts_;
    buffer<node_id> least_;
    std::size_t vanished_ = 0;
    double lone_shares_ = std::numeric_limits<double>::max();
};

template <class G>
class synchronous_propagation {
public:
    synchronous_propagation(const G& g, label_store& store, const election_rule& rule,
                            const run_context& run)
        : graph_(&g), store_(&store), rule_(rule), run_(&run),
          changes_(divide_up(store.node_count(), grain)), awake_(store.node_count(), state::awake),
          desks_(run.crew()) {}

    run_report run(std::uint64_t seed, std::uint64_t max_iterations) {
        run_report report;
        gregory_rule stopping(*store_);
        for (bool settled = false; !settled && run_->may_continue(report, max_iterations);) {
            seed_ = subseed(seed, report.iterations);
            parallel_ranges(run_->crew(), store_->node_count(), grain,
                            [&](node_id begin, node_id end, unsigned worker) {
                                decide(begin, end, desks_[worker], changes_[begin / grain]);
                            });
            apply();
            settled = stopping.settled(*store_) && !run_->cancelled();
            run_->report("sweep", ++report.iterations);
        }
        return report;
    }

private:
    static constexpr std::size_t grain = 1024;

    enum class state : std::uint8_t { asleep, awake };

    struct desk {
        std::vector<node_id> visits;
        ballot_batch batch;
        std::vector<node_id> mixed; // the batch's neighbours that hold several labels, node by node
        std::vector<std::size_t> mixed_ends;
        label_election election;
    };

    struct alignas(128) change_list {
        std::vector<std::pair<node_id, node_id>> nodes; // with the number of labels of each
        std::vector<held_label> labels;
    };

    void decide(node_id begin, node_id end, desk& d, change_list& changes) {
        changes.nodes.clear();
        changes.labels.clear();
        d.visits.clear();
        for (node_id v = run_->cancelled() ? end : begin; v < end; ++v) {
            if (std::exchange(awake_[v], state::asleep) == state::awake) {
                d.visits.push_back(v);
            }
        }
        for (std::size_t first = 0, last = 0; first < d.visits.size(); first = last) {
            last = d.batch.gather(*graph_, d.visits, first, store_->sole_labels(), 1);
            d.mixed_ends.clear();
            for (std::size_t i = first; i < last; ++i) {
                prepare(i, d);
            }
            for (std::size_t i = first, start = 0; i < last; ++i) {
                if (d.election.needed_pull() &&
                    i + 1 < last) { // then the next may well need it too
                    kith::for_each_arc(*graph_, d.visits[i + 1],
                                       [&](node_id u, double) { prefetch(&rule_.pull[u]); });
                }
                const std::size_t stop = d.mixed_ends[i - first];
                update(d.visits[i], d.batch[i], {d.mixed.data() + start, stop - start}, d.election,
                       changes);
                start = stop;
            }
        }
    }

    /// Blanks self-loops, and lists and sends for the neighbours that hold several labels.
    void prepare(std::size_t i, desk& d) const {
        const node_id v = d.visits[i];
        const std::size_t start = d.mixed_ends.empty() ? 0 : d.mixed_ends.back();
        std::size_t end = start;
        if (d.batch.in_block(i)) {
            node_id* ballot = d.batch[i].data();
            kith::for_each_arc(*graph_, v, [&](node_id u, double) {
                *ballot = u == v ? none : *ballot;
                ++ballot;
            });
        }
        if (vote_counter::votes_for(d.batch[i], label_store::several) != 0) {
            d.mixed.resize(std::max(d.mixed.size(), start + d.batch[i].size()));
            const node_id* ballot = d.batch[i].data();
            kith::for_each_arc(*graph_, v, [&, mixed = d.mixed.data()](node_id u, double) {
                mixed[end] = u;
                end += static_cast<std::size_t>(*ballot++ == label_store::several);
            });
        }
        for (std::size_t at = start; at < end; ++at) {
            store_->prefetch_labels(d.mixed[at]);
        }
        d.mixed_ends.push_back(end);
    }

    void update(node_id v, ballots around, std::span<const node_id> mixed, label_election& election,
                change_list& changes) {
        const voter who{v, store_->sole_labels()[v], around, subseed(seed_, v)};
        const std::span<const held_label> labels =
            election.hold(*graph_, *store_, who, mixed, rule_);
        if (election.was_by_chance()) {
            awake_[v] = state::awake;
        }
        if (!labels.empty() && differs(v, labels)) {
            changes.nodes.emplace_back(v, static_cast<node_id>(labels.size()));
            changes.labels.insert(changes.labels.end(), labels.begin(), labels.end());
        }
    }

    [[nodiscard]] bool differs(node_id v, std::span<const held_label> labels) const {
        std::size_t i = 0;
        bool same = true;
        store_->for_each(v, [&](node_id label, double strength) {
            same = same && i < labels.size() && labels[i].label == label &&
                   tied(labels[i].strength, strength);
            ++i;
        });
        return !same || i != labels.size();
    }

    void apply() {
        std::size_t changed = 0;
        for (const change_list& changes : changes_) {
            changed += changes.nodes.size();
        }
        // With this many changes, nearly everyone would be woken anyway.
        const bool crowded = 8 * changed > awake_.size();
        if (crowded) {
            std::ranges::fill(awake_, state::awake);
        }
        run_->crew().run(changes_.size(), [&](std::size_t range, unsigned) {
            std::span<const held_label> labels = changes_[range].labels;
            for (const auto& [v, count] : changes_[range].nodes) {
                store_->assign(v, labels.first(count));
                labels = labels.subspan(count);
                if (!crowded) {
                    store_relaxed(awake_[v], state::awake);
                    kith::for_each_arc(*graph_, v, [&](node_id u, double) {
                        store_relaxed(awake_[u], state::awake);
                    });
                }
            }
        });
    }

    const G* graph_;
    label_store* store_;
    election_rule rule_;
    const run_context* run_;
    std::vector<change_list> changes_;
    buffer<state> awake_;
    per_worker<desk> desks_;
    std::uint64_t seed_ = 0;
};

} // namespace kith::detail
