// The text that a file calls each node by.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detail/hash_index.hpp>
#include <kith/detail/message.hpp>
#include <kith/detail/team.hpp>
#include <kith/detail/text_keys.hpp>
#include <kith/types.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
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
        const std::size_t used = text_.size();
        detail::buffer<char> old; // in which the name may lie
        if (used + name.size() > text_.capacity()) {
            old.reserve(std::max<std::size_t>(2 * (used + name.size()), 32));
            old.assign(text_.begin(), text_.end());
            old.swap(text_);
        }
        text_.resize(used + name.size());
        name.copy(text_.data() + used, name.size());
        ends_.push_back(text_.size());
    }

    /// Appends a number's decimal digits as the next name.
    void push_number(std::uint64_t number) {
        std::array<char, 20> digits{};
        char* const first = digits.data();
        push_back({first, std::to_chars(first, first + digits.size(), number).ptr});
    }

    /// Removes all names, but keeps their memory.
    void clear() {
        text_.clear();
        ends_.clear();
        shared_ = none;
    }

    /// The number of names, and not of bytes.
    [[nodiscard]] node_id size() const { return static_cast<node_id>(ends_.size()); }

    /// Node v's name. The view lasts until the list changes.
    std::string_view operator[](std::size_t v) const {
        v = (ends_[v] & repeats) == 0 ? v : shared_;
        const std::size_t start = v == 0 ? 0 : ends_[v - 1] & ~repeats;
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

    /// Whether they have the same names in the same order.
    friend bool operator==(const node_names& a, const node_names& b) {
        bool same = a.size() == b.size();
        for (node_id v = 0; same && v < a.size(); ++v) {
            same = a[v] == b[v];
        }
        return same;
    }

private:
    friend class detail::name_table;

    /// Marks the end of a name that has no text of its own, but repeats the name `shared_`.
    static constexpr std::size_t repeats = ~(~std::size_t{0} >> 1U);

    node_id shared_ = none;
    detail::buffer<char> text_;
    detail::buffer<std::size_t> ends_;
    std::shared_ptr<const detail::lender> owner_; // of those two, if they are borrowed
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

    std::uint32_t intern(std::string_view name) {
        const std::uint32_t number = index_.intern(hash_of_text(name), is{this, name}, size());
        if (number == size()) {
            names_.push_back(name);
        }
        return number;
    }

    /// Fetches what intern or find will first need.
    void expect(std::string_view name) const { index_.expect(hash_of_text(name)); }

    /// The name's number, or kith::none.
    [[nodiscard]] std::uint32_t find(std::string_view name) const {
        return index_.find(hash_of_text(name), is{this, name});
    }

    /// As find, but sooner for many names.
    void find_all(std::span<const std::string_view> names,
                  std::vector<std::uint32_t>& numbers) const {
        numbers.resize(names.size());
        index_.find_all(
            numbers, [&](std::size_t i) { return hash_of_text(names[i]); },
            [&](std::size_t i, std::uint32_t number) {
                return same_text(names_[number], names[i]);
            },
            [&](std::uint32_t number) { prefetch(&names_.ends_[number]); },
            [&](std::uint32_t number) { prefetch_text(names_[number]); });
    }

    [[nodiscard]] std::uint32_t size() const { return names_.size(); }
    [[nodiscard]] const node_names& names() const { return names_; }

    /// All names without a break, and where each ends.
    struct arrays {
        std::span<const char> text;
        std::span<const std::size_t> ends;
    };

    static arrays arrays_of(const node_names& names) { return {names.text_, names.ends_}; }

    /// For a name that many nodes have, such as a default. The first such is stored only once.
    static void push_shared(node_names& names, std::string_view name) {
        if (names.shared_ != none && names[names.shared_] == name) {
            names.ends_.push_back(names.text_.size() | node_names::repeats);
            return;
        }
        names.shared_ = std::min(names.shared_, names.size());
        names.push_back(name);
    }

    /// Whether its arrays hold every name in full.
    static bool is_plain(const node_names& names) { return names.shared_ == none; }

    static node_names borrowing(arrays lent, std::shared_ptr<const lender> owner) {
        node_names names;
        names.text_ = buffer<char>::borrowing(lent.text.data(), lent.text.size());
        names.ends_ = buffer<std::size_t>::borrowing(lent.ends.data(), lent.ends.size());
        names.owner_ = std::move(owner);
        return names;
    }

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
            std::copy(lists[i].text_.begin(), lists[i].text_.end(), text + bytes[i]);
            for (node_id v = 0; v < lists[i].size(); ++v) {
                all.ends_[counts[i] + v] = bytes[i] + lists[i].ends_[v];
            }
        });
        return all;
    }

private:
    struct is {
        const name_table* table;
        std::string_view name;

        bool operator()(std::uint32_t number) const {
            return same_text(table->names_[number], name);
        }
    };

    node_names names_;
    hash_index index_;
};

} // namespace detail
} // namespace kith

#include <kith/detail/restore_macros.hpp>
