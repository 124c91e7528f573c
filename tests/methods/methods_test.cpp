// The table of methods says what is so.
#include "support/catch.hpp"
#include "support/methods.hpp"

#include <kith/graph/reweighted.hpp>

namespace kith::test {

TEST_CASE("a method run by name gives what its own function gives") {
    const csr_graph& g = bundled("dolphins").graph;
    const detection found = detect(g, "leiden", {.options = {{"resolution", 2}}, .seed = 7});
    const leiden_result own = leiden(g, {.resolution = 2, .seed = 7});
    CHECK((found.partition == own.partition && found.cover == own.partition));
    CHECK(found.as<leiden_result>()->levels == own.levels);
    CHECK(found.as<lpa_result>() == nullptr);
    CHECK(detect(g, "lpa", {.options = {{"guard", "on"}}}).partition ==
          lpa(g, {.guard = flood_guard::on}).partition);
    CHECK(detect(g, "fgsb", {.options = {{"k", 3U}, {"overlapping", true}}}).cover ==
          fgsb(g, {.k = 3}).cover);
}

TEST_CASE("a method run by name describes its own result") {
    const csr_graph& g = bundled("dolphins").graph;
    const detection chosen = detect(g, "auto");
    CHECK(chosen.facts.at("evidence").number() == find_communities(g).evidence);
    CHECK(*chosen.facts.at("significant").as<bool>());
    CHECK(chosen.facts.at("scales").as<fact::list>()->size() == find_communities(g).scales.size());
    CHECK(chosen.facts.find("codelength") == nullptr);
    CHECK_THROWS_WITH(chosen.facts.at("codelength"),
                      mentions("no fact 'codelength', only chosen,"));
    CHECK(chosen.notes.empty());

    const detection capped =
        detect(g, "lpa", {.options = {{"max_iterations", 1}, {"guard", "off"}}});
    CHECK(*capped.facts.at("guard").as<std::string>() == "off");
    CHECK(capped.notes ==
          note_list{"the method was stopped by its iteration cap; max_iterations raises it"});
}

TEST_CASE("a wrong method, option or value is named") {
    const csr_graph g = path(4);
    const auto refused = [&](const char* method, const char* option, const option_value& value,
                             const char* cause) {
        CHECK_THROWS_WITH(detect(g, method, {.options = {{option, value}}}), mentions(cause));
    };
    refused("louvain", "k", 1, "choose from auto, leiden, lpa,");
    refused("leiden", "alpha", 1, "alpha does not apply to leiden, which takes resolution,");
    refused("leiden", "resolution", "high", "resolution must be a number");
    refused("leiden", "objective", "surprise", "objective must be one of modularity, cpm");
    refused("fgsb", "k", 2.5, "k must be a whole number");
    refused("fgsb", "k", -1, "k is -1");
    refused("fgsb", "k", (std::int64_t{1} << 32U) + 2, "k is 4294967298");
    refused("lpa", "guard", "maybe", "guard must be one of auto, off, on");
    refused("tag-cut", "k", 1, "needs the option tags");
}

TEST_CASE("every method: takes the ends of each option's range, and its defaults change nothing") {
    const csr_graph g = ring_of_cliques(3, 4);
    const tag_sets tags = tags_by_neighbours(g);
    for (const method_info& m : methods()) {
        for (const option_info& option : m.options) {
            INFO(m.name << ' ' << option.name);
            const auto with = [&](const option_value& value) {
                method_settings settings{{{std::string(option.name), value}}};
                settings.options.merge(settings_for(m, tags, {}).options);
                return detect(g, m.name, settings).cover;
            };
            if (option.type == option_type::count || option.type == option_type::number) {
                const auto number = [](double x) {
                    return std::abs(x) < 1e18 ? option_value(std::llround(x)) : option_value(x);
                };
                CHECK(with(number(option.least)).node_count() == 12);
                CHECK(with(number(std::min(option.most, 3.0))).node_count() == 12);
                CHECK_THROWS_AS(with(number(std::min(option.least - 1, 2 * option.least))),
                                argument_error);
            }
            if (option.fallback && full_size) {
                CHECK(with(*option.fallback) == run(m, g).cover);
            }
        }
    }
}

TEST_CASE("every method: uses seeds and weights as the table says") {
    const csr_graph g = random_graph(3, {.nodes = 40, .edges = 100, .weighted = true});
    weighted_lists plain = lists_of(g);
    for (auto& row : plain) {
        std::ranges::for_each(row, [](auto& arc) { arc.second = 1; });
    }
    for (const method_info& m : methods()) {
        INFO(m.name);
        const cover found = run(m, g, {.k = 4}).cover;
        CHECK((m.overlapping || found.overlapping_count() == 0));
        CHECK((m.seeded || run(m, g, {.k = 4, .seed = 9}).cover == found));
        if (m.weights != weight_use::cut_only && m.name != "auto") { // which finds nothing here
            CHECK((run(m, plain, {.k = 4}).cover == found) == (m.weights == weight_use::ignored));
        }
    }
}

TEST_CASE("every method: reweight runs it on the reweighted graph") {
    const csr_graph g = random_graph(4, {.nodes = 40, .edges = 140});
    const csr_graph weighed = reweighted(g, reweighting::allocation);
    const tag_sets tags = tags_by_neighbours(g);
    for (const method_info& m : methods()) {
        INFO(m.name);
        method_settings settings = settings_for(m, tags, {.k = 4, .search = false});
        const cover expected = detect(weighed, m.name, settings).cover;
        settings.options.emplace("reweight", "allocation");
        const detection found = detect(g, m.name, settings);
        CHECK(found.cover == expected);
        CHECK(*found.facts.at("reweight").as<std::string>() == "allocation");
    }
    CHECK_THROWS_WITH(detect(g, "lpa", {{{"reweight", "less"}}}), mentions("one of shared, "));
    CHECK(detect(weighted_lists{{{1, 1.0}}, {}}, "lpa", {{{"reweight", "hubs"}}}).mirrored);
}

TEST_CASE("auto judges new weights by the graph as given") {
    const csr_graph noise = random_graph(1, {.nodes = 400, .edges = 2400, .groups = 1});
    REQUIRE(find_communities(reweighted(noise, reweighting::shared)).partition.community_count() >
            1);
    const auto nothing = find_communities(noise, {.reweight = reweighting::shared});
    CHECK((!nothing.significant && nothing.partition == find_communities(noise).partition));

    const csr_graph& g = bundled("football").graph;
    const auto found = find_communities(g, {.reweight = reweighting::hubs});
    CHECK(found.partition == find_communities(reweighted(g, reweighting::hubs)).partition);
    CHECK(found.description_length ==
          close_to(description_length(g, found.partition).length, 1e-6));
}

} // namespace kith::test
