// What can happen to a community between two states of a network.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace kith {

/// The four ways in which the set of communities changes. See community_event for how these are
/// told apart.
enum class event_kind : std::uint8_t {
    born,   ///< a community appeared, and most of it came from no single earlier one
    died,   ///< a community vanished, and most of it went to no single later one
    merged, ///< several communities became one
    split,  ///< one community became several
};

/// The enumerator's name, such as "born".
constexpr std::string_view to_string(event_kind kind) {
    return std::array{"born", "died", "merged", "split"}.at(static_cast<std::size_t>(kind));
}

/// One birth, death, merge or split. A community without a predecessor has split off if most of it
/// comes from one earlier community, and is born otherwise. One without a successor has merged if
/// most of it went to one later community, and has died otherwise.
struct community_event {
    event_kind kind = event_kind::born; ///< what happened between `from` and `to`
    std::vector<std::uint32_t> from;    ///< earlier labels, in rising order
    std::vector<std::uint32_t> to;      ///< later ones

    friend bool operator==(const community_event&, const community_event&) = default;
};

} // namespace kith
