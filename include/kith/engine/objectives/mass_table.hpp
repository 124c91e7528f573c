// The mass that each label has in one layer. Its memory follows the nodes in that layer, however
// many labels there are.
#pragma once

#include <kith/detail/parallel.hpp>
#include <kith/engine/volumes.hpp>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace kith::detail {

/// A hash table that many tasks may add to at once. Their order decides where a label lies, but no
/// sum. A table with a slot for every label takes the label itself as the place.
class mass_table {
public:
    [[nodiscard]] KITH_DETAIL_INLINE volume_units operator[](node_id label) const {
        std::size_t place = home_of(label);
        while (slots_[place].label != label && slots_[place].label != none) {
            place = after(place);
        }
        return slots_[place].mass;
    }

    void add(node_id label, volume_units mass) {
        for (std::size_t place = home_of(label);; place = after(place)) {
            const std::atomic_ref holder(slots_[place].label);
            node_id seen = holder.load(std::memory_order_relaxed);
            if (seen == none &&
                holder.compare_exchange_strong(seen, label, std::memory_order_relaxed)) {
                seen = label;
                add_relaxed(used_, 1);
            }
            if (seen == label) {
                add_relaxed(slots_[place].mass, mass);
                return;
            }
        }
    }

    /// For `more` labels, of the `all` that there are. It may forget those that have no mass left.
    KITH_DETAIL_OUT_OF_LINE void make_room(std::size_t more, std::size_t all) {
        if (direct_ || 5 * (used_ + more) < 4 * slots_.size()) {
            return;
        }
        buffer<slot> old = std::move(slots_);
        old.keep_if([](const slot& s) { return s.mass != 0; });
        const std::size_t wanted = (3 * std::max(old.size(), more)) + 2;
        direct_ = wanted > all;
        slots_.assign(direct_ ? all : wanted, {none, 0});
        for (node_id label = 0; direct_ && label < all; ++label) {
            slots_[label].label = label;
        }
        used_ = 0;
        for (const slot& s : old) {
            add(s.label, s.mass);
        }
    }

private:
    struct slot {
        node_id label;
        volume_units mass;
    };

    [[nodiscard]] std::size_t home_of(node_id label) const {
        constexpr std::uint32_t golden = 0x9e3779b9;
        const std::uint32_t hash = label * golden;
        return direct_ ? label : (std::uint64_t{hash} * slots_.size()) >> 32U;
    }

    [[nodiscard]] std::size_t after(std::size_t place) const {
        return place + 1 == slots_.size() ? 0 : place + 1;
    }

    buffer<slot> slots_;
    bool direct_ = false;
    alignas(cache_line) std::size_t used_ = 0; // apart, since tasks write it
};

} // namespace kith::detail
