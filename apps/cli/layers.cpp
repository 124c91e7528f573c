#include "layers.hpp"

#include "events.hpp"
#include "methods.hpp"
#include "scoring.hpp"

#include <kith/community/by_size.hpp>
#include <kith/detect/multiplex.hpp>
#include <kith/detect/slices.hpp>

#include <algorithm>

namespace kith::cli {

namespace {

constexpr node_id most_layers_named = 12;

timed_detection as_detection(leiden_result found, const layered_scores& scores,
                             const leiden_options& options, const inputs& in) {
    found.quality = scores.quality;
    json facts{{"communities", found.partition.community_count()}};
    facts.update(layer_facts(scores, in));
    return {{found, found.partition, found.partition, {{"resolution", options.resolution}}, found},
            std::move(facts),
            0,
            0};
}

json slice_events(const slices_result& found, const inputs& in, bool by_size) {
    const auto ranks = by_size ? ranks_by_size(found.partition) : std::vector<community_id>();
    const auto name_of = [&](community_id c) { return std::to_string(by_size ? ranks[c] : c); };
    json events = json::array();
    for (std::size_t s = 0; s < found.slices.size(); ++s) {
        for (const community_event& event : found.slices[s].events) {
            events.push_back(facts_of(event, name_of));
            events.back()["slice"] = in.net().layer_names[s];
        }
    }
    return events;
}

} // namespace

std::vector<double> layer_weights(const layer_settings& given, const inputs& in) {
    const node_names& names = in.net().layer_names;
    std::vector<double> weights(given.weights.empty() ? 0 : names.size(), 1);
    std::vector<bool> named(weights.size());
    for (std::string_view rest = given.weights; !rest.empty();) {
        // A name may hold commas, so an item runs to the first comma after an equals sign.
        const std::string_view item = rest.substr(0, rest.find(',', rest.find('=')));
        rest.remove_prefix(std::min(rest.size(), item.size() + 1));
        const std::size_t sign = item.rfind('=');
        const auto weight = detail::parse_number(detail::trim(item.substr(sign + 1)));
        if (sign == std::string_view::npos || !weight) {
            throw usage_error("--layer-weights has " + detail::quote(item) +
                              ", but must be like work=2,rivals=-1");
        }
        const std::string_view name = detail::trim(item.substr(0, sign));
        const std::optional<node_id> layer = names.find(name);
        if (!layer) {
            const auto first = detail::identity(std::min(names.size(), most_layers_named));
            throw usage_error(detail::message(
                "--layer-weights names ", detail::quote(name), ", but the layers are ",
                detail::joined(first, [&](node_id i) { return detail::quote(names[i]); }),
                names.size() > first.size() ? ", ..." : ""));
        }
        if (named[*layer]) {
            throw usage_error("--layer-weights names " + detail::quote(name) + " twice");
        }
        named[*layer] = true;
        weights[*layer] = *weight;
    }
    return weights;
}

json layer_facts(const layered_scores& scores, const inputs& in) {
    json facts{{"modularity", scores.modularity}};
    json::object_t by_name; // filled as a list, since its own insertion searches all keys
    json names = json::array();
    for (std::size_t layer = 0; layer < scores.layer_modularity.size(); ++layer) {
        names.push_back(in.net().layer_names[layer]);
        by_name.emplace_back(in.net().layer_names[layer], scores.layer_modularity[layer]);
    }
    if (in.is_sliced()) {
        facts["slices"] = std::move(names);
        facts["coupling"] = scores.coupling;
    }
    facts[in.is_sliced() ? "slice_modularity" : "layer_modularity"] = std::move(by_name);
    return facts;
}

timed_detection detect_in_layers(const detect_request& request, const inputs& in,
                                 const method_settings& settings) {
    leiden_options options =
        detail::leiden_options_of(completed(method_named("leiden"), in, settings));
    options.layer_weights = layer_weights(request.layers, in);
    options.coupling = request.layers.coupling;
    if (!in.is_sliced()) {
        const multiplex_result found = multiplex(in.net().layers, options);
        return as_detection({found, found.partition, found.levels, 0, 0, found.labels}, found,
                            options, in);
    }
    const slices_result found = slices(in.net().layers, options);
    timed_detection run = as_detection({found, found.partition, {}}, found, options, in);
    run.scores["events"] = slice_events(found, in, request.by_size);
    return run;
}

std::vector<std::string> layers_in_words(const json& facts) {
    std::vector<std::string> lines;
    if (const auto slices = facts.find("slices"); slices != facts.end() && !slices->empty()) {
        lines = events_in_words(facts["events"]);
        lines.insert(lines.begin(),
                     detail::message(counted(slices->size(), "slice"), ", from ",
                                     shown(slices->front()), " to ", shown(slices->back()),
                                     ", at coupling ", shown(facts["coupling"])));
    } else if (const auto layers = facts.find("layer_modularity"); layers != facts.end()) {
        std::vector<std::string> each;
        for (auto layer = layers->begin();
             layer != layers->end() && each.size() < most_layers_named; ++layer) {
            each.push_back(detail::printable(layer.key()) + ' ' + shown(layer.value()));
        }
        lines.push_back(detail::message("the modularity in ", counted(layers->size(), "layer"),
                                        ": ", detail::joined(each),
                                        layers->size() > each.size() ? ", ..." : ""));
    }
    return lines;
}

table_column slice_column(const inputs& in) {
    std::vector<node_id> slice_of;
    for (node_id s = 0; s < in.net().layers.layer_count(); ++s) {
        slice_of.resize(slice_of.size() + in.net().layers.nodes_in(s).size(), s);
    }
    return {"slice", [&names = in.net().layer_names, slice_of](const membership& m) {
                return std::string(names[slice_of[m.node]]);
            }};
}

json truth_scores_by_slice(const inputs& in, const cover& communities,
                           const matched_communities& truth, std::span<const node_id> copies) {
    const layered_graph& slices = in.net().layers;
    json sums = json::object();
    double scored = 0;
    std::vector<bool> common(slices.node_count());
    std::ranges::for_each(copies, [&](node_id copy) { common[in.node_of(copy)] = true; });
    for (std::size_t s = 0; s < slices.layer_count(); ++s) {
        const std::span<const node_id> own(
            std::ranges::lower_bound(copies, slices.first_copy(s)),
            std::ranges::lower_bound(copies, slices.first_copy(s + 1)));
        if (!own.empty()) {
            const json scores =
                agreement(communities.restricted_to(own), truth.cover.restricted_to(own), true);
            for (const auto& [key, value] : scores.items()) {
                sums[key] = sums.value(key, 0.0) + value.get<double>();
            }
            ++scored;
        }
    }
    for (json& sum : sums) {
        sum = sum.get<double>() / scored;
    }
    sums["truth_communities"] = truth.cover.community_count();
    sums["common_nodes"] = std::count(common.begin(), common.end(), true);
    sums["only_in_truth"] = truth.unknown;
    sums["only_in_graph"] = std::count(common.begin(), common.end(), false);
    return sums;
}

} // namespace kith::cli
