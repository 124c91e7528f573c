// A quick partition of any block structure, to start the fit from: k-means on the leading singular
// vectors of the degree-regularised adjacency matrix (after Qin and Rohe).
#pragma once

#include <kith/detail/random.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/detail/simd.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/engine/blocks/model.hpp>
#include <kith/engine/numeric/cholesky.hpp>
#include <kith/engine/numeric/table_products.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

class spectral_embedding {
public:
    /// With `assortative`, only structure in which groups link to themselves is sought.
    spectral_embedding(const block_data& data, std::size_t groups, bool assortative,
                       random_source random, const run_context& run)
        : data_(&data), run_(&run), n_(data.node_count()), sides_(2, padded_table(n_, groups)) {

        for (std::size_t side = 0; side < 2; ++side) {
            scale_.emplace_back(n_);
            parallel_for(run.team(), n_, [&](node_id v) {
                scale_[side][v] = 1 / std::sqrt(data.strength(side, v) + (data.arc_count() / n_));
            });
        }
        for (node_id v = 0; v < n_; ++v) {
            std::ranges::generate(sides_[1][v],
                                  [&] { return data.is_linked(v) ? random.unit() - 0.5 : 0; });
        }
        iterate(assortative);
        parallel_for(run.team(), n_, [&](node_id v) {
            const double length =
                std::sqrt(dot(sides_[0][v], sides_[0][v]) + dot(sides_[1][v], sides_[1][v]));
            for (padded_table& side : sides_) {
                for (double& x : side[v]) {
                    x = length > 0 ? x / length : 0;
                }
            }
        });
    }

    /// Each node's cluster, from seeds drawn far apart (k-means++).
    [[nodiscard]] std::vector<community_id> cluster(random_source& random,
                                                    thread_team& team) const {
        constexpr int rounds = 8;
        const std::size_t k = sides_[0].columns();
        std::vector<double> centres = seed_centres(random, team);
        std::vector<community_id> cluster(n_);
        for (int round = 0; round < rounds && (round == 0 || !run_->cancelled()); ++round) {
            padded_table by_coordinate(2 * k, k);
            for (std::size_t i = 0; i < centres.size(); ++i) {
                by_coordinate[i % (2 * k)][i / (2 * k)] = centres[i];
            }
            centres = sum_over_nodes(
                team, n_, 2 * k * k, [&](node_id begin, node_id end, std::span<double> sums) {
                    buffer<double> scores(by_coordinate.width());
                    with_best_instructions([&] {
                        for (node_id v = begin; v < end; ++v) {
                            cluster[v] = nearest(v, by_coordinate, scores);
                            add_point(v, sums.subspan(2 * k * cluster[v], 2 * k));
                        }
                    });
                });
            for (std::size_t c = 0; c < k; ++c) {
                const auto centre = std::span(centres).subspan(2 * k * c, 2 * k);
                const double length = std::sqrt(dot(centre, centre));
                for (double& x : centre) {
                    x = length > 0 ? x / length : 0;
                }
            }
        }
        return cluster;
    }

private:
    static double dot(std::span<const double> a, std::span<const double> b) {
        return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
    }

    [[nodiscard]] double closeness(node_id v, std::span<const double> centre) const {
        return dot(sides_[0][v], centre) + dot(sides_[1][v], centre.subspan(sides_[0].columns()));
    }

    void add_point(node_id v, std::span<double> centre) const {
        for (std::size_t c = 0, k = sides_[0].columns(); c < k; ++c) {
            centre[c] += sides_[0][v][c];
            centre[k + c] += sides_[1][v][c];
        }
    }

    /// `centres` has a column for each.
    community_id nearest(node_id v, const padded_table& centres, std::span<double> scores) const {
        const std::size_t k = centres.columns();
        std::ranges::fill(scores, 0.0);
        for (std::size_t side = 0; side < 2; ++side) {
            add_product(scores.data(), sides_[side][v].data(), centres[side * k].data(),
                        scores.size(), k);
        }
        community_id best = 0;
        for (community_id c = 1; c < k; ++c) {
            best = scores[c] > scores[best] + tolerance ? c : best;
        }
        return best;
    }

    [[nodiscard]] std::vector<double> seed_centres(random_source& random, thread_team& team) const {
        const std::size_t k = sides_[0].columns();
        std::vector<double> centres(2 * k * k);
        std::vector<double> distance(n_, 2);
        for (std::size_t c = 0; c < k; ++c) {
            // The cube favours whole clusters that have no seed over the noise in those that have.
            const auto chance = [&](node_id v) {
                return data_->is_linked(v) ? distance[v] * distance[v] * distance[v] : 0;
            };
            double left = random.unit() * parallel_sum(team, n_, chance);
            node_id chosen = 0;
            for (; chosen + 1 < n_ && left >= chance(chosen); ++chosen) {
                left -= chance(chosen);
            }
            const auto centre = std::span(centres).subspan(2 * k * c, 2 * k);
            add_point(chosen, centre);
            parallel_for(team, n_, [&](node_id v) {
                distance[v] = std::clamp(1 - closeness(v, centre), 0.0, distance[v]);
            });
        }
        return centres;
    }

