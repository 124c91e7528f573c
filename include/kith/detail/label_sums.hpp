// Adds up a long list of weights by label.
//
// One loop that also listed the labels met would have a store whose address waits on a load, and
// the processor would take the entries one at a time. Three simple loops are faster.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/types.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>

namespace kith::detail {

struct weighed_label {
    node_id label;
    double votes;
};

class label_sums {
public:
    /// Leaves each label whose sum is not 0 once, in order of first appearance, and returns
    /// those. Labels must be below `bound`.
    KITH_DETAIL_OUT_OF_LINE std::span<weighed_label> merge(std::span<weighed_label> list,
                                                           std::size_t bound) {
        sums_.resize(std::max(sums_.size(), bound), 0.0);
        for (const weighed_label& entry : list) {
            sums_[entry.label] += entry.votes;
        }
        for (weighed_label& entry : list) {
            entry.votes = std::exchange(sums_[entry.label], 0);
        }
        weighed_label* kept = list.data();
        for (const weighed_label& entry : list) {
            const bool first = entry.votes != 0;
            *kept = entry;
            kept += static_cast<int>(first);
        }
        return {list.data(), kept};
    }

    /// Adds up weights as they come, none of them negative.
    struct adder {
        double* sums;
        weighed_label* list;
        weighed_label* end;

        KITH_DETAIL_INLINE void operator()(node_id label, double weight) {
            sums[label] += weight;
            (end++)->label = label;
        }

        /// As merge. The sums last until the next start, and have room for one more.
        [[nodiscard]] KITH_DETAIL_INLINE std::span<weighed_label> finish() const {
            weighed_label* kept = list;
            for (const weighed_label* entry = list; entry != end; ++entry) {
                const double sum = std::exchange(sums[entry->label], 0);
                kept->label = entry->label;
                kept->votes = sum;
                kept += static_cast<int>(std::bit_cast<std::uint64_t>(sum) != 0);
            }
            return {list, kept};
        }
    };

    /// For at most `most` weights. Labels must be below `bound`.
    KITH_DETAIL_INLINE adder start(std::size_t most, std::size_t bound) {
        if (sums_.size() < bound || list_.size() <= most) {
            make_room(most, bound);
        }
        return {sums_.data(), list_.data(), list_.data()};
    }

    /// How often each label occurs. kith::none does not count.
    KITH_DETAIL_INLINE std::span<weighed_label> count(std::span<const node_id> labels,
                                                      std::size_t bound) {
        adder add = start(labels.size(), bound);
        for (const node_id label : labels) {
            if (label != none) {
                add(label, 1);
            }
        }
        return add.finish();
    }

private:
    KITH_DETAIL_OUT_OF_LINE void make_room(std::size_t most, std::size_t bound) {
        sums_.resize(std::max(sums_.size(), bound), 0.0);
        list_.grow_to(most + 1);
    }

    buffer<double> sums_; // all zero between calls
    buffer<weighed_label> list_;
};

} // namespace kith::detail
