// Instantiates all methods, after the macros that <windows.h> leaves behind. See .ci/compilers.py.
#include <string>
#include <vector>

#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#define small char

#include <kith/extend.hpp>
#include <kith/kith.hpp>

int main() {
    const std::vector<std::pair<std::string, std::string>> pairs{{"a", "b"}};
    const kith::keyed_graph g(pairs);
    const std::vector<std::vector<int>> lists{{1}, {0}};
    const kith::partition found = kith::detect(lists, "lpa").partition;
    const small kept = max(0, min(1, 2));
    return static_cast<int>(kith::quotient(kith::induced(g, {1, 0}), found).node_count()) - kept;
}
