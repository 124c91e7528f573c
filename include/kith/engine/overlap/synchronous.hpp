// The one loop under COPRA and OCDABSLP: all nodes choose their next labels at once.
#pragma once

#include <kith/detail/run_context.hpp>
#include <kith/engine/overlap/label_store.hpp>
#include <kith/engine/overlap/label_update.hpp>
#include <kith/engine/overlap/stopping.hpp>
#include <kith/engine/voting/active_set.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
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
          active_(store.node_count(), active_set::active, run.team()), stopping_(store),
          charge_(rule.guarded ? std::make_unique<flood_charge>(g, run.team()) : nullptr),
          scratch_(run.team(), workspace(label_update<G>(g, store, rule, charge_.get()))) {
        count_volumes(1);
    }

    run_report run(std::uint64_t seed, std::uint64_t max_iterations) {
        run_report report;
        for (bool settled = false; !settled && run_->may_continue(report, max_iterations);) {
            seed_ = subseed(seed, report.iterations);
            first_ = report.iterations == 0;
            parallel_ranges(run_->team(), store_->node_count(), grain,
                            [&](node_id begin, node_id, unsigned worker) {
                                decide({begin, grain}, scratch_[worker], changes_[begin / grain]);
                            });
            count_volumes(-1);
            apply();
            count_volumes(1);
            settled = stopping_.settled(*store_) && !run_->cancelled();
            run_->report("sweep", ++report.iterations);
        }
        return report;
    }

private:
    static constexpr node_id grain = default_grain / 2;

    /// A visit that waits for the labels of its neighbours that hold several.
    struct postponed {
        std::size_t visit;
        std::size_t mixed_end;
    };

    struct workspace {
        explicit workspace(label_update<G> e) : update(std::move(e)) {}

        label_update<G> update;
        std::array<node_id, grain> visits{};
        label_batch batch;
        std::vector<postponed> waiting;
        std::vector<node_id> mixed; // the neighbours that they wait for, visit by visit
    };

    struct change {
        node_id node;
        node_id label; // or mixed_labels
    };

    struct alignas(128) change_list {
        std::vector<change> nodes;
        std::vector<held_label> several; // each node's list ends with kith::none
        std::vector<node_id> given_up;
    };

    void count_volumes(double sign) {
        parallel_for(run_->team(), charge_ ? store_->node_count() : 0, [&](node_id v) {
            store_->for_each(v, [&](node_id label, double strength) {
                charge_->add(v, label, sign * strength);
            });
        });
    }

    void decide(node_block block, workspace& space, change_list& changes) {
        changes.nodes.clear();
        changes.several.clear();
        changes.given_up.clear();
        const std::span<const node_id> visits(
            space.visits.data(), run_->cancelled() ? 0 : active_.take(block, space.visits.data()));
        changes.nodes.reserve(visits.size());
        changes.given_up.reserve(visits.size());
        for (std::size_t i = 0; i < visits.size();) {
            space.waiting.clear();
            for (const std::size_t end =
                     space.batch.gather(*graph_, visits, i, store_->sole_labels());
                 i < end; ++i) {
                space.update.prepare(visits[std::min(i + 1, visits.size() - 1)], first_);
                const std::span<node_id> around = space.batch[i];
                const neighbourhood here = neighbourhood_of(visits[i], around);
                if (const auto labels = space.update.by_counting(here, around); !labels.empty()) {
                    record(here, labels, space, changes);
                } else {
                    *(around.data() + around.size()) = none; // the node's own vote
                    postpone(i, here, space);
                }
            }
            std::size_t start = 0;
            for (const auto [visit, end] : space.waiting) {
                const neighbourhood here = neighbourhood_of(visits[visit], space.batch[visit]);
                record(here, space.update.in_full(here, {space.mixed.data() + start, end - start}),
                       space, changes);
                start = end;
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

    void record(const neighbourhood& here, std::span<const held_label> labels,
                const workspace& space, change_list& changes) {
        if (space.update.was_by_chance()) {
            active_.activate(here.node);
        }
        if (labels.empty() ||
            (labels.size() == 1 ? labels[0].label == here.label : holds(here, labels))) {
            return;
        }
        changes.nodes.push_back({here.node, labels.size() == 1 ? labels[0].label : mixed_labels});
        if (labels.size() > 1) {
            changes.several.insert(changes.several.end(), labels.begin(), labels.end());
            changes.several.push_back({none, 0});
        }
        store_->for_each(here.node, here.label,
                         [&](node_id label, double) { changes.given_up.push_back(label); });
    }

    [[nodiscard]] bool holds(const neighbourhood& here, std::span<const held_label> labels) const {
        std::size_t i = 0;
        bool same = true;
        store_->for_each(here.node, here.label, [&](node_id label, double strength) {
            same = same && i < labels.size() && labels[i].label == label &&
                   tied(labels[i].strength, strength);
            ++i;
        });
        return same && i == labels.size();
    }

    void apply() {
        std::size_t changed = 0;
        for (const change_list& changes : changes_) {
            changed += changes.nodes.size();
        }
        // With this many changes, nearly everyone would be active anyway. A charge reaches anyone.
        const bool dense = 8 * changed > store_->node_count() || charge_;
        if (dense) {
            active_.activate_all();
        }
        // One task keeps the counts, while the rest write the labels.
        run_->team().run(changes_.size() + 1, [&](std::size_t task, unsigned) {
            if (task == 0) {
                std::ranges::for_each(changes_, [&](const change_list& c) { recount(c); });
            } else {
                publish(changes_[task - 1], !dense);
            }
        });
    }

    void recount(const change_list& changes) {
        const auto take = [&](node_id label) {
            if (label < mixed_labels) {
                stopping_.taken(label);
            }
        };
        std::ranges::for_each(changes.nodes, take, &change::label);
        std::ranges::for_each(changes.several, take, &held_label::label);
        std::ranges::for_each(changes.given_up, [&](node_id label) { stopping_.given_up(label); });
    }

    void publish(const change_list& changes, bool track) {
        auto next = changes.several.begin();
        for (const auto [v, label] : changes.nodes) {
            if (label != mixed_labels) {
                store_->assign(v, label);
            } else {
                const auto end =
                    std::ranges::find(next, changes.several.end(), none, &held_label::label);
                store_->assign(v, {next, end});
                next = end + 1;
            }
            if (track) {
                active_.activate(v);
                active_.activate_neighbours(*graph_, v);
            }
        }
    }

    const G* graph_;
    label_store* store_;
    const run_context* run_;
    std::vector<change_list> changes_;
    active_set active_;
    gregory_rule stopping_;
    std::unique_ptr<flood_charge> charge_;
    per_worker<workspace> scratch_;
    std::uint64_t seed_ = 0;
    bool first_ = true;
};

} // namespace kith::detail
