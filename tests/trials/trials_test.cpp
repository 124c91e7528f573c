#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/extend.hpp>

#include <sstream>

namespace kith::test {

namespace {

std::vector<trial_graph> two_cliques() {
    return {{"cliques", ring_of_cliques(2, 3), partition{0, 0, 0, 1, 1, 1}}};
}

/// Right with an even seed, and one community with an odd one.
partition right_by_turns(const csr_graph& /*g*/, std::uint64_t seed) {
    return seed % 2 == 0 ? partition{0, 0, 0, 1, 1, 1} : partition{0, 0, 0, 0, 0, 0};
}

} // namespace

TEST_CASE("trials: a row has the spread of each measure over the seeds") {
    std::vector<std::uint64_t> told;
    const auto rows =
        run_trials({{"by turns", right_by_turns}, "leiden", {"one", "leiden", {{"k", 1}}}},
                   two_cliques(), {.runs = 4, .progress = [&](const progress_report& p) {
                                       told.push_back(p.total - p.done);
                                   }});
    REQUIRE(rows.size() == 3);
    const trial_row& row = rows[0];
    CHECK((row.graph == "cliques" && row.method == "by turns" && row.seconds.count() == 4));
    CHECK((row.nmi.mean() == close_to(0.5) && row.nmi.least() == close_to(0) &&
           row.nmi.most() == close_to(1) && row.nmi.deviation() == close_to(std::sqrt(1.0 / 3))));
    CHECK(row.jaccard.mean() == close_to((1 + (6.0 / 15)) / 2));
    CHECK(row.f_same.least() == close_to(75));
    CHECK(row.jaccard_between_runs.mean() == close_to((2 + (4 * 6.0 / 15)) / 6));
    CHECK((row.modularity.most() == close_to(5.0 / 14) && row.communities.mean() == close_to(1.5)));
    CHECK((rows[1].ami.least() == close_to(1) && rows[2].communities.most() == 1));
    CHECK((told.size() == 12 && told.back() == 0));
}

TEST_CASE("trials: a stop keeps the complete rows, and faults are named") {
    kith::stop_source stop;
    const auto after_three = [&](const progress_report& p) { p.done == 3 && stop.request_stop(); };
    CHECK(run_trials({"lpa", "leiden"}, two_cliques(),
                     {.runs = 2, .stop = stop.get_token(), .progress = after_three})
              .size() == 1);
    CHECK_THROWS_WITH(run_trials({"lapa"}, {}), mentions("there is no method 'lapa'"));
    CHECK_THROWS_WITH(run_trials({{"x", "lpa", {{"k", 2}}}}, {}), mentions("k does not apply"));
    CHECK_THROWS_WITH(run_trials({"lpa"}, {}, {.runs = 0}), mentions("runs is 0"));
    CHECK_THROWS_WITH(run_trials({{"mine", right_by_turns}}, {{"path", path(4)}}),
                      mentions("path and the result of mine must have the same nodes"));
    CHECK_THROWS_WITH(run_trials({"lpa"}, {{"path", path(4), partition{0}}}),
                      mentions("path and its truth"));
}

TEST_CASE("trials: a series of LFR graphs varies one parameter") {
    const auto graphs = lfr_series("nodes", {300, 400}, {.mu = 0.1, .seed = 3});
    REQUIRE(graphs.size() == 2);
    CHECK((graphs[1].name == "LFR nodes=400" && graphs[1].value == 400));
    CHECK(graphs[1].graph == generate_lfr({.nodes = 400, .mu = 0.1, .seed = 3}).graph);
    CHECK_THROWS_WITH(lfr_series("noise", {1}), mentions("no parameter 'noise'"));
    CHECK_THROWS_WITH(lfr_series("nodes", {300.5}), mentions("whole number"));
}

TEST_CASE("trials: names stay text in the table and in the plot") {
    const auto rows = run_trials({{"=a,<b>", right_by_turns}},
                                 {{"no & truth", ring_of_cliques(2, 3)}}, {.runs = 1});
    std::ostringstream table;
    write_trials_csv(table, rows);
    CHECK_THAT(table.str(), mentions("graph,method,runs,nmi,nmi_sd,nmi_min,nmi_max,ami,"));
    CHECK_THAT(table.str(), mentions("\nno & truth,\"'=a,<b>\",1,,,,,"));
    std::ostringstream plot;
    write_trials_svg(plot, rows, {"nmi", "modularity"});
    CHECK_THAT(plot.str(),
               mentions(">=a,&#60;b&#62;</text>") && mentions(">no &amp; truth</text>"));
    write_trials_svg(plot, {});
    CHECK_THAT(plot.str(), !mentions("nan") && !mentions("inf"));
    CHECK_THROWS_WITH(write_trials_svg(plot, rows, {"speed"}), mentions("no measure 'speed'"));
}

} // namespace kith::test
