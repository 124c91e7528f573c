// What each node of SLPA remembers: one label a round.
//
// Nearly every draw from the full memories would miss the cache. So each node also has a summary of
// 16 bytes: its usual label, and a bit for each recent round in which that was the one.
#pragma once

#include <kith/detail/label_sums.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/engine/overlap/label_store.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

class label_memories {
    /// A node's labels of this many rounds lie side by side.
    static constexpr std::size_t page_rounds = 16;
    /// Round r has bit r % recent_rounds, for as long as it is among the last so many.
    static constexpr std::size_t recent_rounds = 96;

    struct summary {
        node_id usual;
        std::array<std::uint32_t, recent_rounds / 32> rounds;

        void mark(std::size_t round, bool is_usual) {
            const std::size_t bit = round % recent_rounds;
            rounds[bit / 32] &= ~(1U << (bit % 32));
            rounds[bit / 32] |= static_cast<std::uint32_t>(is_usual) << (bit % 32);
        }

        [[nodiscard]] int count() const {
            return std::popcount(rounds[0]) + std::popcount(rounds[1]) + std::popcount(rounds[2]);
        }
    };

    struct round_place {
        const node_id* labels; // of node 0
        std::uint32_t word;
        std::uint32_t bit; // 0 if the round is not recent
    };

public:
    /// Lasts until the next round is remembered.
    struct reader {
        std::size_t rounds;
        const round_place* places;
        const summary* summaries;

        [[nodiscard]] node_id usual(node_id v) const { return summaries[v].usual; }

        /// If not, the round's label may still be the usual one.
        [[nodiscard]] bool is_usual(node_id v, std::size_t round) const {
            return (summaries[v].rounds[places[round].word] & places[round].bit) != 0;
        }

        [[nodiscard]] const node_id* place_of(node_id v, std::size_t round) const {
            return places[round].labels + (v * page_rounds);
        }
    };

    /// Each node remembers its own number.
    explicit label_memories(node_id n) : latest_(identity(n)), summaries_(n) {
        std::ranges::transform(latest_, summaries_.begin(),
                               [](node_id v) { return summary{v, {}}; });
        thread_team alone;
        remember(identity(n), alone);
    }

    [[nodiscard]] reader read() const {
        return {places_.size(), places_.data(), summaries_.data()};
    }
    [[nodiscard]] std::span<const node_id> latest() const { return latest_; }

    /// Adds a round, with a label for each node.
    void remember(buffer<node_id> labels, thread_team& team) {
        const std::size_t round = places_.size();
        if (round % page_rounds == 0) {
            pages_.emplace_back((labels.size() + 1) * page_rounds);
        }
        node_id* const column = pages_.back().data() + (round % page_rounds);
        places_.push_back(
            {column, static_cast<std::uint32_t>(round % recent_rounds / 32), 1U << (round % 32)});
        if (round >= recent_rounds) {
            places_[round - recent_rounds].bit = 0;
        }
        parallel_for(team, labels.size(), [&](std::size_t v) {
            column[v * page_rounds] = labels[v];
            summary& own = summaries_[v];
            own.mark(round, labels[v] == own.usual);
            // A rival is counted now and then: often at first, and then once a page.
            if ((round < page_rounds / 2 || round % (page_rounds / 2) == 0) &&
                labels[v] != own.usual) {
                const summary rival = summary_for(static_cast<node_id>(v), labels[v]);
                own = rival.count() >= own.count() ? rival : own;
            }
        });
        latest_ = std::move(labels);
    }

    /// Of labels that are remembered equally often, the commonest is the one remembered first.
    [[nodiscard]] label_store kept(double threshold, thread_team& team) const {
        const reader memories = read();
        const auto all = static_cast<double>(memories.rounds);
        const double least = std::max(threshold * all * (1 - tolerance), 1.0);
        label_store store(latest_, std::clamp<std::size_t>(static_cast<std::size_t>(all / least), 1,
                                                           latest_.size() + 1));
        per_worker<label_sums> sums(team);
        const auto keep_some = [&](node_id begin, node_id end, unsigned worker) {
            buffer<weighed_label> heard(memories.rounds);
            std::vector<held_label> held;
            for (node_id v = begin; v < end; ++v) {
                if (const int usual = summaries_[v].count();
                    all - usual < std::min<double>(least, usual)) {
                    store.assign(v, memories.usual(v));
                    continue;
                }
                for (std::size_t round = 0; round < memories.rounds; ++round) {
                    heard[round] = {.label = *memories.place_of(v, round), .votes = 1};
                }
                const auto totals = sums[worker].merge(heard, store.node_count());
                held.clear();
                for (const weighed_label& total : totals) {
                    if (total.votes >= least) {
                        held.push_back({total.label, total.votes});
                    }
                }
                std::ranges::sort(held, {}, &held_label::label);
                if (held.size() > 1) {
                    store.assign(v, held);
                } else {
                    store.assign(v, std::ranges::max(totals, {}, &weighed_label::votes).label);
                }
            }
        };
        parallel_ranges(team, store.node_count(), default_grain / 4, keep_some);
        return store;
    }

private:
    [[nodiscard]] summary summary_for(node_id v, node_id label) const {
        summary made{label, {}};
        for (const round_place& place :
             std::span(places_).last(std::min(places_.size(), recent_rounds))) {
            made.rounds[place.word] |= place.labels[v * page_rounds] == label ? place.bit : 0;
        }
        return made;
    }

    std::vector<buffer<node_id>> pages_;
    std::vector<round_place> places_;
    buffer<node_id> latest_;
    buffer<summary> summaries_;
};

} // namespace kith::detail
