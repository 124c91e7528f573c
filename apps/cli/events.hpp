// What became of communities, as JSON and in words.
#pragma once

#include "console.hpp"

#include <kith/community/events.hpp>

#include <functional>

namespace kith::cli {

json facts_of(const community_event& event,
              const std::function<std::string(std::uint32_t)>& name_of);

/// The first few of a list of such facts.
std::vector<std::string> events_in_words(const json& events);

} // namespace kith::cli
