// Union-find that many tasks may use at once. A set's root is its smallest member, so the outcome
// does not depend on the order of the joins.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/parallel.hpp>

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace kith::detail {

class disjoint_sets {
public:
    explicit disjoint_sets(std::size_t count) : parent_(identity(count)) {}

    /// From a forest in which no parent is larger than its child.
    explicit disjoint_sets(buffer<std::uint32_t> parents) : parent_(std::move(parents)) {}

    [[nodiscard]] std::size_t size() const { return parent_.size(); }

    std::uint32_t parent(std::uint32_t item) { return load_relaxed(parent_[item]); }

    std::uint32_t root(std::uint32_t item) {
        for (std::uint32_t parent = load_relaxed(parent_[item]); parent != item;) {
            const std::uint32_t grandparent = load_relaxed(parent_[parent]);
            if (grandparent == parent) {
                return parent;
            }
            store_relaxed(parent_[item], grandparent);
            item = grandparent;
            parent = load_relaxed(parent_[item]);
        }
        return item;
    }

    /// As root, and points the item at it. Items that are taken in rising order need no search. Not
    /// for use beside join.
    std::uint32_t shorten(std::uint32_t item) {
        std::uint32_t top = parent(parent(item));
        while (parent(top) != top) {
            top = parent(top);
        }
        store_relaxed(parent_[item], top);
        return top;
    }

    void join(std::uint32_t a, std::uint32_t b) {
        for (a = root(a), b = root(b); a != b; a = root(a), b = root(b)) {
            if (a < b) {
                std::swap(a, b);
            }
            std::uint32_t expected = a;
            if (std::atomic_ref(parent_[a])
                    .compare_exchange_weak(expected, b, std::memory_order_relaxed)) {
                return;
            }
        }
    }

    /// Points every item at its root, and returns those roots. Not for use beside other calls.
    const buffer<std::uint32_t>& flatten() {
        for (std::uint32_t& parent : parent_) {
            parent = parent_[parent];
        }
        return parent_;
    }

private:
    buffer<std::uint32_t> parent_;
};

} // namespace kith::detail
