// The one loop under COPRA and OCDABSLP: all nodes choose their next labels at once.
#pragma once

#include <kith/detail/run_context.hpp>
#include <kith/engine/overlap/label_store.hpp>
#include <kith/engine/overlap/label_update.hpp>
#include <kith/engine/overlap/stopping.hpp>
#include <kith/engine/voting/slack.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

template <class G>
class synchronous_propagation {
public:
    synchronous_propagation(const G& g, label_store& store, const update_rule& rule,
                            const run_context& run)
        : graph_(&g), store_(&store), run_(&run), changes_(divide_up(store.node_count(), grain)),
          slack_(g, run.team()), stopping_(store),
          charge_(rule.guarded ? std::make_unique<flood_charge>(g, run.team()) : nullptr),
          scratch_(run.team()) {
        for (unsigned worker = 0; worker < scratch_.size(); ++worker) {
            scratch_[worker].update.emplace(g, store, rule, charge_.get());
        }
        if (charge_) {
            parallel_for(run.team(), store.node_count(), [&](node_id v) {
                store.for_each(v,
                               [&](node_id label, double share) { charge_->add(v, label, share); });
            });
            charge_->take_drift();
        }
    }

    /// Sweeps until Gregory's rule ends the run.
    run_report run(std::uint64_t seed, std::uint64_t max_iterations) {
        run_report report;
        for (bool settled = false; !settled && run_->may_continue(report, max_iterations);) {
            sweep(seed, report.iterations);
            settled = stopping_.settled(*store_) && !run_->cancelled();
            run_->report("sweep", ++report.iterations);
        }
        return report;
    }

    /// Makes the sweep of this number, and returns how many nodes it changed.
    std::size_t sweep(std::uint64_t seed, std::uint64_t number) {
        seed_ = subseed(seed, number);
        first_ = number == 0;
        parallel_ranges(run_->team(), store_->node_count(), grain,
                        [&](node_id begin, node_id end, unsigned worker) {
                            decide(begin, end, scratch_[worker], changes_[begin / grain]);
                        });
        return apply();
    }

    /// The number of nodes that hold each label.
    [[nodiscard]] std::span<const node_id> holders() const { return stopping_.counts(); }

private:
    static constexpr node_id grain = default_grain / 2;

    /// A visit that waits for the labels of its neighbours that hold several.
    struct postponed {
        std::size_t visit;
        std::size_t mixed_end;
    };

    struct workspace {
        std::optional<label_update<G>> update;
        std::array<node_id, grain> visits{};
        label_batch batch;
        std::vector<postponed> waiting;
        std::vector<node_id> mixed; // the neighbours that they wait for, visit by visit
    };

    struct change {
        node_id node;
        node_id count; // of its next labels
        double shift;  // the part of its strength that goes to other labels
    };

    /// A node's strength in a label that it takes, or minus that in one that it gives up.
    struct transfer {
        node_id node;
        node_id label;
        double strength;
    };

    struct alignas(128) change_list {
        std::vector<change> nodes;
        std::vector<held_label> labels;
        std::vector<transfer> transfers;
    };

    void decide(node_id begin, node_id end, workspace& space, change_list& changes) {
        changes.nodes.clear();
        changes.labels.clear();
        changes.transfers.clear();
        const std::span<node_id> range(space.visits.data(), run_->cancelled() ? 0 : end - begin);
        std::iota(range.begin(), range.end(), begin);
        const std::span<const node_id> visits = slack_.list_due(range, range.data());
        for (std::size_t i = 0; i < visits.size();) {
            space.waiting.clear();
            for (const std::size_t gathered =
                     space.batch.gather(*graph_, visits, i, store_->sole_labels());
                 i < gathered; ++i) {
                space.update->prepare(visits[std::min(i + 1, visits.size() - 1)], first_);
                const std::span<node_id> around = space.batch[i];
                const neighbourhood here = neighbourhood_of(visits[i], around);
                if (const auto next = space.update->by_counting(here, around);
                    !next.labels.empty()) {
                    record(here, next, changes);
                } else {
                    *(around.data() + around.size()) = none; // the node's own vote
                    postpone(i, here, space);
                }
            }
            std::size_t start = 0;
            for (const auto [visit, stop] : space.waiting) {
                const neighbourhood here = neighbourhood_of(visits[visit], space.batch[visit]);
                record(here,
                       space.update->in_full(here, {space.mixed.data() + start, stop - start}),
                       changes);
                start = stop;
            }
        }
    }

