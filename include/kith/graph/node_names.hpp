// The text that a file calls each node by.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/message.hpp>
#include <kith/detail/random.hpp>
#include <kith/detail/team.hpp>
#include <kith/types.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace kith {

namespace detail {
class name_table;
}

/// A list of names, stored end to end.
class node_names {
public:
    node_names() = default;

    /// From names in braces, in the nodes' order.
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

    /// Copies the next node's name, and does not check that it is new.
    void push_back(std::string_view name) {
        text_ += name;
        ends_.push_back(text_.size());
    }

    /// Appends a number's decimal digits as the next name.
    void push_number(std::uint64_t number) {
        detail::append(text_, number);
        ends_.push_back(text_.size());
    }

    /// Removes all names, but keeps their memory.
    void clear() {
        text_.clear();
        ends_.clear();
    }

    /// The number of names, and not of bytes.
    [[nodiscard]] node_id size() const { return static_cast<node_id>(ends_.size()); }

    /// Node v's name. The view lasts until the list changes.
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
    name_table() = default;

    explicit name_table(const node_names& names) {
        for (node_id v = 0; v < names.size(); ++v) {
            intern(names[v]);
        }
    }

    std::uint32_t intern(std::string_view name) { return intern(name, hash_of(name)); }

    static std::uint32_t hash_of(std::string_view name) {
        std::uint64_t hash = name.size() * golden_ratio;
        for (std::size_t at = 0; at + 8 < name.size(); at += 8) {
            hash = scramble(hash ^ word_at(name, at));
        }
        return static_cast<std::uint32_t>(scramble(hash + last_word(name)));
    }

    /// Fetches what intern or find will first need.
    void expect(std::string_view name) const {
        if (!slots_.empty()) {
            prefetch(&slots_[hash_of(name) & (slots_.size() - 1)]);
        }
    }

    /// As find, for many names. A look-up is three cache misses in a row: the slot, the name's
    /// place and its text. Here each step is taken for some dozens of names before the next.
    void find_all(std::span<const std::string_view> names,
                  std::vector<std::uint32_t>& numbers) const {
        constexpr std::size_t together = 64;
        numbers.assign(names.size(), none);
        std::array<std::uint32_t, together> hashes{};
        for (std::size_t first = 0; first < names.size() && !slots_.empty(); first += together) {
            const std::size_t count = std::min(together, names.size() - first);
            for (std::size_t i = 0; i < count; ++i) {
                hashes[i] = hash_of(names[first + i]);
                prefetch(&slots_[hashes[i] & (slots_.size() - 1)]);
            }
            for (std::size_t i = 0; i < count; ++i) {
                const std::uint32_t likely =
                    slots_[probe(hashes[i], [](std::uint32_t) { return true; })].index;
                prefetch(&names_.ends_[numbers[first + i] = likely == none ? 0 : likely]);
            }
            for (std::size_t i = 0; i < count; ++i) {
                const std::string_view likely = names_[numbers[first + i]];
                prefetch(likely.data());
                prefetch(likely.data() + likely.size());
            }
            for (std::size_t i = 0; i < count; ++i) {
                if (!same(names_[numbers[first + i]], names[first + i])) {
                    numbers[first + i] = slots_[locate(names[first + i], hashes[i])].index;
                }
            }
        }
    }

    /// The name's number, or kith::none.
    [[nodiscard]] std::uint32_t find(std::string_view name) const {
        return slots_.empty() ? none : slots_[locate(name, hash_of(name))].index;
    }

    [[nodiscard]] std::uint32_t size() const { return names_.size(); }
    [[nodiscard]] const node_names& names() const { return names_; }

    /// The lists, end to end.
    static node_names joined(std::span<const node_names> lists, thread_team& team) {
        buffer<std::size_t> bytes(lists.size() + 1, 0);
        buffer<std::size_t> counts(lists.size() + 1, 0);
        for (std::size_t i = 0; i < lists.size(); ++i) {
            bytes[i + 1] = bytes[i] + lists[i].text_.size();
            counts[i + 1] = counts[i] + lists[i].size();
        }
        node_names all;
        all.text_.resize(bytes.back());
        all.ends_.resize(counts.back());
        team.run(lists.size(), [&, text = all.text_.data()](std::size_t i, unsigned) {
            lists[i].text_.copy(text + bytes[i], lists[i].text_.size());
            for (node_id v = 0; v < lists[i].size(); ++v) {
                all.ends_[counts[i] + v] = bytes[i] + lists[i].ends_[v];
            }
        });
        return all;
    }

private:
    struct slot {
        std::uint32_t hash;
        std::uint32_t index;
    };

    static std::uint64_t word_at(std::string_view name, std::size_t at) {
        std::uint64_t word = 0;
        std::memcpy(&word, name.data() + at, 8);
        return word;
    }

    /// The last eight bytes, or as many as there are.
    static std::uint64_t last_word(std::string_view name) {
        if (name.size() >= 8) {
            return word_at(name, name.size() - 8);
        }
        std::uint64_t word = 0;
        for (const char c : name) {
            word = (word << 8U) | static_cast<unsigned char>(c);
        }
        return word;
    }

    /// As ==, whose wide loads would reach into a line of memory that was not prefetched.
    static bool same(std::string_view a, std::string_view b) {
        bool equal = a.size() == b.size() && last_word(a) == last_word(b);
        for (std::size_t at = 0; equal && at + 8 < a.size(); at += 8) {
            equal = word_at(a, at) == word_at(b, at);
        }
        return equal;
    }

    /// The first slot that is free, or has this hash and an index that fits.
    template <class Fits>
    [[nodiscard]] std::size_t probe(std::uint32_t hash, const Fits& fits) const {
        const std::size_t mask = slots_.size() - 1;
        std::size_t at = hash & mask;
        while (slots_[at].index != none && (slots_[at].hash != hash || !fits(slots_[at].index))) {
            at = (at + 1) & mask;
        }
        return at;
    }

    [[nodiscard]] std::size_t locate(std::string_view name, std::uint32_t hash) const {
        return probe(hash, [&](std::uint32_t index) { return same(names_[index], name); });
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
        const buffer<slot> old =
            std::exchange(slots_, buffer<slot>(std::max<std::size_t>(16, 2 * slots_.size()),
                                               {.hash = 0, .index = none}));
        for (const slot& taken : old) {
            if (taken.index != none) {
                slots_[probe(taken.hash, [](std::uint32_t) { return false; })] = taken;
            }
        }
    }

    node_names names_;
    buffer<slot> slots_;
};

} // namespace detail
} // namespace kith
