// The settings and the result of a method that is run by name.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>
#include <kith/methods/description.hpp>
#include <kith/run.hpp>

#include <any>
#include <map>

namespace kith {

/// What kith::detect passes to whichever method it runs.
struct method_settings {
    /// The method's own, by name: `{{"k", 4}, {"as_printed", true}}`. Tags and features go by
    /// address.
    std::map<std::string, option_value, std::less<>> options{};
    std::uint64_t seed = 0; ///< a method without chance accepts it too
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
};

/// Any method's result in one form, as kith::detect returns it.
struct detection : run_report {
    using choices = std::vector<std::pair<std::string_view, option_value>>; ///< values by name

    kith::partition partition; ///< each node in its strongest community, or alone if it has none
    kith::cover cover;         ///< all memberships; without overlaps, the same as `partition`
    choices chosen;            ///< the settings that the method picked, or was given in their place
    std::any result;           ///< what the method's own function returned

    /// That result, or null if it is of another type: `found.as<kith::leiden_result>()->levels`.
    template <class Result>
    [[nodiscard]] const Result* as() const {
        return std::any_cast<Result>(&result);
    }
};

} // namespace kith

#include <kith/detail/restore_macros.hpp>
