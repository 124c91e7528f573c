// The items that two short sorted lists have in common, without a branch on which is ahead.
#pragma once

#include <cstddef>
#include <functional>
#include <span>

namespace kith::detail {

/// Calls visit(key) for each key that both have. Both are in rising order of distinct keys.
template <class T, class Visit, class Key = std::identity>
void for_each_common(std::span<const T> a, std::span<const T> b, const Visit& visit,
                     const Key& key = {}) {
    for (std::size_t i = 0, j = 0; i < a.size() && j < b.size();) {
        const auto x = std::invoke(key, a[i]);
        const auto y = std::invoke(key, b[j]);
        if (x == y) {
            visit(x);
        }
        i += static_cast<std::size_t>(x <= y);
        j += static_cast<std::size_t>(y <= x);
    }
}

} // namespace kith::detail
