// When overlapping propagation stops. Gregory's rule: while no label vanishes, track each label's
// smallest count of nodes, and stop when none falls.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/engine/overlap/label_store.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <span>
#include <utility>

namespace kith::detail {

class gregory_rule {
public:
    explicit gregory_rule(const label_store& store) : counts_(store.node_count(), 0) {
        for (node_id v = 0; v < store.node_count(); ++v) {
            store.for_each(v, [&](node_id label, double) { count(label, true); });
        }
        settled(store);
    }

    /// A node takes the label, or gives it up.
    void count(node_id label, bool taken) { counts_[label] += taken ? 1 : ~0U; }

    [[nodiscard]] std::span<const node_id> counts() const { return counts_; }

    /// For the end of each sweep.
    bool settled(const label_store& store) {
        const auto vanished = static_cast<std::size_t>(std::ranges::count(counts_, 0U));
        if (std::exchange(vanished_, vanished) != vanished || least_.empty()) {
            least_ = counts_;
            return least_.empty();
        }
        node_id falls = 0;
        for (std::size_t label = 0; label < least_.size(); ++label) {
            falls += static_cast<node_id>(counts_[label] < least_[label]);
            least_[label] = std::min(least_[label], counts_[label]);
        }
        return falls == 0 && !is_fading(store);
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

} // namespace kith::detail
