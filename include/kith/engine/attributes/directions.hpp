// The directions in which the attributes of linked nodes agree more than chance would have it.
//
// With Z the attributes' leading singular directions, A the links and D the degrees, they solve
// (Z' A Z) v = lambda (Z' D Z) v. Each lambda is the correlation of its direction across the links.
#pragma once

#include <kith/detail/tolerance.hpp>
#include <kith/engine/attributes/attribute_matrix.hpp>
#include <kith/engine/numeric/symmetric_eigen.hpp>
#include <kith/engine/numeric/truncated_svd.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace kith::detail {

struct link_matrix {
    sparse_matrix rows; // the mean weight is 1
    buffer<double> degrees;
};

struct agreeing_directions {
    tall_table rows; // each direction times its lambda; zeros for a node without attributes
    std::size_t count = 0;
    double strength = 0; // the sum of the lambdas, each less what chance reaches
};

KITH_DETAIL_IF_USED
class direction_finder {
public:
    KITH_DETAIL_DRIVER direction_finder(const link_matrix& links,
                                        const attribute_matrix<if_used>& attributes,
                                        std::uint64_t seed, const run_context& run)
        : links_(&links), run_(&run), random_(seed) {
        // Given nearly as many directions as nodes, any attributes could fit the links.
        constexpr std::size_t nodes_a_direction = 4;
        std::size_t linked = 0;
        for (node_id v = 0; v < links.degrees.size(); ++v) {
            if (!attributes.rows()[v].empty()) {
                described_.push_back(v);
                linked += static_cast<std::size_t>(links.degrees[v] > 0);
            }
        }
        size_ = std::min<std::size_t>(
            {tall_width, attributes.column_count(), linked / nodes_a_direction});
        if (size_ != 0) {
            z_ = truncated_svd(attributes.rows(), attributes.column_count(), size_, random_.next(),
                               run);
        }
    }

    KITH_DETAIL_DRIVER agreeing_directions find() && {
        if (size_ == 0) {
            return {};
        }
        const solution seen = solve(z_);
        const double by_chance = reached_by_chance(seen.pairs[0].value);
        agreeing_directions found;
        std::vector<row_sum> mix(size_);
        // One column stays free, for embedding.hpp.
        for (std::size_t& d = found.count; d < std::min(size_, tall_width - 1) &&
                                           clearly_above(seen.pairs[d].value, by_chance, 1);
             ++d) {
            row_sum direction;
            std::ranges::copy(seen.pairs[d].vector, direction.values.begin());
            for (std::size_t i = 0; i < size_; ++i) {
                mix[i].values[d] = seen.pairs[d].value * direction.dot(seen.white[i].values);
            }
            found.strength += seen.pairs[d].value - by_chance;
        }
        mix_columns(z_, mix, run_->team());
        found.rows = std::move(z_);
        return found;
    }

private:
    struct solution {
        std::vector<row_sum> white;    // W, with W' Z' D Z W = I
        std::vector<eigen_pair> pairs; // of W' Z' A Z W
    };

    /// A little above the highest lambda of the same rows, shuffled among their nodes. It shuffles
    /// for as long as the verdict on `highest` is in doubt.
    KITH_DETAIL_DRIVER double reached_by_chance(double highest) {
        constexpr double margin = 1.1;
        constexpr double beyond_doubt = 3;
        constexpr std::size_t budget = 100'000'000; // in nodes and arcs
        const std::size_t cost = z_.size() + links_->rows.items().size();
        const std::size_t fewest = std::clamp<std::size_t>(budget / 100 / cost, 2, 8);
        const std::size_t most = std::clamp<std::size_t>(budget / cost, 8, 100);
        tall_table shuffled = filled(run_->team(), z_.size(), tall_row{});
        buffer<node_id> order = described_;
        double reached = 0;
        for (std::size_t done = 0; done < most && margin * reached < highest &&
                                   (done < fewest || beyond_doubt * reached > highest);
             ++done) {
            if (run_->cancelled()) {
                return highest;
            }
            random_.shuffle(order);
            parallel_for(run_->team(), order.size(),
                         [&](std::size_t i) { shuffled[described_[i]] = z_[order[i]]; });
            reached = std::max(reached, solve(shuffled).pairs[0].value);
            run_->report("shuffle", done + 1);
        }
        return margin * reached;
    }

    /// Centres z first.
    KITH_DETAIL_DRIVER solution solve(tall_table& z) {
        thread_team& team = run_->team();
        centre(z);
        multiply(links_->rows, z, across_links_, team);
        const std::vector<double> across = column_products(z, {}, across_links_, size_, team);
        solution found{whitening(spread_of(z), size_), {}};
        std::vector<double> both_sides(size_ * size_);
        for (std::size_t i = 0; i < size_; ++i) {
            row_sum half;
            for (std::size_t j = 0; j < size_; ++j) {
                half.add((across[(i * size_) + j] + across[(j * size_) + i]) / 2,
                         found.white[j].values);
            }
            for (std::size_t cell = 0; cell < both_sides.size(); ++cell) {
                both_sides[cell] += found.white[i].values[cell / size_] * half.values[cell % size_];
            }
        }
        found.pairs = symmetric_eigen(std::move(both_sides), size_);
        return found;
    }

    /// Z' D Z, with a little more on its diagonal. A direction in which the linked nodes do not
    /// vary could otherwise get any weight, which would misplace the nodes without links.
    [[nodiscard]] std::vector<double> spread_of(const tall_table& z) const {
        constexpr double ridge = 1e-3;
        std::vector<double> spread = column_products(z, links_->degrees, z, size_, run_->team());
        double trace = 0;
        for (std::size_t i = 0; i < size_; ++i) {
            trace += spread[i * (size_ + 1)];
        }
        for (std::size_t i = 0; i < size_; ++i) {
            spread[i * (size_ + 1)] += ridge * trace / static_cast<double>(size_);
        }
        return spread;
    }

    /// Among the nodes with attributes, so that merely having some counts for nothing.
    KITH_DETAIL_OUT_OF_LINE void centre(tall_table& z) const {
        row_sum sum;
        double total = 0;
        for (const node_id v : described_) {
            sum.add(links_->degrees[v], z[v]);
            total += links_->degrees[v];
        }
        parallel_for(run_->team(), described_.size(), [&](std::size_t i) {
            row_sum row;
            row.add(1, z[described_[i]]);
            row.add(-1 / total, sum.values);
            z[described_[i]] = row.rounded();
        });
    }

    const link_matrix* links_;
    const run_context* run_;
    random_source random_;
    buffer<node_id> described_; // the nodes with attributes
    std::size_t size_ = 0;
    tall_table z_;
    tall_table across_links_;
};

} // namespace kith::detail
