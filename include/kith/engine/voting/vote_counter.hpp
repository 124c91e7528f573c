// Counts unweighted votes: the innermost loop of label propagation and of Leiden.
#pragma once

#include <kith/detail/label_counter.hpp>
#include <kith/detail/simd.hpp>
#include <kith/engine/voting/avx2.hpp>
#include <kith/engine/voting/neighbourhood.hpp>
#include <kith/engine/voting/tie_break.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace kith::detail {

class vote_counter {
public:
    /// Self-loops do not count.
    static std::size_t vote_count(neighbour_labels around) {
        const std::size_t all = padded(around.size());
        return all - votes_for({around.data(), all}, none);
    }

    static std::size_t votes_for(neighbour_labels around, node_id label) {
#ifdef KITH_DETAIL_AVX2
        if (has_avx2()) {
            return avx2::count_equal(around.data(), around.size(), label);
        }
#endif
        return static_cast<std::size_t>(std::ranges::count(around, label));
    }

    /// Returns use(for_each), where for_each(visit) calls visit(label, votes) for each label. It
    /// may also repeat a label, with its full count or fewer votes.
    template <class Use>
    auto tally(neighbour_labels around, const Use& use) {
#ifdef KITH_DETAIL_AVX2
        if (around.size() <= short_list && has_avx2()) {
            avx2::tally(around.data(), around.size(), votes_.data());
            return use([&](const auto& visit) {
                for (std::size_t i = 0; i < around.size(); ++i) {
                    if (around[i] < mixed_labels) {
                        visit(around[i], static_cast<int>(votes_[i]));
                    }
                }
            });
        }
#endif
        count_in_table(around);
        return use([&](const auto& visit) { for_each_total(table_, visit); });
    }

    /// One quick pass, which often makes a full count needless.
    static vote_survey survey(neighbour_labels around, node_id own) {
#ifdef KITH_DETAIL_AVX2
        if (around.size() < short_list && has_avx2()) {
            return avx2::survey(around.data(), around.size(), own);
        }
#endif
        const std::size_t own_votes = own == mixed_labels ? 0 : votes_for(around, own);
        const std::size_t votes = vote_count(around);
        const std::size_t unnamed = votes_for(around, mixed_labels);
        return {.own = own_votes,
                .loops = around.size() - votes,
                .mixed = unnamed,
                .rival_bound = votes - unnamed - own_votes};
    }

    /// The labels whose votes come within `margin` of the most or of `enough`, each once and in
    /// order of first appearance. They last until the next count.
    std::span<const label_votes> leaders(neighbour_labels around, std::size_t enough,
                                         std::size_t margin = 0) {
        const auto least_for = [enough, margin](std::size_t most) {
            return static_cast<std::uint32_t>(std::max(std::min(most, enough), margin + 1) -
                                              margin);
        };
        leaders_.resize(std::max(leaders_.size(), around.size() + 1));
#ifdef KITH_DETAIL_AVX2
        if (around.size() <= short_list && has_avx2()) {
            const std::uint32_t most = avx2::tally(around.data(), around.size(), votes_.data());
            return {leaders_.data(),
                    avx2::leaders(around.data(), around.size(), most, least_for(most),
                                  votes_.data(), leaders_.data())};
        }
#endif
        count_in_table(around);
        double most = 0;
        for_each_total(table_, [&](node_id, double votes) { most = std::max(most, votes); });
        const std::uint32_t least = least_for(static_cast<std::size_t>(most));
        std::size_t found = 0;
        for_each_total(table_, [&](node_id label, double votes) {
            leaders_[found] = {label, static_cast<std::uint32_t>(votes)};
            found += static_cast<std::size_t>(votes >= least);
        });
        return {leaders_.data(), found};
    }

    /// The most frequent label, by tie_rank among equals, unless `own` is as frequent.
    label_votes most_frequent(neighbour_labels around, node_id own, std::uint64_t salt) {
#ifdef KITH_DETAIL_AVX2
        if (around.size() <= short_list && has_avx2()) {
            return avx2::most_frequent(around.data(), around.size(), own, salt, votes_.data());
        }
#endif
        const std::size_t own_votes = votes_for(around, own);
        if (2 * own_votes >= around.size()) {
            return {own, static_cast<std::uint32_t>(own_votes)};
        }
        return tally(around, [&](const auto& for_each) {
            std::uint64_t best = 0;
            for_each([&](node_id label, auto votes) {
                best = std::max(best,
                                (static_cast<std::uint64_t>(votes) << 32U) | tie_rank(label, salt));
            });
            const auto most = static_cast<std::uint32_t>(best >> 32U);
            return label_votes{
                most > own_votes ? label_of_rank(static_cast<std::uint32_t>(best), salt) : own,
                most};
        });
    }

    template <class Visit>
    static void for_each_total(const label_counter& counter, const Visit& visit) {
        for (const auto& total : counter.totals()) {
            if (total.label < mixed_labels) {
                visit(total.label, total.weight);
            }
        }
    }

private:
    static constexpr std::size_t short_list = 256;

    void count_in_table(neighbour_labels around) {
        table_.reset(around.size());
        for (const node_id label : around) {
            table_.add(label, 1);
        }
    }

    std::array<std::uint32_t, short_list> votes_{};
    std::vector<label_votes> leaders_;
    label_counter table_;
};

} // namespace kith::detail
