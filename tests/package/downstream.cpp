#include <kith/detect/lpa.hpp>

#include <vector>

int main() {
    const std::vector<std::vector<int>> pairs{{1}, {0}, {3}, {2}};
    return kith::lpa(pairs).partition == kith::partition{0, 0, 1, 1} ? 0 : 1;
}
