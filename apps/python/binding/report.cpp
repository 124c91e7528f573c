// The report's page.
#include "binding.hpp"

#include <report/report.hpp>

namespace kith::python {

namespace {

/// From a cover, and a label for each number that its maker gave.
report::labelled_cover labelled(nb::handle pair) {
    const auto& held = nb::cast<const held_cover&>(pair[0]);
    const auto labels = nb::cast<std::vector<std::string>>(pair[1]);
    report::labelled_cover made{held.communities};
    std::ranges::for_each(held.given, [&](community_id c) { made.labels.push_back(labels.at(c)); });
    return made;
}

/// The keys are those that kith._report gives.
nb::bytes report_page(workflow::graph_input in, const nb::dict& given) {
    using texts = std::vector<std::string>;
    const node_names names = names_of(nb::cast<texts>(given["names"]));
    const node_names slice_names = names_of(nb::cast<texts>(given["slice_names"]));
    in.layer_names = &slice_names;
    report::subject page{
        .title = nb::cast<std::string>(given["title"]),
        .method = nb::cast<std::string>(given["method"]),
        .notes = nb::cast<texts>(given["notes"]),
        .input = in,
        .names = &names,
        .communities = labelled(given["communities"]),
        .confidence = reals_of(given["confidence"]),
        .evidence = nb::cast<std::optional<double>>(given["evidence"]),
        .agreement = nb::cast<std::optional<double>>(given["agreement"]),
        .distinct = nb::cast<std::optional<bool>>(given["distinct"]),
        .tags = given["tags"].is_none() ? nullptr : &nb::cast<const tag_sets&>(given["tags"])};
    const auto core_tags = nb::cast<std::vector<texts>>(given["core_tags"]);
    for (const community_id c : nb::cast<const held_cover&>(given["communities"][0]).given) {
        page.core_tags.insert(page.core_tags.end(), core_tags.empty() ? 0 : 1,
                              core_tags.empty() ? texts() : core_tags.at(c));
    }
    for (const nb::handle level : given["levels"]) {
        page.levels.emplace_back(items(nb::cast<array<std::uint32_t>>(level)));
    }
    if (!given["truth"].is_none()) {
        page.truth = labelled(given["truth"]);
    }
    const std::string text = released([&] { return report::page_about(std::move(page)); });
    return nb::bytes(text.data(), text.size());
}

} // namespace

void bind_report(nb::module_& m) {
    m.def("report", report_page);
}

} // namespace kith::python
