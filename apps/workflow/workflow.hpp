// A request goes in, and an outcome comes out. Everything that happens around a method is here, so
// a front end only converts its data and talks to its user.
#pragma once

#include "graph_input.hpp"

#include <kith/community/events.hpp>
#include <kith/methods.hpp>
#include <kith/tracking/update_detection.hpp>

#include <array>
#include <limits>
#include <optional>

namespace kith::workflow {

/// Those that every method has, and that change the graph before it runs.
inline constexpr std::array preparing_options{"min_weight", "strongest", "reweight"};

struct request {
    std::string method = "leiden";
    method_settings settings; ///< its threads are those of the graph
    bool by_size = false;     ///< number the communities from the largest down
    std::vector<double> layer_weights{};
    std::optional<double> coupling{};
    /// How many of the outcome's events its facts repeat. Tiny slices have more events than edges.
    std::size_t events_as_facts = std::numeric_limits<std::size_t>::max();

    [[nodiscard]] bool has(std::string_view option) const {
        return settings.options.contains(option);
    }
    /// Whether the option was given as this word.
    [[nodiscard]] bool has(std::string_view option, std::string_view word) const;
};

/// Earlier communities, for an update.
struct history {
    std::vector<std::uint32_t> labels;  ///< for each node, a place in `names` or kith::none
    std::vector<std::uint32_t> removed; ///< the same, for the nodes that the graph has lost
    std::vector<std::string> names;
    std::optional<std::vector<node_id>> changed{};
    std::optional<recipe> found_by{};
    std::vector<std::vector<std::uint32_t>> levels{}; ///< finest first, each like `labels`
    std::uint64_t next_label = 0; ///< no new community is named by a lower number
};

struct dated_event : community_event {
    std::size_t slice = 0; ///< the one that it leads to; 0 in an update
};

/// The cover keeps its own numbers, and so do the lists in `parts`. The facts and events have those
/// that are to be written.
struct outcome : detection {
    std::vector<community_id> numbers{};                    ///< what each community is written as
    std::vector<std::vector<community_id>> level_numbers{}; ///< likewise, for `parts.levels`
    bool levels_are_columns = false;
    std::vector<dated_event> events{};
    /// After an update: the earlier names and then the new ones. `parts.inherited` and the events
    /// have places in it.
    std::vector<std::string> label_names{};
};

/// Throws argument_error for options that do not go together. It needs no data, so a front end may
/// call it before it reads any, with empty values for what is still to be read.
void check(const request& asked, bool layered, bool sliced);

// A run has three steps, so that its user hears what is amiss before the wait, and the method can
// be timed alone.

/// Adds the options that the graph implies. Returns notes on what the method will not use.
note_list prepare(const graph_input& in, request& asked);

outcome run(const graph_input& in, const request& prepared);

/// Adds the scores and the numbering to what the method found.
void conclude(const graph_input& in, const request& prepared, outcome& found);

using detail::update_method;

/// That row, or one of the table. Throws argument_error if there is none.
const method_info& method_of(const request& asked);

/// In place of `run`.
outcome run_update(const graph_input& in, const request& prepared, const history& earlier);

/// The method's name, and then its options.
fact_list facts_of(const recipe& found_by);

/// Whether the graph must be read with its negative weights, which `min_weight` may then drop.
bool reads_signs(const request& asked);

/// Whether the run follows arcs, where the graph has them.
bool uses_direction(const request& asked);

/// "weights are not used", and so on.
std::string_view use_of_weights(const method_info& method);

/// Says that, if the graph has weights that the method does not use in full.
note_list notes_on_weights(const graph_input& in, const request& asked);

/// Whether it cannot run without tags. An edge list beside them is then one of arcs.
bool needs_tags(const method_info& method);

} // namespace kith::workflow
