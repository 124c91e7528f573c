// Counts unweighted ballots: the innermost loop of label propagation and of Leiden.
#pragma once

#include <kith/detail/label_counter.hpp>
#include <kith/detail/simd.hpp>
#include <kith/detect/moving/ballots.hpp>
#include <kith/detect/moving/ballots_avx2.hpp>
#include <kith/detect/moving/tie_break.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace kith::detail {

class vote_counter {
public:
    /// The ballots that are not blank.
    static std::size_t votes_cast(ballots cast) {
        const std::size_t all = padded(cast.size());
        return all - votes_for({cast.data(), all}, none);
    }

    static std::size_t votes_for(ballots cast, node_id label) {
#ifdef KITH_DETAIL_AVX2
        if (has_avx2()) {
            return avx2::count_equal(cast.data(), cast.size(), label);
        }
#endif
        return static_cast<std::size_t>(std::ranges::count(cast, label));
    }

    /// Returns use(for_each), where for_each(visit) calls visit(label, votes) for each label. It
    /// may also repeat a label, with its full count or fewer votes.
    template <class Use>
    auto tally(ballots cast, const Use& use) {
#ifdef KITH_DETAIL_AVX2
        if (cast.size() <= short_list && has_avx2()) {
            avx2::tally(cast.data(), cast.size(), votes_.data());
            return use([&](const auto& visit) {
                for (std::size_t i = 0; i < cast.size(); ++i) {
                    if (cast[i] < spoilt) {
                        visit(cast[i], static_cast<int>(votes_[i]));
                    }
                }
            });
        }
#endif
        count_in_table(cast);
        return use([&](const auto& visit) { for_each_total(table_, visit); });
    }

    /// One quick pass, which often makes a full count needless.
    static ballot_survey survey(ballots cast, node_id own) {
#ifdef KITH_DETAIL_AVX2
        if (cast.size() < short_list && has_avx2()) {
            return avx2::survey(cast.data(), cast.size(), own);
        }
#endif
        const std::size_t own_votes = own == spoilt ? 0 : votes_for(cast, own);
        const std::size_t votes = votes_cast(cast);
        const std::size_t unnamed = votes_for(cast, spoilt);
        return {.own = own_votes,
                .blank = cast.size() - votes,
                .spoilt = unnamed,
                .rival_bound = votes - unnamed - own_votes};
    }

    /// The labels whose votes come within `margin` of the most or of `enough`, each once and in
    /// order of first appearance. They last until the next count.
    std::span<const label_votes> leaders(ballots cast, std::size_t enough, std::size_t margin = 0) {
        const auto least_for = [enough, margin](std::size_t most) {
            return static_cast<std::uint32_t>(std::max(std::min(most, enough), margin + 1) -
                                              margin);
        };
        leaders_.resize(std::max(leaders_.size(), cast.size() + 1));
#ifdef KITH_DETAIL_AVX2
        if (cast.size() <= short_list && has_avx2()) {
            const std::uint32_t most = avx2::tally(cast.data(), cast.size(), votes_.data());
            return {leaders_.data(), avx2::leaders(cast.data(), cast.size(), most, least_for(most),
                                                   votes_.data(), leaders_.data())};
        }
#endif
        count_in_table(cast);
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
    label_votes elect(ballots cast, node_id own, std::uint64_t salt) {
#ifdef KITH_DETAIL_AVX2
        if (cast.size() <= short_list && has_avx2()) {
            return avx2::elect(cast.data(), cast.size(), own, salt, votes_.data());
        }
#endif
        const std::size_t own_votes = votes_for(cast, own);
        if (2 * own_votes >= cast.size()) {
            return {own, static_cast<std::uint32_t>(own_votes)};
        }
        return tally(cast, [&](const auto& for_each) {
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
            if (total.label < spoilt) {
                visit(total.label, total.weight);
            }
        }
    }

private:
    static constexpr std::size_t short_list = 256;

    void count_in_table(ballots cast) {
        table_.reset(cast.size());
        for (const node_id label : cast) {
            table_.add(label, 1);
        }
    }

    std::array<std::uint32_t, short_list> votes_{};
    std::vector<label_votes> leaders_;
    label_counter table_;
};

} // namespace kith::detail
