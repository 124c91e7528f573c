// Weighs the labels around a node: the innermost loop of lpa and of Leiden.
//
// A short list's weights are rounded to whole units, of which it has 2^30. Whole numbers add up
// alike in any order, so vector instructions and their portable twin agree.
#pragma once

#include <kith/detail/label_sums.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/engine/voting/avx2.hpp>
#include <kith/engine/voting/gather.hpp>
#include <kith/engine/voting/votes.hpp>
#include <utility>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace kith::detail {

class rating_map {
public:
    /// A quick first look, which often shows that the node stays.
    KITH_DETAIL_INLINE vote_totals weigh(const graph_view& g, const neighbourhood& here) {
        around_ = here.around;
        if (!g.is_weighted()) {
            kind_ = kind::ones;
            return {static_cast<double>(votes_for(around_, here.label)),
                    static_cast<double>(around_.size())};
        }
        weights_ = g.has_packed_weights() && !g.decodes_rows
                       ? static_cast<const double*>(g.row(here.node, nullptr).weights)
                       : copied_weights(g, here.node);
        signs_ = g.has_negative;
        const double all = weight_without(none, false);
        if (around_.size() > short_weighted || all < lightest_rounded) {
            kind_ = kind::weights;
            const double net = signs_ ? weight_without(none, true) : all;
            return {net - weight_without(here.label, true), all, tolerance * all};
        }
        kind_ = kind::units;
        const double scale = all_units / all;
        // Rounding moves the difference of two totals by at most half a unit an arc.
        return {static_cast<double>(static_cast<std::int32_t>(round_to_units(scale, here.label))),
                all_units, static_cast<double>(around_.size() + 1), scale};
    }

    /// After weigh, adds up every label, and returns the most votes, or 0.
    KITH_DETAIL_INLINE double count() {
#ifdef KITH_DETAIL_AVX2
        in_list_ = kind_ == kind::weights || around_.size() > short_list || !has_avx2();
        if (!in_list_) {
            const std::uint32_t* units = kind_ == kind::units ? units_.data() : nullptr;
            const double most = avx2::count_all(around_.data(), around_.size(), units,
                                                units != nullptr && signs_, votes_.data());
            repeats_ = most * static_cast<double>(around_.size()) >
                       2.5 * (units != nullptr ? all_units : static_cast<double>(around_.size()));
            return most;
        }
#endif
        return count_in_list();
    }

    /// After count: of the labels with more than `few` votes, the first by tie_rank.
    [[nodiscard]] KITH_DETAIL_INLINE node_id first_above(double few, std::uint64_t salt) const {
#ifdef KITH_DETAIL_AVX2
        if (!in_list_) {
            return label_of_rank(avx2::best_rank_above(around_.data(), around_.size(),
                                                       votes_.data(), whole(few), salt),
                                 salt);
        }
#endif
        return first_listed_above(few, salt);
    }

    /// After count, which it uses up: the highest score(label, votes) of any label but two, or
    /// `least` if that is more. A label with few votes is taken to score those and the `bonus`,
    /// which no score exceeds.
    template <class Score>
    KITH_DETAIL_INLINE double highest_without(node_id a, node_id b, double least, double all,
                                              double bonus, const Score& score) {
        constexpr std::size_t most_scored = 32; // in a short list
        const std::size_t size = around_.size();
        const double few =
            all * std::max(1.5, static_cast<double>(std::min(size, short_list)) / most_scored) /
            static_cast<double>(size);
#ifdef KITH_DETAIL_AVX2
        while (!in_list_) {
            const double votes = avx2::strike_out(around_.data(), size, votes_.data(), a, b);
            if (votes + bonus <= least || votes <= few) {
                return std::max(least, votes + bonus);
            }
            a = first_above(votes - 1, 0);
            least = std::max(least, score(a, votes));
            if (least >= votes + bonus) {
                return least;
            }
        }
#endif
        least = std::max(least, bonus);
        for (const auto [label, votes] : totals_) {
            if (votes + bonus > least && label != a && label != b) {
                least = std::max(least, votes <= few ? votes + bonus : score(label, votes));
            }
        }
        return least;
    }

