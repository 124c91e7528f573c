// The text that a file calls each node by.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/message.hpp>
#include <kith/detail/random.hpp>
#include <kith/types.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kith {

namespace detail {
class name_table;
}

/// A list of names, stored end to end.
class node_names {
public:
    node_names() = default;

    node_names(std::initializer_list<std::string_view> names) {
        for (const std::string_view name : names) {
            push_back(name);
        }
    }

    /// "0", "1", ..., or from another first number.
    static node_names numbered(std::size_t count, std::size_t first = 0) {
        node_names names;
        names.ends_.reserve(count);
        for (std::size_t v = 0; v < count; ++v) {
            names.push_number(first + v);
        }
        return names;
    }

    void push_back(std::string_view name) {
        text_ += name;
        ends_.push_back(text_.size());
    }

    void push_number(std::uint64_t number) {
        detail::append(text_, number);
        ends_.push_back(text_.size());
    }

    void clear() {
        text_.clear();
        ends_.clear();
    }

    [[nodiscard]] node_id size() const { return static_cast<node_id>(ends_.size()); }

    std::string_view operator[](std::size_t v) const {
        const std::size_t start = v == 0 ? 0 : ends_[v - 1];
        return {text_.data() + start, ends_[v] - start};
    }

    /// The first node of this name, in O(n).
    [[nodiscard]] std::optional<node_id> find(std::string_view name) const {
        for (node_id v = 0; v < size(); ++v) {
            if ((*this)[v] == name) {
                return v;
            }
        }
        return std::nullopt;
    }

    friend bool operator==(const node_names&, const node_names&) = default;

private:
    friend class detail::name_table;

    std::string text_;
    detail::buffer<std::size_t> ends_;
};

namespace detail {

/// Numbers names in order of first appearance.
class name_table {
public:
    std::uint32_t intern(std::string_view name) { return intern(name, hash_of(name)); }

    /// The numbers of some hundred names. A look-up is three cache misses in a row: the slot, the
    /// name's place and its text. Here each step is taken for all the names before the next.
    void intern_all(const node_names& batch, std::vector<std::uint32_t>& numbers) {
        make_room();
        const std::size_t mask = slots_.size() - 1;
        numbers.resize(batch.size());
        for (node_id i = 0; i < batch.size(); ++i) {
            numbers[i] = hash_of(batch[i]);
            prefetch(&slots_[numbers[i] & mask]);
        }
        likely_.clear();
        for (const std::uint32_t hash : numbers) {
            std::size_t at = hash & mask;
            while (slots_[at].index != none && slots_[at].hash != hash) {
                at = (at + 1) & mask;
            }
            if (slots_[at].index != none) {
                prefetch(&names_.ends_[likely_.emplace_back(slots_[at].index)]);
            }
        }
        for (const std::uint32_t index : likely_) {
            const std::size_t start = index == 0 ? 0 : names_.ends_[index - 1];
            prefetch(&names_.text_[start]);
            prefetch(
                &names_.text_[std::min(start + 31, names_.text_.size())]); // memcmp reads that far
        }
        for (node_id i = 0; i < batch.size(); ++i) {
            numbers[i] = intern(batch[i], numbers[i]);
        }
    }

    /// The name's number, or kith::none.
    [[nodiscard]] std::uint32_t find(std::string_view name) const {
        return slots_.empty() ? none : slots_[locate(name, hash_of(name))].index;
    }

    [[nodiscard]] std::uint32_t size() const { return names_.size(); }
    [[nodiscard]] const node_names& names() const { return names_; }

private:
    struct slot {
        std::uint32_t hash;
        std::uint32_t index;
    };

    static std::uint32_t hash_of(std::string_view name) {
        std::uint64_t hash = name.size();
        for (; name.size() > 8; name.remove_prefix(8)) {
            std::uint64_t word = 0;
            std::memcpy(&word, name.data(), 8);
            hash = scramble(hash ^ word);
        }
        std::uint64_t word = 0;
        for (const char c : name) {
            word = (word << 8U) | static_cast<unsigned char>(c);
        }
        return static_cast<std::uint32_t>(scramble(hash + (word * golden_ratio)));
    }

    [[nodiscard]] std::size_t locate(std::string_view name, std::uint32_t hash) const {
        const std::size_t mask = slots_.size() - 1;
        std::size_t at = hash & mask;
        while (slots_[at].index != none &&
               (slots_[at].hash != hash || names_[slots_[at].index] != name)) {
            at = (at + 1) & mask;
        }
        return at;
    }

    std::uint32_t intern(std::string_view name, std::uint32_t hash) {
        make_room();
        slot& place = slots_[locate(name, hash)];
        if (place.index == none) {
            place = {.hash = hash, .index = names_.size()};
            names_.push_back(name);
        }
        return place.index;
    }

    void make_room() {
        if (2 * std::size_t{names_.size()} < slots_.size()) {
            return;
        }
        buffer<slot> larger(std::max<std::size_t>(16, 2 * slots_.size()),
                            {.hash = 0, .index = none});
        const std::size_t mask = larger.size() - 1;
        for (const slot& old : slots_) {
            if (old.index != none) {
                std::size_t at = old.hash & mask;
                while (larger[at].index != none) {
                    at = (at + 1) & mask;
                }
                larger[at] = old;
            }
        }
        slots_.swap(larger);
    }

    node_names names_;
    buffer<slot> slots_;
    std::vector<std::uint32_t> likely_;
};

} // namespace detail
} // namespace kith
