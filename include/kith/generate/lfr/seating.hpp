// Draws community sizes, and seats each membership in a community large enough for its inner edges.
#pragma once

#include <kith/detail/random.hpp>
#include <kith/generate/sampling/power_law.hpp>
#include <kith/types.hpp>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

struct seat {
    node_id node;
    node_id inner_degree;
    community_id community = none;
};

struct size_range {
    node_id least;
    node_id most;
    double exponent;
};

/// Sizes in falling order that add up to the seats, which come by falling inner degree. A drawn
/// size is raised where the seats still waiting need more. Empty if the draw cannot be made to fit.
inline std::vector<node_id> draw_sizes(std::span<const seat> seats, size_range range,
                                       random_source& random) {
    const power_law law(range.least, range.most, range.exponent);
    std::vector<node_id> drawn;
    for (std::size_t total = 0; total < seats.size(); total += drawn.back()) {
        drawn.push_back(law.quantile(random.unit()));
    }
    std::sort(drawn.begin(), drawn.end(), std::greater());
    std::vector<node_id> sizes;
    std::vector<node_id> floors;
    std::size_t total = 0;
    for (; total < seats.size(); total += sizes.back()) {
        floors.push_back(std::max(range.least, seats[total].inner_degree + 1));
        sizes.push_back(std::max(drawn[sizes.size()], floors.back()));
    }
    // The sizes overshoot. Shrink the smallest if they can give enough; else drop one and grow the
    // rest.
    std::size_t slack = 0;
    for (std::size_t c = 0; c < sizes.size(); ++c) {
        slack += sizes[c] - floors[c];
    }
    if (slack < total - seats.size()) {
        total -= sizes.back();
        sizes.pop_back();
    }
    for (bool changed = true; total != seats.size() && std::exchange(changed, false);) {
        for (std::size_t c = sizes.size(); c-- > 0 && total != seats.size();) {
            const bool shrink = total > seats.size();
            if (shrink ? sizes[c] > floors[c] : sizes[c] < range.most) {
                sizes[c] = shrink ? sizes[c] - 1 : sizes[c] + 1;
                total = shrink ? total - 1 : total + 1;
                changed = true;
            }
        }
    }
    std::sort(sizes.begin(), sizes.end(), std::greater());
    return total == seats.size() ? sizes : std::vector<node_id>();
}

class seating {
public:
    seating(std::span<seat> seats, std::span<const node_id> sizes, node_id node_count,
            random_source& random)
        : seats_(seats), sizes_(sizes), joined_(node_count), random_(&random) {}

    /// Gives each seat a community, and no node the same one twice. Returns false if it gets stuck.
    bool fill() {
        std::vector<community_id> vacancies;
        community_id opened = 0;
        for (std::size_t i = 0; i < seats_.size(); ++i) {
            for (; opened < sizes_.size() &&
                   (sizes_[opened] > seats_[i].inner_degree || vacancies.empty());
                 ++opened) {
                vacancies.insert(vacancies.end(), sizes_[opened], opened);
            }
            std::swap(vacancies[random_->below(vacancies.size())], vacancies.back());
            if (!place(i, vacancies.back())) {
                return false;
            }
            vacancies.pop_back();
        }
        return true;
    }

private:
    [[nodiscard]] bool is_in(node_id v, community_id c) const {
        return std::ranges::count(joined_[v], c) != 0;
    }

    void sit(seat& s, community_id c) {
        std::erase(joined_[s.node], s.community);
        joined_[s.node].push_back(s.community = c);
    }

    // If the node is there already, someone else moves into the vacancy and leaves it their place.
    bool place(std::size_t i, community_id vacant) {
        seat& s = seats_[i];
        if (!is_in(s.node, vacant)) {
            sit(s, vacant);
            return true;
        }
        for (int tries = 0; tries < 1000; ++tries) {
            seat& other = seats_[random_->below(i)];
            if (!is_in(s.node, other.community) && !is_in(other.node, vacant) &&
                (sizes_[vacant] > other.inner_degree || tries > 500)) {
                sit(s, other.community);
                sit(other, vacant);
                return true;
            }
        }
        return false;
    }

    std::span<seat> seats_;
    std::span<const node_id> sizes_;
    std::vector<std::vector<community_id>> joined_;
    random_source* random_;
};

} // namespace kith::detail
