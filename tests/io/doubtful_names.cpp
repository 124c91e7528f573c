#include "io/reading.hpp"

#include <kith/io/text/doubtful_names.hpp>

namespace kith::test {

TEST_CASE("names that look alike stay apart, with a note") {
    for (const auto& [a, b] : {std::pair("Ann", "ann"),
                               {"ANN", "Ann"},
                               {"a b", "a\u00a0b"},
                               {"ann", "ann."},
                               {"ann", "ａｎｎ"},
                               {"Zoe\u0301", "Zoé"},
                               {"1", "1.0"},
                               {"1000", "1E+03"},
                               {"007", "7"},
                               {"O'Neil", "O’Neil"},
                               {"Ж", "ж"}}) {
        const network net = read_text(message("from,to\n", a, ',', b, '\n'));
        check_same(described(net), message(a, '|', b, ": ", a, '-', b));
        check_notes(net.notes, "look alike, but each is a node", a);
    }
    check_readings({{"1.5,1.50001\n", "1.5|1.50001: 1.5-1.50001"},
                    {"Ann,Anna\n", "Ann|Anna: Ann-Anna"},
                    {"90000000000000000001 90000000000000000002\n",
                     "90000000000000000001|90000000000000000002: "
                     "90000000000000000001-90000000000000000002"}});
}

TEST_CASE("a name that may mark a missing value is kept, with a note") {
    check_readings({{"1,2\n2,NaN\n", "1|2|NaN: 1-2 2-NaN", "'NaN' may mark a missing value"},
                    {"1,2\n2,#N/A\n", "#N/A|1|2: #N/A-2 1-2", "'#N/A' may mark"}});
}

} // namespace kith::test
