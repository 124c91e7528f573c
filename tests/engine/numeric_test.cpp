#include "support/catch.hpp"

#include <kith/detail/padded_table.hpp>
#include <kith/detail/simd.hpp>
#include <kith/engine/numeric/symmetric_eigen.hpp>
#include <kith/engine/numeric/table_products.hpp>
#include <kith/engine/numeric/truncated_svd.hpp>
#include <kith/graph/building/nearest_neighbours.hpp>

#include <numeric>

namespace kith::test {

// The values from NumPy are those of tests/support/reference_values.py.

TEST_CASE("symmetric_eigen gives NumPy's values, and vectors that go with them") {
    constexpr std::size_t size = 20;
    std::vector<double> cells(size * size);
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
        const std::size_t r = cell / size;
        const std::size_t c = cell % size;
        cells[cell] = static_cast<double>((((r * c) + (3 * (r + c))) % 11)) - 5;
    }
    const auto pairs = detail::symmetric_eigen(cells, size);
    CHECK(std::abs(pairs[0].value - 33.07560973519) < 1e-9);
    CHECK(std::abs(pairs[2].value - 13.58956381854) < 1e-9);
    CHECK(std::abs(pairs.back().value + 31.24513756377) < 1e-9);
    for (const auto& [value, vector] : pairs) {
        CHECK(std::abs(std::inner_product(vector.begin(), vector.end(), vector.begin(), 0.0) - 1) <
              1e-12);
        for (std::size_t r = 0; r < size; ++r) {
            const double image =
                std::inner_product(vector.begin(), vector.end(), &cells[r * size], 0.0);
            CHECK(std::abs(image - (value * vector[r])) < 1e-9);
        }
    }
    CHECK(detail::symmetric_eigen({0, 0, 0, 0}, 2)[1].value == 0);
}

TEST_CASE("truncated_svd keeps NumPy's leading singular values") {
    constexpr std::uint32_t columns = 150;
    constexpr std::size_t size = 12;
    detail::sparse_matrix a;
    for (std::uint32_t r = 0; r < 300; ++r) {
        for (std::uint32_t c = 0; c < columns; ++c) {
            if (((r * r) + (7 * c * c) + (r * c)) % 23 < (r % 5 == c % 5 ? 12U : 1U)) {
                a.push({c, static_cast<float>(1 + (r % 5))});
            }
        }
        a.end_row();
    }
    detail::thread_team team;
    const auto rows = detail::truncated_svd(a, columns, size, 1, detail::run_context(team));
    const auto squares =
        detail::symmetric_eigen(detail::column_products(rows, {}, rows, size, team), size);
    const std::vector<double> expected{109.71443, 90.55834, 66.77071, 44.82554};
    for (std::size_t i = 0; i < expected.size(); ++i) {
        CHECK(std::abs((std::sqrt(squares[i].value) / expected[i]) - 1) < 1e-3);
    }
}

TEST_CASE("nearest_neighbours finds nearly all that an exact search does") {
    constexpr std::size_t wanted = 15;
    for (const auto& [n, dimensions] : {std::pair(100U, 60U), {1500U, 2U}, {1500U, 16U}}) {
        detail::random_source random(n);
        std::vector<detail::integer_point> points(n);
        for (detail::integer_point& p : points) {
            std::generate_n(p.begin(), dimensions,
                            [&] { return static_cast<std::int16_t>(random.below(2000U)); });
        }
        detail::thread_team team;
        const detail::integer_points all{points};
        const detail::nearest_neighbours found(all, {.wanted = wanted, .most_rounds = 1}, 3,
                                               detail::run_context(team));
        double hits = 0;
        for (node_id v = 0; v < 100; ++v) {
            std::vector<double> squares(n);
            for (node_id u = 0; u < n; ++u) {
                for (std::size_t i = 0; i < dimensions; ++i) {
                    squares[u] += std::pow(points[v][i] - points[u][i], 2);
                }
            }
            std::vector<double> sorted = squares;
            std::ranges::sort(sorted);
            for (std::size_t i = 0; i < wanted; ++i) {
                const node_id u = found.at(v, i);
                const bool is_new = u != v && (i == 0 || u != found.at(v, i - 1));
                hits += is_new && squares[u] <= sorted[wanted] ? 1 : 0;
            }
        }
        CHECK(hits / (100 * wanted) >= (n == 100 ? 1 : 0.97));
    }
}

TEST_CASE("products of tables equal plain sums at any width") {
    detail::random_source random(3);
    for (const std::size_t columns : {1U, 4U, 7U, 12U, 27U, 32U, 61U}) {
        detail::padded_table a(9, columns);
        detail::padded_table b(9, columns);
        for (std::size_t i = 0; i < a.rows(); ++i) {
            std::ranges::generate(a[i], [&] { return random.unit(); });
            std::ranges::generate(b[i], [&] { return random.unit(); });
        }
        detail::padded_table fast(columns, columns);
        detail::padded_table slow(columns, columns);
        detail::with_best_instructions([&] {
            detail::add_outer_products(fast.values().data(), a.values().data(), b.values().data(),
                                       a.width(), columns, a.rows());
        });
        for (std::size_t i = 0; i < a.rows(); ++i) {
            for (std::size_t cell = 0; cell < columns * columns; ++cell) {
                slow[cell / columns][cell % columns] += a[i][cell / columns] * b[i][cell % columns];
            }
        }
        CHECK(std::ranges::equal(fast.values(), slow.values(),
                                 [](double x, double y) { return std::abs(x - y) < 1e-12; }));
    }
}

} // namespace kith::test
