// Numbers a caller's keys: first as they come, and at the end in their own order.
#pragma once

#include <kith/detail/hash_index.hpp>
#include <kith/detail/ranked_order.hpp>
#include <kith/detail/text_keys.hpp>
#include <kith/graph/access/check.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace kith::detail {

template <class Key>
concept hashed_key =
    std::equality_comparable<Key> && requires(const Key& key) { std::hash<Key>()(key); };

/// The order of addresses would change from run to run.
template <class Key>
concept ordered_key = requires(const Key& key) {
    { key < key } -> std::convertible_to<bool>;
} && !requires(const Key& key) {
    key == nullptr;
    *key;
};

/// What a key is looked up by.
template <class Key>
using key_view = std::conditional_t<std::same_as<Key, std::string>, std::string_view, const Key&>;

template <class Key>
void check_key([[maybe_unused]] const Key& key) {
    if constexpr (std::floating_point<Key>) {
        if (std::isnan(key)) {
            throw graph_error("a key is NaN, which equals no other key and not even itself");
        }
    }
}

template <class Key>
bool same_key(key_view<Key> a, key_view<Key> b) {
    if constexpr (hashed_key<Key>) {
        return a == b;
    } else {
        return !(a < b) && !(b < a);
    }
}

template <class Key>
class key_table {
    static constexpr bool is_text = std::same_as<Key, std::string>;

public:
    [[nodiscard]] const std::vector<Key>& keys() const { return keys_; }

    /// The key's number, or kith::none.
    [[nodiscard]] node_id find(key_view<Key> key) const {
        if constexpr (hashed_key<Key>) {
            return index_.find(hash_of(key), [&](node_id v) { return is(v, key); });
        } else {
            const auto found = index_.find(key);
            return found == index_.end() ? none : found->second;
        }
    }

    /// Gives a new key a number that no other has.
    void assign(node_id v, const Key& key) {
        check_key(key);
        keys_.resize(std::max<std::size_t>(keys_.size(), v + 1), key);
        keys_[v] = key;
        if constexpr (hashed_key<Key>) {
            index_.intern(hash_of(key), [](node_id) { return false; }, v);
        } else {
            index_.emplace(key, v);
        }
    }

    /// Frees a key's number.
    void forget(node_id v) {
        if constexpr (hashed_key<Key>) {
            index_.erase(hash_of(keys_[v]), v);
        } else {
            index_.erase(keys_[v]);
        }
    }

    /// All threads look for the keys, and then this one adds those that are new.
    void intern_all(std::span<const Key> keys, std::span<node_id> numbers, thread_team& team) {
        parallel_ranges(
            team, keys.size(), default_grain, [&](std::size_t begin, std::size_t end, unsigned) {
                find_all(keys.subspan(begin, end - begin), numbers.subspan(begin, end - begin));
            });
        for (std::size_t i = 0; i < keys.size(); ++i) {
            if (numbers[i] == none) {
                numbers[i] = intern(keys[i]);
            }
        }
    }

    /// Puts the keys in order, if they have one, and returns each one's new number.
    buffer<node_id> sort(thread_team& team) {
        const buffer<node_id> order = in_order(team);
        buffer<node_id> numbers(order.size());
        std::vector<Key> sorted;
        sorted.reserve(order.size());
        for (node_id v = 0; v < order.size(); ++v) {
            numbers[order[v]] = v;
            sorted.push_back(std::move(keys_[order[v]]));
        }
        keys_ = std::move(sorted);
        if constexpr (hashed_key<Key>) {
            index_.renumber(numbers);
        } else {
            for (auto& entry : index_) {
                entry.second = numbers[entry.second];
            }
        }
        return numbers;
    }

private:
    static std::uint32_t hash_of(key_view<Key> key) {
        if constexpr (is_text) {
            return hash_of_text(key);
        } else {
            return static_cast<std::uint32_t>(scramble(std::hash<Key>()(key)));
        }
    }

    [[nodiscard]] bool is(node_id v, key_view<Key> key) const {
        if constexpr (is_text) {
            return same_text(keys_[v], key);
        } else {
            return keys_[v] == key;
        }
    }

    void find_all(std::span<const Key> keys, std::span<node_id> numbers) const {
        if constexpr (hashed_key<Key>) {
            index_.find_all(
                numbers, [&](std::size_t i) { return hash_of(keys[i]); },
                [&](std::size_t i, node_id v) { return is(v, keys[i]); },
                [&](node_id v) { prefetch(static_cast<const void*>(&keys_[v])); },
                [&]([[maybe_unused]] node_id v) {
                    if constexpr (is_text) {
                        prefetch_text(keys_[v]);
                    }
                });
        } else {
            for (std::size_t i = 0; i < keys.size(); ++i) {
                numbers[i] = find(keys[i]);
            }
        }
    }

    node_id intern(const Key& key) {
        check_key(key);
        const auto count = static_cast<node_id>(keys_.size());
        node_id number = none;
        if constexpr (hashed_key<Key>) {
            number = index_.intern(hash_of(key), [&](node_id v) { return is(v, key); }, count);
        } else {
            number = index_.try_emplace(key, count).first->second;
        }
        if (number == count) {
            check_node_count(keys_.size() + 1);
            keys_.push_back(key);
        }
        return number;
    }

    buffer<node_id> in_order([[maybe_unused]] thread_team& team) const {
        if constexpr (is_text) {
            return order_by_bytes(keys_, team);
        } else if constexpr (ordered_key<Key>) {
            const auto rank = [&]([[maybe_unused]] node_id v) -> std::uint64_t {
                if constexpr (std::integral<Key> && sizeof(Key) <= sizeof(std::uint64_t)) {
                    constexpr std::uint64_t sign_bit = std::uint64_t{std::is_signed_v<Key>} << 63U;
                    return static_cast<std::uint64_t>(+keys_[v]) ^ sign_bit;
                } else {
                    return 0;
                }
            };
            return order_by_rank(
                static_cast<node_id>(keys_.size()), rank,
                [&](node_id a, node_id b) -> bool { return keys_[a] < keys_[b]; }, team);
        } else {
            return identity(keys_.size());
        }
    }

    std::vector<Key> keys_;
    std::conditional_t<hashed_key<Key>, hash_index, std::map<Key, node_id>> index_;
};

} // namespace kith::detail
