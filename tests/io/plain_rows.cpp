// The threaded path of the readers, against the general one.
#include "io/reading.hpp"

#include <kith/detail/random.hpp>

#include <array>
#include <cstdlib>

namespace kith::test {

namespace {

/// A blank line ends a run of plain rows, so one after each row leaves them to the general path.
void check_both_paths(const std::string& header, const std::function<std::string()>& row,
                      read_options options = {}) {
    std::string dense = header;
    std::string spaced = header;
    for (int i = 0; i < 12'000; ++i) {
        const std::string text = row();
        dense += text + '\n';
        spaced += text + "\n\n";
    }
    INFO(dense.substr(0, 200));
    options.threads = 1;
    const network general = read_text(spaced, options);
    CHECK(general.graph.edge_count() > 5000);
    for (const unsigned threads : {1U, 7U}) {
        options.threads = threads;
        const network fast = read_text(dense, options);
        CHECK((fast.names == general.names));
        CHECK((fast.graph == general.graph && fast.merged.repeats == general.merged.repeats));
    }
}

} // namespace

TEST_CASE("the threaded path reads integers as the general path does") {
    detail::random_source random(1);
    for (const std::string_view gap : {" ", "\t", ","}) {
        const auto id = [&] {
            return gap == "," ? random.below(1'000'000'000U) >> random.below(30U)
                              : 1 + random.below(20'000U);
        };
        check_both_paths("", [&] {
            return message(id(), gap, id(),
                           gap == "\t" ? message(gap, random.below(4000U) / 4.0) : "",
                           random.below(9U) == 0 ? " " : "");
        });
    }
}

TEST_CASE("the threaded path reads text, quotes and further columns as the general path does") {
    detail::random_source random(2);
    constexpr std::array odd{
        "\"a, b\"",   "\"say \"\"hi\"\"\"", "\" pad \"", " pad",   "007",   "-3",
        "\"12\"",     "1234567890",         "it's",      "'q'",    "a\"b",  "\"back\\\\\"",
        "Zo\xC3\xAB", "two words",          "1.5",       "\"#x\"", "target"};
    const auto name = [&] {
        const unsigned kind = random.below(300U);
        return kind == 0 ? odd.at(random.below(odd.size()))
                         : message(kind % 3 == 0 ? "" : "user_", random.below(3000U));
    };
    check_both_paths("source,target\n", [&] { return message(name(), ',', name()); });
    unsigned index = 0;
    check_both_paths(",weight,target,type,source,label\n", [&] {
        return message(index++, ',', random.below(400U) / 4.0, ',', name(), ',',
                       random.below(500U) == 0 ? "Undirected" : "Directed", ',', name(), ',',
                       name());
    });
}

TEST_CASE("the threaded path reads Matrix Market as the general path does") {
    detail::random_source random(3);
    for (const std::string_view kind : {"pattern symmetric", "real general", "integer symmetric"}) {
        for (const bool unweighted : {false, true}) {
            check_both_paths(
                message("%%MatrixMarket matrix coordinate ", kind, "\n900 900 12000\n"),
                [&] {
                    return message(1 + random.below(900U), ' ', 1 + random.below(900U),
                                   kind[0] == 'p' ? "" : message(' ', random.below(200U)));
                },
                {.unweighted = unweighted});
        }
    }
}

TEST_CASE("a bad entry deep in a Matrix Market file is refused with its line") {
    const std::string start =
        "%%MatrixMarket matrix coordinate pattern general\n3 3 30001\n" + repeated("1 2\n", 30'000);
    check_refusal(start + "4 1\n", "f:30003: there is no node '4'");
    check_refusal(start + "0 1\n", "f:30003: there is no node '0'");
    check_refusal(start + "1 3\n2 3\n", "f:30004: there are more than the 30001 entries");
}

TEST_CASE("short decimals are rounded as strtod rounds them") {
    detail::random_source random(5);
    for (int i = 0; i < 5000; ++i) {
        const std::string text =
            message(random.below(10'000'000U) >> random.below(24U), '.',
                    std::string(random.below(3U), '0'), random.below(100'000U));
        REQUIRE(detail::parse_number(text) == std::strtod(text.c_str(), nullptr));
    }
    CHECK_FALSE(detail::parse_number("1.2.3"));
}

TEST_CASE("text names give the graph that their numbers give") {
    detail::random_source random(4);
    std::string numbers;
    std::string words;
    for (int row = 0; row < 3000; ++row) {
        const unsigned from = 1000 + random.below(700U);
        const unsigned to = 1000 + random.below(700U);
        const unsigned weight = random.below(3U);
        numbers += message(from, ' ', to, ' ', weight, '\n');
        words += message("user_", from, " user_", to, ' ', weight, '\n');
    }
    CHECK((read_text(words).graph == read_text(numbers).graph));
}

} // namespace kith::test
