// Checks of options, worded alike everywhere.
#pragma once

#include <kith/detail/message.hpp>
#include <kith/error.hpp>

#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <limits>
#include <optional>
#include <string_view>
#include <utility>

namespace kith::detail {

/// One word is the name of an option. Several are read as a literal of a phrase.
KITH_DETAIL_COLD inline phrase option_or_words(std::string_view name) {
    return name.find(' ') == std::string_view::npos ? phrase(mention{name})
                                                    : phrase(std::string(name).c_str());
}

KITH_DETAIL_OUT_OF_LINE inline void
check_range(std::string_view name, double value, double least,
            double most = std::numeric_limits<double>::infinity()) {
    if (!std::isfinite(value) || value < least || value > most) {
        const std::string range =
            std::isinf(most) ? message("at least ", least) : message("from ", least, " to ", most);
        throw argument_error(phrase(option_or_words(name), " is ", value, ", but must be ",
                                    std::isfinite(value) ? "" : "finite and ", range));
    }
}

/// For the number of communities that a caller may ask for.
inline void check_k(std::optional<std::uint64_t> k, std::uint64_t node_count) {
    if (k && (*k == 0 || *k > node_count)) {
        throw argument_error(
            phrase("`k` is ", *k, ", but must be from 1 to the node count, ", node_count));
    }
}

template <class... Parts>
void require(bool holds, const Parts&... cause) {
    if (!holds) {
        throw argument_error(phrase(cause...));
    }
}

/// Throws if any of the others was given.
KITH_DETAIL_COLD inline void
refuse_beside(std::string_view option,
              std::initializer_list<std::pair<std::string_view, bool>> others) {
    for (const auto& [other, given] : others) {
        if (given) {
            throw argument_error(
                phrase(mention{option}, " cannot be combined with ", option_or_words(other)));
        }
    }
}

} // namespace kith::detail
