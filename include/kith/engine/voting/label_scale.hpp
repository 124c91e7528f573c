// Weighs the labels around a node: the innermost loop of lpa and of Leiden.
//
// A short list's weights are rounded to whole units, of which it has 2^30. Whole numbers add up
// alike in any order, so vector instructions and their portable twin agree.
#pragma once

#include <kith/detail/label_sums.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/engine/voting/avx2.hpp>
#include <kith/engine/voting/gather.hpp>
#include <kith/engine/voting/vote_counter.hpp>

#include <array>
#include <bit>
#include <cmath>
#include <vector>

namespace kith::detail {

/// All in the units of one node.
struct vote_totals {
    double own;
    double all;
    double margin = 0.5; // totals that are closer are a tie
    double units_a_weight = 1;
};

class label_scale {
public:
    /// A quick first look, which often shows that the node stays. With `signs`, negative weights
    /// are no votes, and are added up apart.
    template <class G>
    KITH_DETAIL_INLINE vote_totals weigh(const G& g, const neighbourhood& here,
                                         bool signs = false) {
        around_ = here.around;
        if (!kith::is_weighted(g)) {
            kind_ = kind::ones;
            return {static_cast<double>(vote_counter::votes_for(around_, here.label)),
                    static_cast<double>(around_.size())};
        }
        weights_ = weights_of(g, here.node);
        if (signs) {
            set_negative_apart();
        }
        const double all = weight_without(none);
        if (around_.size() > short_weighted || all < 1e-290) {
            kind_ = kind::weights;
            return {all - weight_without(here.label), all, tolerance * all};
        }
        kind_ = kind::units;
        const double scale = all_units / all;
        // Rounding moves the difference of two totals by at most half a unit an arc.
        return {static_cast<double>(round_to_units(scale, here.label)), all_units,
                static_cast<double>(around_.size() + 1), scale};
    }

    /// After weigh with signs: the label's negative weight, as a positive one.
    [[nodiscard]] double against(node_id label) const {
        return against_.totals().empty() ? 0 : against_[label];
    }

    /// After weigh, adds up every label, and returns the most votes.
    KITH_DETAIL_INLINE double count() {
#ifdef KITH_DETAIL_AVX2
        in_list_ = kind_ == kind::weights || around_.size() > short_list || !has_avx2();
        if (!in_list_) {
            return avx2::tally(around_.data(), around_.size(),
                               kind_ == kind::units ? units_.data() : nullptr, votes_.data());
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
        std::uint32_t best = 0;
        for_each_above(
            few, [&](node_id label, double) { best = std::max(best, tie_rank(label, salt)); });
        return label_of_rank(best, salt);
    }

    /// After count, calls visit(label, votes) for each label with more than `few` votes, in order
    /// of first appearance. It may repeat a label later, with its full count or fewer votes.
    template <class Visit>
    KITH_DETAIL_INLINE void for_each_above(double few, const Visit& visit) const {
#ifdef KITH_DETAIL_AVX2
        for (std::size_t first = 0; !in_list_ && first < around_.size(); first += 64) {
            const std::size_t some = std::min<std::size_t>(around_.size() - first, 64);
            for (std::uint64_t found = avx2::above(&votes_[first], some, whole(few)); found != 0;
                 found &= found - 1) {
                const std::size_t i = first + static_cast<std::size_t>(std::countr_zero(found));
                visit(around_[i], static_cast<double>(votes_[i]));
            }
        }
#endif
        for (const weighed_label& total : in_list_ ? totals_ : totals_.first(0)) {
            // The margin of the very lightest weights rounds to 0.
            if (total.votes > few || (total.votes == few && kind_ == kind::weights)) {
                visit(total.label, total.votes);
            }
        }
    }

private:
    enum class kind : std::uint8_t { ones, units, weights };

    static constexpr std::size_t short_list = 256;
    static constexpr std::size_t short_weighted = 128;
    static constexpr double all_units = 0x1p30;

    static std::uint32_t whole(double votes) {
        return static_cast<std::uint32_t>(std::max(votes, 0.0));
    }

    template <class G>
    KITH_DETAIL_INLINE const double* weights_of(const G& g, node_id v) {
        if constexpr (has_runtime_widths<G>) {
            return graph_traits<G>::weights(g, v).packed(copied_);
        } else if constexpr (has_positive_weights<G>) {
            return graph_traits<G>::weights(g, v).data();
        } else {
            copied_.resize(std::max(copied_.size(), around_.size()));
            double* out = copied_.data();
            kith::for_each_arc(g, v, [&](node_id, double weight) { *out++ = weight; });
            return copied_.data();
        }
    }

    KITH_DETAIL_OUT_OF_LINE void set_negative_apart() {
        copied_.resize(std::max(copied_.size(), around_.size()));
        against_.reset(around_.size());
        for (std::size_t i = 0; i < around_.size(); ++i) {
            if (weights_[i] < 0) {
                against_.add(around_[i], -weights_[i]);
            }
            copied_[i] = std::max(weights_[i], 0.0);
        }
        weights_ = copied_.data();
    }

    /// Loops never count. In four sums side by side, as the vector instructions make them.
    [[nodiscard]] double weight_without(node_id label) const {
#ifdef KITH_DETAIL_AVX2
        if (has_avx2()) {
            return avx2::weight_without(around_.data(), weights_, around_.size(), label);
        }
#endif
        std::array<double, 4> sums{};
        for (std::size_t i = 0; i < around_.size(); ++i) {
            sums[i % 4] += around_[i] == none || around_[i] == label ? 0 : weights_[i];
        }
        return (sums[0] + sums[2]) + (sums[1] + sums[3]);
    }

    /// Returns the units of `own`.
    std::uint32_t round_to_units(double scale, node_id own) {
#ifdef KITH_DETAIL_AVX2
        if (has_avx2()) {
            return avx2::round_to_units(around_.data(), weights_, around_.size(), scale, own,
                                        units_.data());
        }
#endif
        std::uint32_t sum = 0;
        for (std::size_t i = 0; i < around_.size(); ++i) {
            units_[i] = around_[i] == none
                            ? 0
                            : static_cast<std::uint32_t>(std::lrint(weights_[i] * scale));
            sum += around_[i] == own ? units_[i] : 0;
        }
        return sum;
    }

    KITH_DETAIL_OUT_OF_LINE double count_in_list() {
        list_.resize(std::max(list_.size(), around_.size()));
        node_id bound = 1;
        const auto fill = [&](const auto& votes_at) {
            for (std::size_t i = 0; i < around_.size(); ++i) {
                const bool loop = around_[i] == none;
                list_[i] = {loop ? 0 : around_[i], 0, loop ? 0 : votes_at(i)};
                bound = std::max(bound, around_[i] + 1);
            }
        };
        if (kind_ == kind::weights) {
            fill([&](std::size_t i) { return weights_[i]; });
        } else {
            fill([&](std::size_t i) { return kind_ == kind::units ? units_[i] : 1.0; });
        }
        totals_ = sums_.merge(std::span(list_).first(around_.size()), bound);
        double most = 0;
        for (const weighed_label& total : totals_) {
            most = total.votes > most ? total.votes : most;
        }
        return most;
    }

    neighbour_labels around_;
    const double* weights_ = nullptr;
    kind kind_ = kind::ones;
    bool in_list_ = true;
    std::array<std::uint32_t, short_weighted> units_{};
    std::array<std::uint32_t, short_list> votes_{};
    std::vector<double> copied_;
    label_counter against_;
    label_sums sums_;
    buffer<weighed_label> list_;
    std::span<const weighed_label> totals_;
};

} // namespace kith::detail
