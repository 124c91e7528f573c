// The extras of the methods' own results. A method that is not here still has all the rest.
#include "binding.hpp"

#include <kith/methods.hpp>
#include <kith/methods/findings.hpp>

namespace kith::python {

namespace {

nb::list arrays_of(const std::vector<partition>& levels) {
    nb::list arrays;
    for (const partition& level : levels) {
        arrays.append(id_array(level.labels()));
    }
    return arrays;
}

template <class Result>
void describe_names(const Result& found, const method_settings& settings, nb::dict& facts) {
    const tag_sets& tags = *std::get<const tag_sets*>(settings.options.at("tags").held);
    nb::list core_tags;
    for (const auto& core : found.core_tags) {
        core_tags.append(tag_names(tags, core));
    }
    facts["core_tags"] = core_tags;
    facts["core_tag_holders"] = found.core_tag_holders;
}

void describe(const find_communities_result& found, const method_settings& settings,
              nb::dict& facts) {
    nb::list scales;
    for (const tried_scale& scale : found.scales) {
        nb::dict row;
        row["method"] = "leiden";
        row["resolution"] = scale.resolution;
        row["communities"] = scale.partition.community_count();
        row["description_length"] = scale.description_length;
        row["persistence"] = scale.persistence;
        row["agreement"] = scale.agreement;
        row["offered"] = scale.offered;
        scales.append(row);
    }
    facts["chosen"] = detail::in_words(found.scales[found.chosen]);
    facts["description_length"] = found.description_length;
    facts["evidence"] = found.evidence;
    facts["significant"] = found.significant;
    facts["scales"] = scales;
    facts["confidence"] = new_array<double>(found.confidence.size(),
                                            [&](std::size_t v) { return found.confidence[v]; });
    facts["levels"] = arrays_of(found.levels);
    facts["placed"] = found.placed;
    if (settings.options.contains("tags") || settings.options.contains("features")) {
        facts["tags_used"] = found.tags_used;
        facts["tags_decisive"] = found.tags_decisive;
    }
    if (settings.options.contains("tags")) {
        describe_names(found, settings, facts);
    }
}

void describe(const leiden_result& found, const method_settings& settings, nb::dict& facts) {
    facts["quality"] = found.quality;
    facts["modularity"] = found.modularity;
    facts["inherited"] = found.labels;
    if (settings.options.contains("levels")) {
        facts["levels"] = arrays_of(found.levels);
    }
}

/// As SciPy's linkage matrix. A merge's height is its number, and components join last.
nb::object linkage_of(const dendrogram& tree) {
    const node_id n = tree.node_count();
    auto cluster = detail::identity(n); // by smallest member
    std::vector<node_id> size(n, 1);
    std::vector<std::array<node_id, 4>> rows;
    const auto join = [&](node_id a, node_id b) {
        const auto made = static_cast<node_id>(rows.size());
        size[a] += std::exchange(size[b], 0);
        rows.push_back({std::min(cluster[a], cluster[b]), std::max(cluster[a], cluster[b]),
                        made + 1, size[a]});
        cluster[a] = n + made;
    };
    for (const auto [first, second] : tree.merges()) {
        join(first, second);
    }
    for (node_id v = 1; v < n; ++v) {
        if (size[v] != 0) {
            join(0, v);
        }
    }
    return new_array<double>(4 * rows.size(), [&](std::size_t i) { return rows[i / 4].at(i % 4); })
        .attr("reshape")(rows.size(), 4);
}

void describe(const fgsb_result& found, const cover& written, nb::dict& facts) {
    const std::size_t n = found.memberships.node_count();
    const std::size_t k = found.block_matrix.size();
    const auto table = [k](std::size_t rows, const auto& cells) {
        return new_array<double>(rows * k, [&](std::size_t i) { return cells[i / k][i % k]; })
            .attr("reshape")(rows, k);
    };
    facts["log_likelihood"] = found.log_likelihood;
    facts["description_length"] = found.description_length;
    facts["block_matrix"] = table(k, found.block_matrix);
    facts["block_communities"] = id_array(detail::community_numbers(found, written));
    facts["shares"] = table(n, found.memberships);
    facts["unlinked_nodes"] = found.unlinked;
    facts["wants_more_groups"] = found.wants_more_groups;
}

void describe(const tag_cut_result& found, const method_settings& settings, nb::dict& facts) {
    describe_names(found, settings, facts);
    facts["gained_tags"] = found.gained_tags;
    facts["adopted"] = new_array<std::uint8_t>(found.adopted.size(), [&](std::size_t v) {
                           return found.adopted[v];
                       }).attr("view")("bool");
}

} // namespace

nb::object to_python(const option_value& value) {
    const auto convert = []<class T>(const T& held) -> nb::object {
        if constexpr (std::is_pointer_v<T>) {
            return nb::none();
        } else {
            return nb::cast(held);
        }
    };
    return std::visit(convert, value.held);
}

nb::dict findings(const detection& found, const method_settings& settings) {
    nb::dict facts;
    for (const auto& [name, value] : found.chosen) {
        facts[to_text(name)] = to_python(value);
    }
    if (const auto* own = found.as<find_communities_result>()) {
        describe(*own, settings, facts);
    }
    if (const auto* own = found.as<leiden_result>()) {
        describe(*own, settings, facts);
    }
    if (const auto* own = found.as<map_equation_result>()) {
        facts["codelength"] = own->codelength;
        facts["inherited"] = own->labels;
    }
    if (const auto* own = found.as<lpa_result>()) {
        facts["inherited"] = own->labels;
    }
    if (const auto* own = found.as<fgsb_result>()) {
        describe(*own, found.cover, facts);
    }
    if (const auto* own = found.as<similarity_result>()) {
        facts["estimated"] = own->estimated;
        facts["linkage"] = linkage_of(own->dendrogram);
    }
    if (const auto* own = found.as<clique_percolation_result>()) {
        facts["alone"] = own->alone;
    }
    if (const auto* own = found.as<hierarchy_result>()) {
        facts["linkage"] = linkage_of(own->dendrogram);
    }
    if (const auto* own = found.as<tag_cut_result>()) {
        describe(*own, settings, facts);
    }
    return facts;
}

} // namespace kith::python
