// Grows a simple graph by pairing the loose ends of edges at random.
#pragma once

#include <kith/detail/random.hpp>
#include <kith/graph/building/edge_buffer.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

class wiring {
public:
    wiring(std::span<const node_id> planned_degrees, random_source& random)
        : rows_(planned_degrees.size()), random_(&random) {
        for (std::size_t v = 0; v < rows_.size(); ++v) {
            rows_[v].reserve(planned_degrees[v]);
        }
    }

    [[nodiscard]] const std::vector<std::vector<node_id>>& rows() const { return rows_; }
    [[nodiscard]] node_id degree(node_id v) const { return static_cast<node_id>(rows_[v].size()); }

    /// Pairs `ends` into edges that allowed(u, v) accepts, and returns how many could not be made.
    /// A pair that will not do swaps partners with an edge already made, which keeps all degrees.
    template <class Allowed>
    std::size_t pair_up(std::vector<node_id>& ends, const Allowed& allowed) {
        constexpr int rounds = 8;
        const auto fits = [&](node_id u, node_id v) { return allowed(u, v) && !linked(u, v); };
        made_.clear();
        std::size_t patience = 100 + (20 * ends.size()); // bounds the work on hopeless input
        for (int round = 0; round < rounds && ends.size() >= 2; ++round) {
            random_->shuffle(ends);
            std::vector<node_id> loose(ends.end() - static_cast<std::ptrdiff_t>(ends.size() % 2),
                                       ends.end());
            for (std::size_t i = 0; i + 1 < ends.size(); i += 2) {
                const endpoints e{ends[i], ends[i + 1]};
                if (fits(e.from, e.to)) {
                    link(e);
                } else if (round < 2 || !swap_in(e, fits, patience)) {
                    loose.insert(loose.end(), {e.from, e.to});
                }
            }
            ends = std::move(loose);
        }
        return ends.size() / 2;
    }

    /// Adds up to `count` edges between random pairs of `nodes`, and returns how many are still
    /// owed.
    template <class Allowed>
    std::size_t top_up(std::span<const node_id> nodes, std::size_t count, const Allowed& allowed) {
        for (std::size_t tries = 20 * count; count > 0 && tries > 0; --tries) {
            const node_id u = nodes[random_->below(nodes.size())];
            const node_id v = nodes[random_->below(nodes.size())];
            if (allowed(u, v) && !linked(u, v)) {
                link({u, v});
                --count;
            }
        }
        return count;
    }

private:
    [[nodiscard]] bool linked(node_id u, node_id v) const {
        const bool shorter = rows_[u].size() < rows_[v].size();
        return u == v || std::ranges::count(rows_[shorter ? u : v], shorter ? v : u) != 0;
    }

    void link(endpoints e) {
        rows_[e.from].push_back(e.to);
        rows_[e.to].push_back(e.from);
        made_.push_back(e);
    }

    template <class Fits>
    bool swap_in(endpoints e, const Fits& fits, std::size_t& patience) {
        for (int tries = 0; tries < 100 && patience > 0 && !made_.empty(); ++tries, --patience) {
            endpoints& chosen = made_[random_->below(made_.size())];
            const endpoints old =
                random_->below(2U) == 0 ? chosen : endpoints{chosen.to, chosen.from};
            if (fits(e.from, old.from) && fits(e.to, old.to)) {
                std::erase(rows_[old.from], old.to);
                std::erase(rows_[old.to], old.from);
                chosen = made_.back();
                made_.pop_back();
                link({e.from, old.from});
                link({e.to, old.to});
                return true;
            }
        }
        return false;
    }

    std::vector<std::vector<node_id>> rows_;
    std::vector<endpoints> made_; // by the current pair_up
    random_source* random_;
};

} // namespace kith::detail
