// The table of methods, compiled in two halves so that two cores can share the work.
#pragma once

#include "graph_view.hpp"

#include <kith/methods.hpp>

#include <optional>

namespace kith::python {

/// The first half: the methods that share Leiden's steps. Any other row is in the second.
template <class Options>
concept multilevel =
    std::derived_from<Options, leiden_options> || std::derived_from<Options, lpa_options> ||
    std::derived_from<Options, find_communities_options>;

/// As kith::detect, for known options. Empty if the method is in the other half.
template <bool Multilevel>
std::optional<detection> detect_in_half(const graph_view& g, std::string_view method,
                                        const method_settings& settings) {
    detail::method_runner<graph_view> runner{&g, method, &settings};
    bool ran = false;
    auto row = [&]<class Options>(const method_info& about, const Options& usual,
                                  const auto&... rest) {
        if constexpr (multilevel<Options> == Multilevel) {
            ran = ran || about.name == method;
            runner(about, usual, rest...);
        }
    };
    detail::list_methods(row);
    return ran ? std::optional(std::move(runner.found)) : std::nullopt;
}

} // namespace kith::python