    /// After count, calls visit(label, votes) for each label with more than `few` votes, in order
    /// of first appearance. It may repeat a label later, with its full count or fewer votes.
    template <class Visit>
    KITH_DETAIL_INLINE void for_each_above(double few, const Visit& visit) const {
        const std::size_t size = in_list_ ? totals_.size() : around_.size();
        for (std::size_t first = 0; first < size; first += 64) {
            for (std::uint64_t found = above(first, std::min<std::size_t>(size - first, 64), few);
                 found != 0; found &= found - 1) {
                const std::size_t i = first + static_cast<std::size_t>(std::countr_zero(found));
                visit(in_list_ ? totals_[i].label : around_[i],
                      in_list_ ? totals_[i].votes : static_cast<double>(votes_[i]));
#ifdef KITH_DETAIL_AVX2
                if (!in_list_ && repeats_) {
                    found &= ~avx2::places_of(&around_[first],
                                              std::min<std::size_t>(size - first, 64), around_[i]) |
                             (found & -found);
                }
#endif
            }
        }
    }

    /// For unweighted votes, without weigh and count: the labels whose votes come within `margin`
    /// of the most or of `enough`, each once and in order of first appearance.
    std::span<const label_votes> leaders(neighbour_labels around, std::size_t enough,
                                         std::size_t margin = 0) {
        around_ = around;
        kind_ = kind::ones;
        const auto most = static_cast<std::uint32_t>(count());
        const auto least = static_cast<std::uint32_t>(
            std::max(std::min<std::size_t>(most, enough), margin + 1) - margin);
        return with_at_least(least, most);
    }

    /// For unweighted votes, without weigh and count: lists the labels with a single vote in
    /// `singles`, which has room for all. Returns their number, and the other labels. Each part is
    /// in order of first appearance.
    template <class Vote>
    KITH_DETAIL_INLINE std::pair<std::size_t, std::span<const label_votes>>
    singles_and_others(neighbour_labels around, Vote* singles) {
        around_ = around;
        kind_ = kind::ones;
        const auto most = static_cast<std::uint32_t>(count());
        // First, since it strikes out the later places of those labels, which may count only 1.
        const auto others = most > 1 ? with_at_least(2, most) : std::span<const label_votes>();
        std::size_t found = 0;
        for (std::size_t i = 0; i < (in_list_ ? totals_.size() : around.size()); ++i) {
            singles[found] = {in_list_ ? totals_[i].label : around[i], 1};
            found += static_cast<std::size_t>(in_list_ ? totals_[i].votes == 1 : votes_[i] == 1);
        }
        return {found, others};
    }

    /// For a caller that weighs the votes itself.
    label_sums& sums() { return sums_; }

private:
    enum class kind : std::uint8_t { ones, units, weights };

    static constexpr std::size_t short_weighted = 128;
    static constexpr double all_units = 0x1p30;
    static constexpr double lightest_rounded = 1e-290; // a smaller total has no finite scale

    static std::uint32_t whole(double votes) {
        return static_cast<std::uint32_t>(std::max(votes, 0.0));
    }

    /// After count, which it uses up.
    KITH_DETAIL_INLINE std::span<const label_votes>
    with_at_least(std::uint32_t least, [[maybe_unused]] std::uint32_t most) {
        leaders_.grow_to(around_.size() + 1);
#ifdef KITH_DETAIL_AVX2
        if (!in_list_) {
            return {leaders_.data(), avx2::leaders(around_.data(), around_.size(), most, least,
                                                   votes_.data(), leaders_.data())};
        }
#endif
        std::size_t found = 0;
        for (const weighed_label& total : totals_) {
            leaders_[found] = {total.label, static_cast<std::uint32_t>(total.votes)};
            found += static_cast<std::size_t>(total.votes >= least);
        }
        return {leaders_.data(), found};
    }

    KITH_DETAIL_OUT_OF_LINE const double* copied_weights(const graph_view& g, node_id v) {
        copied_.grow_to(around_.size());
        double* out = copied_.data();
        kith::for_each_arc(g, v, [&](node_id, double weight) { *out++ = weight; });
        return copied_.data();
    }

    /// A bit for each of up to 64 totals that is above `few`.
    [[nodiscard]] KITH_DETAIL_INLINE std::uint64_t above(std::size_t first, std::size_t count,
                                                         double few) const {
#ifdef KITH_DETAIL_AVX2
        if (!in_list_) {
            return avx2::above(&votes_[first], count, whole(few));
        }
#endif
        return listed_above(first, count, few);
    }

