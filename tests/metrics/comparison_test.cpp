// Measures of agreement. Values from scikit-learn, igraph, NetworKit and CDlib: see
// support/reference_values.py.
#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/metrics/adjusted_rand.hpp>
#include <kith/metrics/ami.hpp>
#include <kith/metrics/f1.hpp>
#include <kith/metrics/f_same.hpp>
#include <kith/metrics/jaccard.hpp>
#include <kith/metrics/misplaced.hpp>
#include <kith/metrics/omega.hpp>
#include <kith/metrics/overlapping_nmi.hpp>
#include <kith/metrics/terms/entropy.hpp>

#include <map>

namespace kith::test {

namespace {

partition by_formula(node_id n, node_id (*label)(node_id)) {
    std::vector<node_id> labels(n);
    std::ranges::transform(detail::identity(n), labels.begin(), label);
    return partition(labels);
}

std::vector<node_id> span_of(node_id begin, node_id end, std::vector<node_id> more = {}) {
    while (begin < end) {
        more.push_back(begin++);
    }
    return more;
}

double slow_omega(const cover& a, const cover& b) {
    const auto pairs = static_cast<double>(detail::pairs_among(a.node_count()));
    std::map<std::size_t, std::pair<double, double>> shares;
    double agreed = 0;
    for (node_id v = 0; v < a.node_count(); ++v) {
        for (node_id u = 0; u < v; ++u) {
            shares[detail::shared_count(a, u, v)].first += 1 / pairs;
            shares[detail::shared_count(b, u, v)].second += 1 / pairs;
            agreed +=
                detail::shared_count(a, u, v) == detail::shared_count(b, u, v) ? 1 / pairs : 0;
        }
    }
    double expected = 0;
    for (const auto& [count, share] : shares) {
        expected += share.first * share.second;
    }
    return (agreed - expected) / (1 - expected);
}

/// The entropy of a's communities, and what b explains of it, trying every pair of communities.
std::pair<double, double> slow_explained(const cover& a, const cover& b) {
    const double n = a.node_count();
    std::pair<double, double> sums;
    for (const auto& x : a.communities()) {
        const double entropy = detail::binary_entropy(static_cast<double>(x.size()), n);
        double least = entropy;
        for (const auto& y : b.communities()) {
            const auto both = std::ranges::count_if(
                x, [&](node_id v) { return std::ranges::binary_search(y, v); });
            least = std::min(least, detail::conditional_entropy(static_cast<double>(x.size()),
                                                                static_cast<double>(y.size()),
                                                                static_cast<double>(both), n));
        }
        sums = {sums.first + entropy, sums.second + entropy - least};
    }
    return sums;
}

} // namespace

TEST_CASE("partition measures agree with scikit-learn and igraph") {
    const partition a = by_formula(115, [](node_id v) { return v / 10; });
    const partition b = by_formula(115, [](node_id v) { return v * v / 700 % 7; });
    CHECK(nmi(a, b) == close_to(0.5434815915536142));
    CHECK(nmi(a, b, nmi_mean::geometric) == close_to(0.5498011022166103));
    CHECK(nmi(a, b, nmi_mean::min) == close_to(0.6402810701946812));
    CHECK(nmi(a, b, nmi_mean::max) == close_to(0.47210711993513904));
    CHECK(ami(a, b) == close_to(0.4571113423552366));
    CHECK(ami(a, b, nmi_mean::min) == close_to(0.557307120270784));
    CHECK(ami(by_formula(5000, [](node_id v) { return v / 7; }), by_formula(5000, [](node_id v) {
                  return v * v / 900 % 400;
              })) == close_to(0.024201609169621056));
    CHECK(ami(by_formula(10, [](node_id v) { return v % 2; }),
              by_formula(10, [](node_id v) { return v / 5; })) == close_to(-0.06250051431610654));
    CHECK((ami(a, a) == 1 && ami(a, by_formula(115, [](node_id v) { return v; })) == 0));
    CHECK(adjusted_rand(a, b) == close_to(0.2404759195011332));
    CHECK(omega(cover(a), cover(b)) == close_to(0.2404759195011332));
    CHECK(jaccard(a, b) == close_to(0.19181034482758622));
    CHECK(f_same(a, b) == close_to(51.30434782608695));
}

TEST_CASE("cover measures agree with NetworKit and CDlib") {
    const cover a =
        cover::from_members(34, std::array{span_of(0, 15), span_of(10, 26), span_of(22, 34)});
    const cover b = cover::from_members(
        34, std::array{span_of(0, 9), span_of(5, 20), span_of(18, 30), span_of(28, 34, {2, 7})});
    CHECK(overlapping_nmi(a, b) == close_to(0.2128654423913192));
    CHECK(overlapping_nmi(a, b, overlapping_nmi_form::lancichinetti) ==
          close_to(0.2358848434315335));
    CHECK(omega(a, b) == close_to(0.3788292610910166));
    CHECK(f1(a, b) == close_to(0.6790546594982079));
}

TEST_CASE("trivial partitions and covers score 1 or 0") {
    const partition constant{0, 0, 0};
    const partition apart{0, 1, 2};
    CHECK((nmi(constant, constant) == 1 && nmi(constant, apart) == 0 && nmi({}, {}) == 1));
    CHECK((jaccard(apart, apart) == 1 && jaccard(constant, apart) == 0 && f_same({}, {}) == 100));
    CHECK((adjusted_rand(apart, apart) == 1 && adjusted_rand(constant, apart) == 0));
    const cover empty(3, {});
    CHECK(
        (f1(empty, empty) == 1 && overlapping_nmi(empty, empty) == 1 && omega(empty, empty) == 1));
    CHECK((f1(empty, cover(apart)) == 0 && overlapping_nmi(empty, cover(apart)) == 0));
    CHECK_THROWS_WITH(nmi(constant, partition{0}), mentions("one has 3 and the other 1"));
}

TEST_CASE("pair counts do not overflow 32 bits") {
    const partition halves = by_formula(200'000, [](node_id v) { return v % 2; });
    const partition whole = by_formula(200'000, [](node_id) { return 0U; });
    CHECK(jaccard(halves, whole) == close_to(99'999.0 / 199'999));
}

TEST_CASE("sparse cover measures equal dense ones on covers that leave nodes out") {
    for (node_id seed = 0; seed < 20; ++seed) {
        const cover a = random_cover(seed, 40, 2 + seed);
        const cover b = random_cover(seed + 100, 40, 2 + (seed / 3));
        CHECK(omega(a, b) == close_to(slow_omega(a, b)));
        const auto [first, of_first] = slow_explained(a, b);
        const auto [second, of_second] = slow_explained(b, a);
        CHECK(overlapping_nmi(a, b) ==
              close_to((of_first + of_second) / 2 / std::max(first, second)));
    }
}

TEST_CASE("cover measures cope with 20000 communities a side") {
    const cover a(by_formula(80'000, [](node_id v) { return v / 4; }));
    const cover b(by_formula(80'000, [](node_id v) { return (v + 1) / 4 % 20'000; }));
    CHECK(f1(a, b) == close_to(0.75));
    const double unexplained = detail::conditional_entropy(4, 4, 3, 80'000);
    CHECK(overlapping_nmi(a, b) == close_to(1 - (unexplained / detail::binary_entropy(4, 80'000))));
}

TEST_CASE("misplaced nodes equal a try of every matching") {
    for (node_id seed = 0; seed < 30; ++seed) {
        const partition found = random_partition(seed, 25, 2 + (seed % 5));
        const partition truth = random_partition(seed + 50, 25, 2 + (seed / 6));
        std::array<community_id, 6> partner{0, 1, 2, 3, 4, 5};
        std::size_t fewest = 25;
        do {
            std::size_t wrong = 0;
            for (node_id v = 0; v < 25; ++v) {
                wrong += partner[found[v]] != truth[v] ? 1U : 0U;
            }
            fewest = std::min(fewest, wrong);
        } while (std::next_permutation(partner.begin(), partner.end()));
        CHECK(misplaced(found, truth).size() == fewest);
    }
}

} // namespace kith::test
