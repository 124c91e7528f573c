// kith::update for the result of any method, as kith::detect gives it.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detail/arguments.hpp>
#include <kith/detect/update.hpp>
#include <kith/methods.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace kith {

namespace detail {

/// leiden's row, with the options that an update can keep to.
KITH_DETAIL_COMPILED const method_info& update_method();

/// `settings` has what the caller asks for, which overrides the recipe, if there is one. Of
/// `edits`, only what has changed counts, with the levels and the next label.
KITH_DETAIL_ON_DEMAND detection update_detection(const graph_source& g,
                                                 std::span<const std::uint32_t> previous,
                                                 const recipe* found_by, method_settings settings,
                                                 update_options edits);

} // namespace detail

/// Brings the result of kith::detect, or of this function, up to date with the same method and
/// options. Unless that was leiden or auto, the method runs again, from the earlier communities if
/// it can. `as<kith::update_result>()` then has the lasting labels and the events.
///
/// `changed` is as in update_options. `settings` may override leiden's options, and with
/// `resolution` or `objective` the update is leiden's whatever the method was. Throws
/// argument_error if communities overlap, or if tags, features or node sizes shaped them.
template <graph G>
detection update(const G& g, const detection& previous,
                 std::optional<std::vector<node_id>> changed = {},
                 const method_settings& settings = {}) {
    detail::require(previous.cover.overlapping_count() == 0,
                    "update needs one community for each node");
    const auto* updated = previous.as<update_result>();
    update_options edits{.changed = std::move(changed),
                         .next_label = updated ? updated->next_label : 0};
    for (const partition& level : previous.parts.levels) {
        edits.levels.emplace_back(level.labels().begin(), level.labels().end());
    }
    return detail::update_detection(detail::source_of(g),
                                    updated ? std::span(updated->membership)
                                            : previous.partition.labels(),
                                    &previous.found_by, settings, std::move(edits));
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_TABLE)
#include <kith/io/text/strings.hpp>
#include <kith/methods/rows/detected.hpp>

namespace kith::detail {

KITH_DETAIL_COMPILED const method_info& update_method() {
    static const method_info row = [] {
        method_info own = method_named("leiden");
        own.name = "update";
        std::erase_if(own.options, [](const option_info& o) {
            return !is_one_of(o.name, {"resolution", "objective", "signed", "bipartite",
                                       "use_direction", "max_size", "min_size", "split_above"});
        });
        return own;
    }();
    return row;
}

/// Whether leiden's steps on the changed nodes keep to the recipe.
inline bool is_incremental(const recipe& found_by) {
    return (found_by.method == "leiden" || found_by.options.contains("resolution")) &&
           std::ranges::all_of(found_by.options, [](const auto& option) {
               return update_method().option(option.first) != nullptr ||
                      is_one_of(option.first, {"effort", "restarts", "max_iterations"});
           });
}

KITH_DETAIL_IF_USED
detection update_by_leiden(const graph_source& g, std::span<const std::uint32_t> previous,
                           const recipe* found_by, method_settings settings,
                           const update_options& edits) {
    note_list notes;
    if (found_by != nullptr) {
        auto kept = found_by->options;
        const auto objective_in = [](const auto& options, std::string usual) {
            const auto* word = options.contains("objective")
                                   ? std::get_if<std::string>(&options.at("objective").held)
                                   : nullptr;
            return word != nullptr ? *word : usual;
        };
        const std::string objective = objective_in(kept, "modularity");
        const auto scale = kept.find("resolution");
        const bool no_scale = found_by->method == "auto" && scale != kept.end() &&
                              fact_of(scale->second).number() == 0.0;
        if (no_scale && !settings.options.contains("resolution")) {
            notes.add(no_earlier_scale);
        }
        if (no_scale || objective != objective_in(settings.options,
                                                  objective)) { // it means nothing under another
            kept.erase("resolution");
        }
        std::erase_if(kept, [](const auto& option) {
            return update_method().option(option.first) == nullptr;
        });
        settings.options.merge(kept);
    }
    update_result updated;
    detection found = detect_as_leiden(
        settings, g.view.entries != 0, [&](const leiden_options& o) -> leiden_result {
            updated = run_update(g, previous, with_goal(edits, o));
            return {updated, updated.partition, updated.levels, 0,
                    measure_quality(g, updated.partition, objective_of(o))};
        });
    found.parts.modularity.reset();
    for (const phrase& note : (found_by != nullptr ? notes : updated.notes).phrases()) {
        found.notes.add(note);
    }
    found.parts.levels = updated.levels;
    found.result = std::move(updated);
    return found;
}

KITH_DETAIL_IF_USED
detection update_by_rerun(const graph_source& g, std::span<const std::uint32_t> previous,
                          const recipe& found_by, method_settings settings,
                          const update_options& edits) {
    const method_info& method = method_named(found_by.method);
    std::erase_if(settings.options, [&](const auto& option) { // which say how the graph was read
        return is_one_of(option.first, {"signed", "bipartite"}) &&
               method.option(option.first) == nullptr;
    });
    for (const auto& [name, value] : found_by.options) {
        const option_info* own = method.option(name);
        require(own != nullptr && own->type <= option_type::word,
                "the earlier communities came from ", method.name, " with ", mention{name},
                ", which update cannot repeat; run that again, or pass `resolution` to go on by "
                "modularity alone");
        settings.options.emplace(name, value);
    }
    const buffer<std::uint32_t> earlier = padded_labels(previous, g.view.nodes);
    if (method.option("start") != nullptr && !settings.options.contains("split_above")) {
        settings.options.emplace("start", option_value::labels(earlier.begin(), earlier.end()));
    }
    detection found = run_detect(g, method.name, settings);
    if (edits.changed && edits.changed->empty() &&
        std::count(earlier.begin(), earlier.end(), none) == 0) {
        found.partition = partition(earlier);
    }
    found.cover = found.partition;
    update_result updated = with_view(g, {.threads = settings.threads, .signs = true},
                                      [&](const graph_view& view, thread_team&) {
                                          return with_labels(view, found.partition, earlier, edits);
                                      });
    found.facts = {{"rerun", method.name}};
    found.parts = {};
    found.parts.levels = updated.levels;
    found.result = std::move(updated);
    return found;
}

KITH_DETAIL_ON_DEMAND detection update_detection(const graph_source& g,
                                                 std::span<const std::uint32_t> previous,
                                                 const recipe* found_by, method_settings settings,
                                                 update_options edits) {
    check_settings(update_method(), settings);
    edits.seed = settings.seed;
    edits.threads = settings.threads;
    edits.stop = settings.stop;
    edits.progress = settings.progress;
    const bool overridden =
        settings.options.contains("resolution") || settings.options.contains("objective");
    return found_by == nullptr || overridden || is_incremental(*found_by)
               ? update_by_leiden(g, previous, found_by, std::move(settings), edits)
               : update_by_rerun(g, previous, *found_by, std::move(settings), edits);
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