    [[nodiscard]] KITH_DETAIL_OUT_OF_LINE std::uint64_t
    listed_above(std::size_t first, std::size_t count, double few) const {
        // The margin of the very lightest weights rounds to 0.
        const bool or_equal = kind_ == kind::weights;
        std::uint64_t found = 0;
        for (std::size_t i = 0; i < count; ++i) {
            const double votes = totals_[first + i].votes;
            found |= static_cast<std::uint64_t>(or_equal ? votes >= few : votes > few) << i;
        }
        return found;
    }

    [[nodiscard]] KITH_DETAIL_OUT_OF_LINE node_id first_listed_above(double few,
                                                                     std::uint64_t salt) const {
        std::uint32_t best = 0;
        for_each_above(
            few, [&](node_id label, double) { best = std::max(best, tie_rank(label, salt)); });
        return label_of_rank(best, salt);
    }

    /// Loops never count.
    [[nodiscard]] KITH_DETAIL_INLINE double weight_without(node_id label, bool signs) const {
#ifdef KITH_DETAIL_AVX2
        if (has_avx2()) {
            return avx2::weight_without(around_.data(), weights_, around_.size(), label, signs);
        }
#endif
        return plain_weight_without(label, signs);
    }

    /// In four sums side by side, as the vector instructions make them.
    [[nodiscard]] KITH_DETAIL_FALLBACK double plain_weight_without(node_id label,
                                                                   bool signs) const {
        std::array<double, 4> sums{};
        for (std::size_t i = 0; i < around_.size(); ++i) {
            const double weight = signs ? weights_[i] : std::abs(weights_[i]);
            sums[i % 4] += around_[i] == none || around_[i] == label ? 0 : weight;
        }
        return (sums[0] + sums[2]) + (sums[1] + sums[3]);
    }

    /// Returns the units of `own`. Negative ones wrap round.
    KITH_DETAIL_INLINE std::uint32_t round_to_units(double scale, node_id own) {
#ifdef KITH_DETAIL_AVX2
        if (has_avx2()) {
            return avx2::round_to_units(around_.data(), weights_, around_.size(), scale, own,
                                        units_.data());
        }
#endif
        return plain_round_to_units(scale, own);
    }

    KITH_DETAIL_FALLBACK std::uint32_t plain_round_to_units(double scale, node_id own) {
        std::uint32_t sum = 0;
        for (std::size_t i = 0; i < around_.size(); ++i) {
            units_[i] = around_[i] == none
                            ? 0
                            : static_cast<std::uint32_t>(std::lrint(weights_[i] * scale));
            sum += around_[i] == own ? units_[i] : 0;
        }
        return sum;
    }

    /// Loops and mixed labels get no votes.
    KITH_DETAIL_OUT_OF_LINE double count_in_list() {
        list_.grow_to(around_.size());
        node_id bound = 1;
        weighed_label* end = list_.data();
        for (std::size_t i = 0; i < around_.size(); ++i) {
            const bool named = around_[i] < mixed_labels;
            const double votes = kind_ == kind::ones    ? 1
                                 : kind_ == kind::units ? static_cast<std::int32_t>(units_[i])
                                                        : weights_[i];
            *end = {around_[i], votes};
            end += static_cast<int>(named);
            bound = std::max(bound, named ? around_[i] + 1 : 0);
        }
        totals_ = sums_.merge({list_.data(), end}, bound);
        double most = 0;
        for (const weighed_label& total : totals_) {
            most = total.votes > most ? total.votes : most;
        }
        return most;
    }

    neighbour_labels around_;
    const double* weights_ = nullptr;
    kind kind_ = kind::ones;
    bool signs_ = false;
    bool in_list_ = true;
    bool repeats_ = false; // whether it pays to pass over the later places of a label
    std::array<std::uint32_t, short_weighted> units_{};
    std::array<std::uint32_t, short_list> votes_{};
    buffer<double> copied_;
    label_sums sums_;
    buffer<weighed_label> list_;
    std::span<const weighed_label> totals_;
    buffer<label_votes> leaders_;
};

} // namespace kith::detail
