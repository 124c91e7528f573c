// A quick partition of any block structure, to start the fit from: k-means on the leading singular
// vectors of the degree-regularised adjacency matrix (after Qin and Rohe).
#pragma once

#include <kith/detail/random.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/engine/blocks/model.hpp>
#include <kith/engine/numeric/cholesky.hpp>

#include <algorithm>
#include <array>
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
            centres = sum_over_nodes(team, n_, 2 * k * k,
                                     [&](node_id begin, node_id end, std::span<double> sums) {
                                         for (node_id v = begin; v < end; ++v) {
                                             cluster[v] = nearest(v, centres);
                                             add_point(v, sums.subspan(2 * k * cluster[v], 2 * k));
                                         }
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

    [[nodiscard]] community_id nearest(node_id v, std::span<const double> centres) const {
        community_id best = 0;
        double top = -std::numeric_limits<double>::infinity();
        for (std::size_t c = 0, k = sides_[0].columns(); c < k; ++c) {
            if (const double value = closeness(v, centres.subspan(2 * k * c, 2 * k));
                value > top + tolerance) {
                top = value;
                best = static_cast<community_id>(c);
            }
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
        constexpr std::size_t lookahead = 24;
        const padded_table& from = sides_[1 - side];
        const std::size_t width = from.width();
        parallel_for(run_->team(), n_, [&](node_id v) {
            std::ranges::transform(from[v], scaled[v].begin(),
                                   [scale = scale_[1 - side][v]](double x) { return x * scale; });
        });
        const csr_graph& arcs = data_->arcs(side);
        return sum_over_nodes(
            run_->team(), n_, 1, [&](node_id begin, node_id end, std::span<double> agreement) {
                const auto targets = arcs.targets();
                const double* rows = scaled.values().data();
                for (node_id v = begin; v < end; ++v) {
                    const std::span<double> own = sides_[side][v];
                    const double before = own.back();
                    for (std::size_t first = 0; first < own.size(); first += 4) {
                        std::array<double, 4> sums{};
                        std::size_t arc = arcs.offsets()[v];
                        data_->for_each_count(arcs, v, [&](node_id u, double count) {
                            prefetch(
                                rows +
                                (targets[std::min(++arc + lookahead, targets.size() - 1)] * width) +
                                first);
                            for (std::size_t i = 0; i < 4; ++i) {
                                sums[i] += count * rows[(u * width) + first + i];
                            }
                        });
                        for (std::size_t i = first; i < std::min(first + 4, own.size()); ++i) {
                            own[i] = (scale_[side][v] * sums[i - first]) + (laziness * from[v][i]) -
                                     (shift * own[i]);
                        }
                    }
                    agreement[0] += before * own.back();
                }
            })[0];
    }

    /// Returns the length that the last column had apart from the others.
    double orthonormalise(padded_table& x) const {
        const std::size_t k = x.columns();
        std::vector<double> products = sum_over_nodes(
            run_->team(), n_, k * k, [&](node_id begin, node_id end, std::span<double> gram) {
                for (node_id v = begin; v < end; ++v) {
                    for (std::size_t r = 0; r < k; ++r) {
                        std::ranges::transform(
                            gram.subspan(r * k, r + 1), x[v], &gram[r * k],
                            [xr = x[v][r]](double sum, double xs) { return sum + (xr * xs); });
                    }
                }
            });
        const cholesky_factor factor(std::move(products), k);
        parallel_for(run_->team(), n_, [&](node_id v) { factor.solve(x[v]); });
        return factor.last_length();
    }

    const block_data* data_;
    const run_context* run_;
    node_id n_;
    std::vector<padded_table> sides_; // the left and the right singular vectors
    std::vector<std::vector<double>> scale_;
};

} // namespace kith::detail
