// Every method with its default options, behind one signature.
#pragma once

#include "networks.hpp"

#include <cstdint>
#include <span>
#include <string_view>

namespace papers {

struct answer {
    kith::partition partition; ///< each node in its strongest community
    kith::cover cover;
};

struct method {
    std::string_view name; ///< as the kith command spells it
    answer (*run)(const known_network& net, std::uint64_t seed);
};

std::span<const method> all_methods();

/// Throws std::out_of_range for an unknown name.
const method& method_named(std::string_view name);

} // namespace papers
