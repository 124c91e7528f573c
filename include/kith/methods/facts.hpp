// What a method found beside its communities, as named values that any program can list.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/error.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <ranges>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace kith {

class fact;

/// Values by name, in the order in which they were set. docs/json.md explains each name.
class fact_list {
public:
    /// With none.
    fact_list();
    /// As in `{{"evidence", 3.5}, {"significant", true}}`.
    fact_list(std::initializer_list<std::pair<std::string_view, fact>> named);

    /// Adds a null fact if none has this name.
    fact& operator[](std::string_view name);
    /// Throws argument_error if none has this name.
    [[nodiscard]] const fact& at(std::string_view name) const;
    /// Null if none has this name.
    [[nodiscard]] const fact* find(std::string_view name) const;
    /// Takes constant time. The name must be new.
    fact& add(std::string_view name, fact value);
    /// Sets each of those.
    void update(const fact_list& more);

    /// One for each of values().
    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
    /// One for each of names().
    [[nodiscard]] const std::vector<fact>& values() const { return values_; }

private:
    [[nodiscard]] std::size_t place_of(std::string_view name) const;

    std::vector<std::string> names_;
    std::vector<fact> values_;
};

// NOLINTBEGIN(misc-no-recursion): facts nest

/// Null, a flag, a count, a number, text, a list of facts, or facts by name.
class fact {
public:
    using list = std::vector<fact>; ///< of any kinds

    /// The value, for std::visit.
    std::variant<std::monostate, bool, std::uint64_t, double, std::string, list, fact_list> held;

    fact() = default;

    /// From any of those, an optional one, or a range of them. A count must not be negative.
    template <class T>
    KITH_DETAIL_COLD fact(const T& value) {
        if constexpr (std::same_as<T, bool> || std::same_as<T, fact_list>) {
            held = value;
        } else if constexpr (std::integral<T>) {
            held = static_cast<std::uint64_t>(value);
        } else if constexpr (std::floating_point<T>) {
            held = double{value};
        } else if constexpr (std::convertible_to<const T&, std::string_view>) {
            held = std::string(value);
        } else if constexpr (std::ranges::range<T>) {
            held = list(std::ranges::begin(value), std::ranges::end(value));
        } else {
            held = value ? fact(*value).held : held;
        }
    }

    /// The value, or null if it is of another type.
    template <class T>
    [[nodiscard]] const T* as() const {
        return std::get_if<T>(&held);
    }

    /// A count or a number as a number, and otherwise nothing.
    [[nodiscard]] std::optional<double> number() const {
        return as<double>() != nullptr ? std::optional(*as<double>())
               : as<std::uint64_t>() != nullptr
                   ? std::optional(static_cast<double>(*as<std::uint64_t>()))
                   : std::nullopt;
    }
};

// NOLINTEND(misc-no-recursion)

inline fact_list::fact_list() = default;

KITH_DETAIL_COLD inline fact_list::fact_list(
    std::initializer_list<std::pair<std::string_view, fact>> named) {
    for (const auto& [name, value] : named) {
        (*this)[name] = value;
    }
}

inline std::size_t fact_list::place_of(std::string_view name) const {
    std::size_t place = 0;
    while (place < names_.size() && names_[place] != name) {
        ++place;
    }
    return place;
}

KITH_DETAIL_COLD inline fact& fact_list::operator[](std::string_view name) {
    const std::size_t place = place_of(name);
    return place < values_.size() ? values_[place] : add(name, {});
}

inline const fact* fact_list::find(std::string_view name) const {
    const std::size_t place = place_of(name);
    return place < values_.size() ? &values_[place] : nullptr;
}

KITH_DETAIL_COLD inline const fact& fact_list::at(std::string_view name) const {
    const fact* const found = find(name);
    return found != nullptr ? *found
                            : throw argument_error(detail::message(
                                  "there is no fact '", name, "', only ", detail::joined(names_)));
}

KITH_DETAIL_COLD inline fact& fact_list::add(std::string_view name, fact value) {
    names_.emplace_back(name);
    return values_.emplace_back(std::move(value));
}

KITH_DETAIL_COLD inline void fact_list::update(const fact_list& more) {
    for (std::size_t i = 0; i < more.names_.size(); ++i) {
        (*this)[more.names_[i]] = more.values_[i];
    }
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
