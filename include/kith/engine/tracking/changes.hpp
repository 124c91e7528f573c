// What a commit of kith::tracker reports.
#pragma once

#include <kith/community/events.hpp>

#include <cstdint>
#include <optional>
#include <vector>

namespace kith {

/// A node that has another label than at the commit before.
template <class Key>
struct tracker_move {
    Key key;                           ///< of the node
    std::optional<std::uint64_t> from; ///< empty for a new node
    std::optional<std::uint64_t> to;   ///< empty for one that was removed

    friend bool operator==(const tracker_move&, const tracker_move&) = default;
};

/// A community_event, with a tracker's labels.
struct tracker_event {
    event_kind kind = event_kind::born; ///< what happened between `from` and `to`
    std::vector<std::uint64_t> from;    ///< earlier labels, in rising order
    std::vector<std::uint64_t> to;      ///< later ones

    friend bool operator==(const tracker_event&, const tracker_event&) = default;
};

/// All that one commit changed. Under split_above it is about the smallest communities.
template <class Key>
struct tracker_changes {
    std::vector<tracker_move<Key>> moves; ///< enough to keep a copy of the labels up to date
    std::vector<tracker_event> events;    ///< births, deaths, merges and splits

    friend bool operator==(const tracker_changes&, const tracker_changes&) = default;
};

} // namespace kith
