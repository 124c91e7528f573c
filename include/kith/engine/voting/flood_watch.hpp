// Finds the largest label in a sample of the nodes, and tells a flood from a large community.
#pragma once

#include <kith/engine/voting/tie_break.hpp>
#include <kith/graph/access/distributed_rows.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace kith::detail {

class largest_label {
public:
    /// The label is found by a hash, so a small one may be missed.
    KITH_DETAIL_OUT_OF_LINE explicit largest_label(std::span<const node_id> labels)
        : labels_(labels), samples_(std::min(labels.size(), most_samples)) {
        std::array<std::uint16_t, 4096> counts{};
        std::pair<std::uint16_t, node_id> largest{};
        for (std::size_t i = 0; i < samples_; ++i) {
            const node_id label = labels[sampled(i)];
            largest = std::max(largest, {++counts[tie_rank(label, 0) >> 20U], label});
        }
        for (std::size_t i = 0; i < samples_; ++i) {
            members_.resize(members_.size() + (labels[sampled(i)] == largest.second ? 1 : 0),
                            sampled(i));
        }
    }

    /// Of the nodes.
    [[nodiscard]] double share() const {
        return static_cast<double>(members_.size()) /
               static_cast<double>(std::max<std::size_t>(samples_, 1));
    }

    /// Whether it has most of the graph, or is large and yet most of its members' links leave it.
    /// On a small graph every young label is like that, so it also needs a number of nodes.
    [[nodiscard]] KITH_DETAIL_OUT_OF_LINE bool is_flood(const graph_view& g,
                                                        double least_share = 0.04) const {
        constexpr double most_share = 0.75;
        constexpr double least_nodes = 40;
        constexpr double loose = 0.4; // of the links, inside
        if (share() <= least_share || share() * g.nodes <= least_nodes) {
            return false;
        }
        if (share() > most_share) {
            return true;
        }
        constexpr double units = 1000.3; // in which no simple fraction is whole
        buffer<node_id> kept(members_.size(), none);
        for (std::size_t i = 0; i < kept.size(); ++i) {
            double inside = 0;
            double all = 0;
            for_each_link(g, members_[i],
                          [&, own = labels_[members_[i]]](node_id u, double weight) {
                              inside += labels_[u] == own ? weight : 0;
                              all += weight;
                          });
            kept[i] = all > 0 ? static_cast<node_id>(inside / all * units) : none;
        }
        if (g.distributed != nullptr) {
            g.distributed->pool_least(kept);
        }
        double excess = 0;
        for (const node_id part : kept) {
            excess += part == none ? 0 : (part / units) - (loose * (1 + share()));
        }
        return excess < 0;
    }

private:
    static constexpr std::size_t most_samples = 512;

    [[nodiscard]] node_id sampled(std::size_t i) const {
        return static_cast<node_id>(i * labels_.size() / samples_);
    }

    std::span<const node_id> labels_;
    std::size_t samples_;
    buffer<node_id> members_;
};

/// Says when so many nodes have moved that the labels are worth another look.
class look_pace {
public:
    bool is_due_after(std::size_t moves, std::size_t nodes) {
        constexpr std::size_t looks_a_graph = 16;
        const bool due = (unseen_moves_ += moves) * looks_a_graph > nodes;
        unseen_moves_ = due ? 0 : unseen_moves_;
        return due;
    }

private:
    std::size_t unseen_moves_ = 0;
};

} // namespace kith::detail
