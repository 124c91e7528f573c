// Equations 1 to 10 of the paper on Tag Cut, term by term, in dense tables.
#pragma once

#include <kith/graph/tag_sets.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace kith::test {

class plain_tag_relations {
public:
    using table = std::vector<std::vector<double>>;

    table inner; // N-LIR
    table outer; // N-LOR

    explicit plain_tag_relations(const tag_sets& tags) {
        const table lir = raw_relations(weights_of(tags), tags.tag_count());
        inner = outer = lir;
        for_each_pair([&](std::size_t i, std::size_t j) {
            double sum = 0;
            for (std::size_t other = 0; other < lir.size(); ++other) {
                sum += other != j ? lir[other][j] : 0;
            }
            inner[i][j] = i == j ? 1 : sum > 0 ? lir[i][j] / sum : 0; // 7
        });
        for_each_pair([&](std::size_t i, std::size_t j) {
            double sum = 0;
            double links = 0;
            for (std::size_t q = 0; q < lir.size(); ++q) {
                sum += std::min(inner[i][q], inner[j][q]); // 8
                links += inner[i][q] > 0 && inner[j][q] > 0 ? 1 : 0;
            }
            outer[i][j] = i == j || links == 0 ? 0 : sum / links; // 9
        });
    }

    [[nodiscard]] tag_sets expanded(const tag_sets& tags, double theta, double alpha) const {
        std::vector<tag_sets::holding> holdings;
        for (node_id user = 0; user < tags.node_count(); ++user) {
            for (const tag_id i : tags[user]) {
                for (tag_id j = 0; j < tags.tag_count(); ++j) {
                    const double relation =
                        i == j ? 1 : (alpha * inner[i][j]) + ((1 - alpha) * outer[i][j]); // 10
                    if (relation >= theta - 1e-10) {
                        holdings.push_back({user, j});
                    }
                }
            }
        }
        return {tags.node_count(), tags.names(), holdings};
    }

private:
    template <class Visit>
    void for_each_pair(const Visit& visit) const {
        for (std::size_t i = 0; i < inner.size(); ++i) {
            for (std::size_t j = 0; j < inner.size(); ++j) {
                visit(i, j);
            }
        }
    }

    /// By user and tag, and divided by the largest, which the paper does not do.
    static table weights_of(const tag_sets& tags) {
        const auto holders = [&](tag_id a, tag_id b) {
            double count = 0;
            for (node_id user = 0; user < tags.node_count(); ++user) {
                count += std::ranges::count(tags[user], a) * std::ranges::count(tags[user], b) != 0;
            }
            return count;
        };
        table w(tags.node_count(), std::vector<double>(tags.tag_count()));
        double largest = 0;
        for (node_id user = 0; user < w.size(); ++user) {
            for (const tag_id i : tags[user]) {
                double co = 0;
                for (const tag_id j : tags[user]) {
                    co += (holders(i, j) / holders(j, j)) * (holders(i, j) / holders(i, i)); // 1, 2
                }
                w[user][i] = co / static_cast<double>(tags[user].size()) *       // 3
                             std::log2((tags.node_count() / holders(i, i)) + 1); // 4, 5
                largest = std::max(largest, w[user][i]);
            }
        }
        for (auto& row : w) {
            std::ranges::for_each(row, [&](double& weight) { weight /= largest; });
        }
        return w;
    }

    /// Equation 6.
    static table raw_relations(const table& w, std::size_t tags) {
        table lir(tags, std::vector<double>(tags));
        for (std::size_t i = 0; i < tags; ++i) {
            for (std::size_t j = 0; j < tags; ++j) {
                double both = 0;
                for (const auto& user : w) {
                    if (user[i] != 0 && user[j] != 0) {
                        lir[i][j] += user[i] * user[j] / (user[i] + user[j] - (user[i] * user[j]));
                        ++both;
                    }
                }
                lir[i][j] /= std::max(both, 1.0);
            }
        }
        return lir;
    }
};

} // namespace kith::test
