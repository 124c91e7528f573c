#include "events.hpp"
#include "memory.hpp"
#include "scores.hpp"

#include <kith/community/by_size.hpp>
#include <kith/detect/multiplex.hpp>
#include <kith/detect/slices.hpp>

#include <algorithm>
#include <utility>

namespace kith::workflow {

namespace {

outcome run_in_layers(const graph_input& in, const request& asked) {
    layered_scores scores;
    std::vector<dated_event> events;
    const auto as_leiden = [&](leiden_options o) -> leiden_result {
        o.layer_weights = asked.layer_weights;
        o.coupling = asked.coupling;
        if (!in.sliced) {
            multiplex_result found = multiplex(*in.layers, o);
            scores = static_cast<const layered_scores&>(found);
            return {found, found.partition, found.levels, 0, found.quality, found.labels};
        }
        slices_result found = slices(*in.layers, o);
        scores = static_cast<const layered_scores&>(found);
        for (std::size_t s = 0; s < found.slices.size(); ++s) {
            for (const community_event& event : found.slices[s].events) {
                events.push_back({event, s});
            }
        }
        return {found, found.partition, {}, 0, found.quality};
    };
    outcome found{detail::detect_as_leiden(asked.settings, in.layers->stacked().edge_count() != 0,
                                           as_leiden)};
    found.facts.update(layer_facts(in, scores));
    found.events = std::move(events);
    found.found_by.options.emplace(in.sliced ? "slices" : "multiplex", true);
    return found;
}

template <class Communities>
std::vector<community_id> numbers_of(const Communities& communities, bool by_size) {
    const auto usual = detail::identity(communities.community_count());
    return by_size ? ranks_by_size(communities)
                   : std::vector<community_id>(usual.begin(), usual.end());
}

void number_communities(outcome& found, bool by_size) {
    const std::vector<community_id>& numbers = found.numbers = numbers_of(found.cover, by_size);
    for (const std::string_view name : found.parts.by_community) {
        auto& items = std::get<fact::list>(found.facts[name].held);
        fact::list unordered = items;
        for (community_id c = 0; c < unordered.size(); ++c) {
            items[numbers[c]] = std::move(unordered[c]);
        }
    }
    for (const std::string_view name : found.parts.of_communities) {
        for (fact& item : std::get<fact::list>(found.facts[name].held)) {
            item = item.as<std::uint64_t>() != nullptr ? fact(numbers[*item.as<std::uint64_t>()])
                                                       : item;
        }
    }
    for (const partition& level : found.parts.levels) {
        found.level_numbers.push_back(numbers_of(level, by_size));
    }
    for (std::size_t i = 0; by_size && i < found.events.size(); ++i) {
        for (auto* labels : {&found.events[i].from, &found.events[i].to}) {
            std::ranges::for_each(*labels, [&](std::uint32_t& c) { c = numbers[c]; });
            std::ranges::sort(*labels);
        }
    }
}

} // namespace

const method_info& method_of(const request& asked) {
    return asked.method == update_method().name ? update_method() : method_named(asked.method);
}

bool request::has(std::string_view option, std::string_view word) const {
    const auto given = settings.options.find(option);
    const auto* text =
        given == settings.options.end() ? nullptr : std::get_if<std::string>(&given->second.held);
    return text != nullptr && *text == word;
}

bool needs_tags(const method_info& method) {
    const option_info* tags = method.option("tags");
    return tags != nullptr && tags->required;
}

bool reads_signs(const request& asked) {
    return asked.has("signed") || asked.has("min_weight");
}

bool uses_direction(const request& asked) {
    return method_of(asked).uses_direction || asked.has("use_direction");
}

std::string_view use_of_weights(const method_info& method) {
    switch (method.weights) {
    case weight_use::full: return "weights are used";
    case weight_use::cut_only: return "weights only choose the cut; the merges count edges";
    case weight_use::ignored: break;
    }
    return needs_tags(method) ? "weights are not used; a follow counts once"
                              : "weights are not used";
}

note_list notes_on_weights(const graph_input& in, const request& asked) {
    const method_info& method = method_of(asked);
    note_list notes;
    if ((in.graph.is_weighted() || asked.has("reweight")) && method.weights != weight_use::full) {
        notes.add(method.name, ": ", use_of_weights(method));
    }
    return notes;
}

void check(const request& asked, bool layered, bool sliced) {
    detail::require(!layered || asked.method == "leiden", mention{sliced ? "slices" : "multiplex"},
                    " applies only to leiden, not to ", asked.method);
    detail::check_settings(method_of(asked), asked.settings);
    detail::require(!asked.has("fix") || asked.has("start"),
                    "`fix` needs `start`, whose labels it keeps");
    for (const char* option : preparing_options) {
        detail::require(!layered || !asked.has(option), mention{sliced ? "slices" : "multiplex"},
                        " cannot be combined with ", mention{option});
    }
    for (const char* option : {"levels", "k", "max_size", "min_size", "split_above", "start"}) {
        detail::require(!sliced || !asked.has(option), "`slices` cannot be combined with ",
                        mention{option});
    }
}

note_list prepare(const graph_input& in, request& asked) {
    const method_info& method = method_of(asked);
    asked.settings.threads = in.threads;
    if (method.option("signed") != nullptr) {
        asked.settings.options.insert_or_assign("signed", in.signed_weights);
        asked.settings.options.insert_or_assign(
            "bipartite",
            in.wants_bipartite(asked.has("objective", "cpm"), asked.has("use_direction")));
    }
    note_list notes = notes_on_weights(in, asked);
    if (!in.graph.is_weighted() && asked.has("strongest")) {
        notes.add("the graph has no weights, so `strongest` keeps each node's first edges");
    }
    if (!in.graph.directed && asked.has("use_direction")) {
        notes.add("the graph is undirected, so `use_direction` changes nothing; `directed=true` "
                  "reads arcs");
    }
    if (in.graph.directed && !uses_direction(asked)) {
        notes.add("the graph is directed, and ", method.name, " uses its undirected form",
                  method.option("use_direction") != nullptr ? " unless `use_direction=true`" : "");
    }
    std::ranges::for_each(notes_on_memory(in, asked).phrases(),
                          [&](const phrase& note) { notes.add(note); });
    return notes;
}

outcome run(const graph_input& in, const request& prepared) {
    return in.layers != nullptr
               ? run_in_layers(in, prepared)
               : outcome{kith::detect(in.graph, prepared.method, prepared.settings)};
}

void conclude(const graph_input& in, const request& prepared, outcome& found) {
    found.result.reset();
    found.levels_are_columns = found.levels_are_columns || prepared.has("levels");
    number_communities(found, prepared.by_size);
    fact_list facts{{"communities", found.cover.community_count()}};
    if (in.layers == nullptr && found.stopped != stop_reason::cancelled) {
        facts.update(structure_scores(
            in, found.cover, uses_direction(prepared) ? direction::directed : direction::undirected,
            1, found.parts.modularity));
    }
    facts.update({{"iterations", found.iterations},
                  {"converged", found.converged()},
                  {"stopped", to_string(found.stopped)}});
    facts.update(found.facts);
    if (in.sliced) {
        facts["events"] =
            facts_of(found.events, in, prepared, [](std::uint32_t c) { return message(c); });
    }
    found.facts = std::move(facts);
}

} // namespace kith::workflow