    /// The power method, which on a large graph ends once the vectors turn no more. Noise has
    /// squared singular values from 0 to about one over the mean degree, and dies sooner if they
    /// are shifted to either side of 0.
    void iterate(bool assortative) {
        constexpr int most_rounds = 12;
        constexpr node_id large_group = 1000;
        constexpr double middle_of_noise = 0.45;
        constexpr double least_degree = 8;
        constexpr double settled_agreement = 0.98;
        const bool groups_are_large =
            n_ / large_group >= sides_[1].columns(); // or some may lie in that range
        const double shift =
            assortative || !groups_are_large
                ? 0
                : middle_of_noise / std::max(data_->arc_count() / n_, least_degree);
        padded_table scratch(n_, sides_[1].columns());
        orthonormalise(sides_[1]);
        for (int round = 0; round < most_rounds && !run_->cancelled(); ++round) {
            multiply(0, assortative ? 0.5 : 0, 0, scratch);
            const double agreement = multiply(1, assortative ? 0.5 : 0, shift, scratch);
            const double gain = orthonormalise(sides_[1]);

            if (!assortative && is_large(data_->arcs(0)) && agreement > settled_agreement * gain) {
                break;
            }
        }
        orthonormalise(sides_[0]);
    }

    /// One side becomes the product with the other, plus `laziness` times that, less `shift` times
    /// itself. Returns the dot product of its last column before and after.
    double multiply(std::size_t side, double laziness, double shift, padded_table& scaled) {
        constexpr std::size_t lookahead = 12;
        const padded_table& from = sides_[1 - side];
        const std::size_t width = from.width();
        parallel_for(run_->team(), n_, [&](node_id v) {
            std::ranges::transform(from[v], scaled[v].begin(),
                                   [scale = scale_[1 - side][v]](double x) { return x * scale; });
        });
        const csr_graph& arcs = data_->arcs(side);
        const auto multiply_row = [&, targets = arcs.targets(),
                                   rows = scaled.values().data()](node_id v, std::span<double> sums,
                                                                  buffer<scaled_row>& terms) {
            terms.grow_to(arcs.neighbours(v).size());
            std::size_t count = 0;
            data_->for_each_count(arcs, v, [&](node_id u, double factor) {
                terms[count++] = {rows + (u * width), factor};
            });
            std::ranges::fill(sums, 0.0);
            add_rows(sums.data(), width, count, [&, first = arcs.offsets()[v]](std::size_t i) {
                const node_id later = targets[std::min(first + i + lookahead, targets.size() - 1)];
                for (std::size_t at = 0; at < width; at += 8) {
                    prefetch(rows + (later * width) + at);
                }
                return terms[i];
            });
            const std::span<double> own = sides_[side][v];
            for (std::size_t i = 0; i < own.size(); ++i) {
                own[i] = (scale_[side][v] * sums[i]) + (laziness * from[v][i]) - (shift * own[i]);
            }
        };
        return sum_over_nodes(run_->team(), n_, 1,
                              [&](node_id begin, node_id end, std::span<double> agreement) {
                                  buffer<double> sums(width);
                                  buffer<scaled_row> terms;
                                  with_best_instructions([&] {
                                      for (node_id v = begin; v < end; ++v) {
                                          const double before = sides_[side][v].back();
                                          multiply_row(v, sums, terms);
                                          agreement[0] += before * sides_[side][v].back();
                                      }
                                  });
                              })[0];
    }

    /// Returns the length that the last column had apart from the others.
    double orthonormalise(padded_table& x) const {
        const std::size_t k = x.columns();
        const std::size_t width = x.width();
        std::vector<double> products = sum_over_nodes(
            run_->team(), n_, k * width, [&](node_id begin, node_id end, std::span<double> gram) {
                with_best_instructions([&] {
                    for (std::size_t v = begin; v < end; v += rows_a_batch) {
                        add_outer_products(gram.data(), x[v].data(), x[v].data(), width, k,
                                           std::min(rows_a_batch, end - v));
                    }
                });
            });
        for (std::size_t i = 0; i < k * k; ++i) {
            products[i] = products[(i / k * width) + (i % k)];
        }
        products.resize(k * k);
        const cholesky_factor factor(std::move(products), k);
        padded_table inverse(k, k);
        for (std::size_t r = 0; r < k; ++r) {
            inverse[r][r] = 1;
            factor.solve(inverse[r]);
        }
        parallel_ranges(run_->team(), n_, default_grain, [&](node_id begin, node_id end, unsigned) {
            buffer<double> before(k);
            with_best_instructions([&] {
                for (node_id v = begin; v < end; ++v) {
                    std::ranges::copy(x[v], before.begin());
                    std::ranges::fill(x[v], 0.0);
                    add_product(x[v].data(), before.data(), inverse.values().data(), width, k);
                }
            });
        });
        return factor.last_length();
    }

    const block_data* data_;
    const run_context* run_;
    node_id n_;
    std::vector<padded_table> sides_; // the left and the right singular vectors
    std::vector<std::vector<double>> scale_;
};

} // namespace kith::detail
