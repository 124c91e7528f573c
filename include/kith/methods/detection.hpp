// The settings and the result of a method that is run by name.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>
#include <kith/methods/description.hpp>
#include <kith/methods/facts.hpp>
#include <kith/notes.hpp>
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

namespace detail {

/// Figures that are too many for a summary, such as one for each node.
struct figure_array {
    std::string_view name;
    std::vector<double> cells;
    std::optional<std::size_t> width{}; // of a row, in a matrix
    bool flags = false;                 // whether the cells stand for true and false
};

/// What a front end needs of a method's own result, so that it need not know the type.
struct result_parts {
    std::vector<partition> levels;
    std::vector<std::uint32_t> inherited; // each community's starting label, if there was a start
    std::vector<figure_array> arrays;
    std::vector<std::string_view> by_community;   // the facts that have an item for each
    std::vector<std::string_view> of_communities; // the facts that list communities' numbers
    std::vector<std::string_view> columns; // those of the first, and arrays, that a table has
    std::optional<double> modularity;      // of the undirected form, if the method knows it
};

} // namespace detail

/// How a result was found, so that kith::update can go on in the same way.
struct recipe {
    std::string method; ///< a name of the table
    /// As they were given, and for auto the resolution that it chose. An option that has a value
    /// for each node is only `true`.
    std::map<std::string, option_value, std::less<>> options{};
};

/// Any method's result in one form, as kith::detect returns it.
struct detection : run_report {
    using choices = std::vector<std::pair<std::string_view, option_value>>; ///< values by name

    kith::partition partition; ///< each node in its strongest community, or alone if it has none
    kith::cover cover;         ///< all memberships; without overlaps, the same as `partition`
    choices chosen;            ///< the settings that the method picked, or was given in their place
    std::any result;           ///< what the method's own function returned
    fact_list facts{};         ///< `chosen`, and what else it found: `found.facts.at("evidence")`
    note_list notes{};         ///< what it could not do, and which option would help
    detail::result_parts parts{}; ///< for kith's own front ends
    kith::recipe found_by{};      ///< the method and its options

    /// That result, or null if it is of another type: `found.as<kith::leiden_result>()->levels`.
    template <class Result>
    [[nodiscard]] const Result* as() const {
        return std::any_cast<Result>(&result);
    }
};

} // namespace kith

#include <kith/detail/restore_macros.hpp>
