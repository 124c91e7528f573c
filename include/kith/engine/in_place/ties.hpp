// How lpa-classic, lpa-entropy and stable-lpa choose among tied labels.
#pragma once

#include <kith/detail/tally.hpp>
#include <kith/engine/voting/label_weights.hpp>

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// For a tie rule that need not hear of moves.
struct memoryless_tie {
    static void moved(const neighbourhood& /*here*/, node_id /*label*/, auto& /*space*/) {}
    static void publish(auto& /*space*/) {}
};

/// Any of the tied labels. On paths and grids that could go on almost for ever, so after a while
/// a node keeps its own label if that is among them.
class random_tie : public memoryless_tie {
public:
    struct scratch {};

    static constexpr std::uint64_t roaming_sweeps = 100;

    bool roams(std::uint64_t sweep) { return roams_ = sweep < roaming_sweeps; }

    node_id choose(const neighbourhood& here, std::span<const node_id> tied,
                   scratch& /*space*/) const {
        return !roams_ && std::ranges::count(tied, here.label) != 0 ? here.label
                                                                    : random_label(tied, here.salt);
    }

private:
    bool roams_ = true;
};

/// The own label if it is tied; else the label that is commonest among the other neighbours of
/// those who hold it; else any. Each node's count of like neighbours is kept up to date, so the
/// second ring is never walked, and a node that is reached twice counts twice.
template <class G>
class second_ring_tie {
    template <class Count>
    struct ring {
        Count alike;
        Count others;
    };

public:
    struct scratch {
        tally<> places; // of the tied labels, from 1
        std::vector<ring<std::uint64_t>> rings;
        std::vector<std::pair<node_id, node_id>> holders; // a node and its label's place
        std::vector<std::pair<node_id, node_id>> changes; // a node and what to add to its count
        std::size_t change_count = 0;
    };

    second_ring_tie(const G& g, std::span<const node_id> labels, thread_team& team)
        : graph_(&g), rings_(labels.size()) {
        // Most labels start with one holder, and then need no look at the neighbours'.
        std::vector<bool> shared(labels.size());
        for (node_id v = 0; v < labels.size(); ++v) {
            shared[labels[v]] = shared[labels[v]] || labels[v] != v;
        }
        parallel_for(team, kith::node_count(g), [&](node_id v) {
            rings_[v] = {0, std::max(link_count(g, v), 1U) - 1};
            if (shared[labels[v]]) {
                for_each_link(g, v, [&](node_id u, double) {
                    rings_[v].alike += static_cast<node_id>(labels[u] == labels[v]);
                });
            }
        });
    }

    static bool roams(std::uint64_t /*sweep*/) { return false; }

    node_id choose(const neighbourhood& here, std::vector<node_id>& tied, scratch& space) const {
        if (std::ranges::count(tied, here.label) != 0) {
            return here.label;
        }
        sum_rings(here, tied, space);
        const auto share = [](const ring<std::uint64_t>& r) {
            return static_cast<double>(r.alike) /
                   static_cast<double>(std::max<std::uint64_t>(r.others, 1));
        };
        double top = 0;
        for (const auto& r : space.rings) {
            top = std::max(top, share(r));
        }
        // Shares are ratios of whole numbers, so equal ones come out equal.
        std::size_t kept = 0;
        for (std::size_t i = 0; i < tied.size(); ++i) {
            tied[kept] = tied[i];
            kept += static_cast<std::size_t>(share(space.rings[i]) == top);
        }
        return random_label(std::span(tied).first(kept), here.salt);
    }

    void moved(const neighbourhood& here, node_id to, scratch& space) const {
        space.changes.resize(
            std::max(space.changes.size(), space.change_count + here.around.size() + 1));
        auto* end = space.changes.data() + space.change_count;
        node_id own = 0;
        for_each_vote(*graph_, here, [&](node_id u, node_id label, double) {
            const node_id change =
                static_cast<node_id>(label == to) - static_cast<node_id>(label == here.label);
            *end = {u, change};
            end += static_cast<int>(change != 0);
            own += change;
        });
        *end++ = {here.node, own};
        space.change_count = static_cast<std::size_t>(end - space.changes.data());
    }

    void publish(scratch& space) {
        for (const auto& [v, change] :
             std::span(space.changes).first(std::exchange(space.change_count, 0))) {
            rings_[v].alike += change;
        }
    }

private:
    void sum_rings(const neighbourhood& here, std::span<const node_id> tied, scratch& space) const {
        space.holders.resize(std::max(space.holders.size(), here.around.size()));
        const bool single_votes = tied.size() == here.around.size();
        space.places.reset(rings_.size());
        for (std::size_t i = 0; !single_votes && i < tied.size(); ++i) {
            space.places.add(tied[i], static_cast<node_id>(i + 1));
        }
        node_id count = 0;
        for_each_vote(*graph_, here, [&](node_id u, node_id label, double) {
            const node_id place = single_votes ? count + 1 : space.places[label];
            space.holders[count] = {u, place};
            count += static_cast<node_id>(place != 0);
        });
        space.rings.assign(tied.size(), {0, 0});
        for (const auto& [u, place] : std::span(space.holders).first(count)) {
            space.rings[place - 1].alike += rings_[u].alike;
            space.rings[place - 1].others += rings_[u].others;
        }
    }

    const G* graph_;
    buffer<ring<node_id>> rings_;
};

} // namespace kith::detail