    [[nodiscard]] neighbourhood neighbourhood_of(node_id v, neighbour_labels around) const {
        return {v, store_->sole_labels()[v], around, subseed(seed_, v)};
    }

    /// Lists the neighbours that hold several labels, and sends for those labels.
    void postpone(std::size_t i, const neighbourhood& here, workspace& space) const {
        const std::size_t start = space.waiting.empty() ? 0 : space.waiting.back().mixed_end;
        std::size_t end = start;
        space.mixed.resize(std::max(space.mixed.size(), start + here.around.size()));
        const node_id* vote = here.around.data();
        kith::for_each_arc(*graph_, here.node, [&, mixed = space.mixed.data()](node_id u, double) {
            mixed[end] = u;
            end += static_cast<std::size_t>(*vote++ == mixed_labels);
        });
        for (std::size_t at = start; at < end; ++at) {
            store_->prefetch_labels(space.mixed[at]);
        }
        if (here.label == mixed_labels) {
            store_->prefetch_labels(here.node);
        }
        space.waiting.push_back({i, end});
    }

    void record(const neighbourhood& here, const next_labels& next, change_list& changes) {
        const node_id v = here.node;
        const double shift = next.labels.empty() ? 0 : shift_to(here, next.labels);
        if (!next.by_chance) {
            slack_.grant(v, next.slack);
            slack_.spend(v, shift * next.own_weight);
        }
        if (shift == 0) {
            return;
        }
        changes.nodes.push_back({v, static_cast<node_id>(next.labels.size()), shift});
        for (const held_label& held : next.labels) {
            changes.labels.push_back(held);
            changes.transfers.push_back({v, held.label, held.strength});
        }
        store_->for_each(v, here.label, [&](node_id label, double strength) {
            changes.transfers.push_back({v, label, -strength});
        });
    }

    /// 0 if the labels are those that the node holds, at tied strengths.
    [[nodiscard]] double shift_to(const neighbourhood& here,
                                  std::span<const held_label> next) const {
        if (next.size() == 1 && here.label != mixed_labels) {
            return next[0].label == here.label ? 0 : 1;
        }
        std::size_t held = 0;
        std::size_t same = 0;
        double stays = 0;
        store_->for_each(here.node, here.label, [&](node_id label, double strength) {
            double to = 0;
            for (const held_label& x : next) {
                to = x.label == label ? x.strength : to;
            }
            ++held;
            same += static_cast<std::size_t>(tied(to, strength));
            stays += std::min(to, strength);
        });
        return same == held && held == next.size() ? 0 : std::max(1 - stays, tolerance);
    }

    std::size_t apply() {
        std::size_t changed = 0;
        for (const change_list& c : changes_) {
            changed += c.nodes.size();
        }
        // One task keeps the counts, while the rest write the labels.
        double drift = 0;
        run_->team().run(changes_.size() + 1, [&](std::size_t task, unsigned) {
            if (task == 0) {
                for (const change_list& c : changes_) {
                    recount(c);
                }
                drift = charge_ ? charge_->take_drift() : 0;
            } else {
                publish(changes_[task - 1]);
            }
        });
        parallel_for(run_->team(), drift > 0 ? store_->node_count() : 0,
                     [&](node_id v) { slack_.spend(v, drift * charge_->degree(v)); });
        return changed;
    }

    void recount(const change_list& changes) {
        for (const auto [v, label, strength] : changes.transfers) {
            stopping_.count(label, strength > 0);
            if (charge_) {
                charge_->add_alone(v, label, strength);
            }
        }
    }

    void publish(const change_list& changes) {
        const held_label* next = changes.labels.data();
        const bool shared = run_->team().size() > 1;
        for (const change& made : changes.nodes) {
            store_->assign(made.node, {next, made.count});
            next += made.count;
            kith::for_each_arc(*graph_, made.node, [&](node_id u, double weight) {
                slack_.spend(u, weight * made.shift, shared);
            });
        }
    }

    const G* graph_;
    label_store* store_;
    const run_context* run_;
    std::vector<change_list> changes_;
    slack slack_;
    gregory_rule stopping_;
    std::unique_ptr<flood_charge> charge_;
    per_worker<workspace> scratch_;
    std::uint64_t seed_ = 0;
    bool first_ = true;
};

} // namespace kith::detail
