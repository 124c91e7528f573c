#include "io/reading.hpp"

#include <kith/io/formats/matrix_market.hpp>

namespace kith::test {

TEST_CASE("Matrix Market is undirected if symmetric, and directed if general") {
    const char* symmetric =
        "%%MatrixMarket matrix coordinate pattern symmetric\n% c\n\n3 3 2\n2 1\n2 2\n";
    check_readings(
        {{symmetric, "1|2|3: 1-2 2-2"},
         {"%%MatrixMarket MATRIX Coordinate Real General\n2 2 2\n2 1 1.5e1\n1 2 0\n",
          "1|2: 2>1=15"},
         {"%%MatrixMarket matrix array integer general\n2 2\n0\n3\n4\n0\n", "1|2: 1>2=4 2>1=3"},
         {"%%MatrixMarket matrix array real symmetric\n2 2\n0\n3\n4\n", "1|2: 1-2=3 2-2=4"},
         {"%MatrixMarket matrix coordinate pattern symmetric\n% 2 2 1\n2 1\n", "1|2: 1-2",
          "the size line is a comment"}});
    check_readings({{symmetric, "1|2|3: 1>2 2>1 2>2"}}, {.direction = direction::directed});
}

TEST_CASE("bad Matrix Market is refused with its line") {
    for (const refusal& row :
         {refusal{"real general\n2 2 1\n0 1 1\n", "f:3: there is no node '0'"},
          {"real general\n2 2 2\n1 2 1\n", "f:3: the file ends after 1 of its 2"},
          {"real general\n2 2 1\n1 2 1\n2 1 1\n", "f:4: there are more than the 1"},
          {"real general\n2 2 1\n1 2\n", "f:3: edge '1' - '2' has weight ''"},
          {"real general\n2 2 1\n1 2 -4\n", "f:3: edge '1' - '2' has weight -4"},
          {"real symmetric\n2 3 0\n", "f:2: the matrix has 2 rows and 3 columns"},
          {"real general\n", "f:1: the file ends before its size line"},
          {"pattern general\n2 2 1\n1 2 5\n", "f:3: the entry has more fields"},
          {"complex general\n", "f:1: a matrix that is 'complex'"},
          {"real skew-symmetric\n", "is not a graph"}}) {
        check_refusal(message("%%MatrixMarket matrix coordinate ", row.text), row.cause);
    }
}

TEST_CASE("SciPy's unsigned integers are integers") {
    check_readings(
        {{"%%MatrixMarket matrix coordinate unsigned-integer symmetric\n%\n2 2 1\n2 1 3\n",
          "1|2: 1-2=3"}});
}

} // namespace kith::test
