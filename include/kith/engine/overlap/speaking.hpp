// The rounds of SLPA. All nodes listen at once, to the memories as the last round left them, so
// that threads do not change the result.
#pragma once

#include <kith/engine/overlap/memories.hpp>
#include <kith/engine/voting/label_weights.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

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
        rating_map count;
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

} // namespace kith::detail
