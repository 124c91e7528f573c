// Tag expansion (equations 1 to 10): a user gains the tags that are closely related to their own.
// Only pairs of tags that some user holds together are ever stored.
#pragma once

#include <kith/detail/tally.hpp>
#include <kith/graph/tag_sets.hpp>

#include <span>
#include <vector>

namespace kith {

/// Which tags a user gains in kith::expand_tags.
struct expansion_options {
    double theta = 0.6; ///< how closely related a tag must be to be gained
    double alpha = 0.5; ///< the inner relation's share in that; the outer has the rest
};

/// The weights of users' tags, and the relations between tags. `tags` must outlive it.
class tag_relations {
public:
    /// An entry in one tag's row of a relation.
    struct related {
        tag_id tag;   ///< the other tag
        double value; ///< how closely it is related, from 0 to 1
    };

    /// Takes time and memory in line with the sum of the squares of the users' numbers of tags.
    KITH_DETAIL_COMPILED explicit tag_relations(const tag_sets& tags);

    /// Beside tags[user]: the tag's mean co-occurrence with the user's tags, times its rarity.
    [[nodiscard]] std::span<const double> weights(node_id user) const { return weights_[user]; }

    /// The tags that are held together with `source`, in rising order. The values sum to 1.
    [[nodiscard]] KITH_DETAIL_COMPILED std::vector<related> inner(tag_id source) const;

    /// The tags that share a third tag with `source`, in rising order. The third is neither of the
    /// two.
    [[nodiscard]] std::vector<related> outer(tag_id source) const {
        detail::tally<double> sums;
        detail::tally<> counts;
        return outer(source, sums, counts);
    }

    /// For the library's own use: the same, with room that serves many calls.
    [[nodiscard]] KITH_DETAIL_COMPILED std::vector<related>
    outer(tag_id source, detail::tally<double>& sums, detail::tally<>& counts) const;

private:
    [[nodiscard]] KITH_DETAIL_COMPILED std::size_t place_of(node_id user, tag_id tag) const;
    KITH_DETAIL_COMPILED void count_together(tag_id a, detail::tally<>& together) const;
    KITH_DETAIL_COMPILED void weigh();
    KITH_DETAIL_COMPILED void relate();

    const tag_sets* tags_;
    detail::jagged<node_id> holders_;
    detail::jagged<double> weights_;
    detail::jagged<related> raw_; // the inner relation before it is normalised, which is symmetric
    std::vector<double> raw_sums_;
};

/// A user with tag a gains tag b if alpha * inner + (1 - alpha) * outer is at least theta. Tags
/// keep their numbers. Throws argument_error for theta or alpha outside [0, 1].
KITH_DETAIL_COMPILED tag_sets expand_tags(const tag_sets& tags,
                                          const expansion_options& options = {});

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_TAG_CUT)
#include <kith/detail/arguments.hpp>
#include <kith/detail/tolerance.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

namespace kith {

KITH_DETAIL_COMPILED tag_relations::tag_relations(const tag_sets& tags)
    : tags_(&tags), holders_(detail::holders_of(tags)) {
    weigh();
    relate();
}

KITH_DETAIL_COMPILED std::vector<tag_relations::related> tag_relations::inner(tag_id source) const {
    std::vector<related> row(raw_[source].begin(), raw_[source].end());
    for (related& r : row) {
        r.value /= raw_sums_[source];
    }
    return row;
}

KITH_DETAIL_COMPILED std::vector<tag_relations::related>
tag_relations::outer(tag_id source, detail::tally<double>& sums, detail::tally<>& counts) const {
    sums.reset(raw_.size());
    counts.reset(raw_.size());
    for (const related& via : inner(source)) {
        for (const related& target : raw_[via.tag]) {
            if (target.tag != source) {
                sums.add(target.tag, std::min(via.value, target.value / raw_sums_[target.tag]));
                counts.add(target.tag);
            }
        }
    }
    std::vector<tag_id> reached(counts.touched().begin(), counts.touched().end());
    std::sort(reached.begin(), reached.end());
    std::vector<related> row;
    row.reserve(reached.size());
    for (const tag_id tag : reached) {
        row.push_back({tag, sums[tag] / counts[tag]});
    }
    return row;
}

KITH_DETAIL_COMPILED std::size_t tag_relations::place_of(node_id user, tag_id tag) const {
    return static_cast<std::size_t>(std::ranges::lower_bound((*tags_)[user], tag) -
                                    (*tags_)[user].begin());
}

KITH_DETAIL_COMPILED void tag_relations::count_together(tag_id a, detail::tally<>& together) const {
    together.reset(holders_.size());
    for (const node_id user : holders_[a]) {
        for (const tag_id b : (*tags_)[user]) {
            together.add(b);
        }
    }
}

KITH_DETAIL_COMPILED void tag_relations::weigh() {
    for (node_id user = 0; user < tags_->node_count(); ++user) {
        std::ranges::for_each((*tags_)[user], [&](tag_id) { weights_.push(0); });
        weights_.end_row();
    }
    const auto held = [&](tag_id t) { return static_cast<double>(holders_[t].size()); };
    detail::tally<> together;
    for (tag_id a = 0; a < holders_.size(); ++a) {
        count_together(a, together);
        for (const node_id user : holders_[a]) {
            double sum = 0;
            for (const tag_id b : (*tags_)[user]) {
                sum += (together[b] / held(a)) * (together[b] / held(b));
            }
            weights_[user][place_of(user, a)] = sum / static_cast<double>((*tags_)[user].size()) *
                                                std::log2((tags_->node_count() / held(a)) + 1);
        }
    }
}

// Weights can pass 1, which would make equation 6 divide by zero or less. So they are first
// divided by the largest.
KITH_DETAIL_COMPILED void tag_relations::relate() {
    const double largest = weights_.items().empty() ? 1 : std::ranges::max(weights_.items());
    std::vector<double> sums(holders_.size());
    detail::tally<> together;
    for (tag_id a = 0; a < holders_.size(); ++a) {
        count_together(a, together);
        for (const node_id user : holders_[a]) {
            const double x = weights_[user][place_of(user, a)] / largest;
            for (std::size_t i = 0; i < weights_[user].size(); ++i) {
                const double y = weights_[user][i] / largest;
                sums[(*tags_)[user][i]] += x * y / (x + y - (x * y));
            }
        }
        std::vector<tag_id> partners(together.touched().begin(), together.touched().end());
        std::sort(partners.begin(), partners.end());
        raw_sums_.push_back(0);
        for (const tag_id b : partners) {
            if (const double mean = std::exchange(sums[b], 0) / together[b]; b != a) {
                raw_.push({b, mean});
                raw_sums_.back() += mean;
            }
        }
        raw_.end_row();
    }
}

namespace detail {

inline std::vector<tag_id> tags_gained_with(const tag_relations& relations, tag_id source,
                                            const expansion_options& options, tally<double>& sums,
                                            tally<>& counts) {
    const double least = options.theta * (1 - tolerance);
    const auto inner = relations.inner(source);
    // Neither relation can pass the largest inner one, which rules out most tags at once.
    if (std::ranges::none_of(inner, [&](const auto& r) { return r.value >= least; })) {
        return {};
    }
    const auto outer = relations.outer(source, sums, counts);
    sums.reset(0);
    counts.reset(0);
    for (const auto& [tag, value] : inner) {
        sums.add(tag, options.alpha * value);
        counts.add(tag);
    }
    for (const auto& [tag, value] : outer) {
        sums.add(tag, (1 - options.alpha) * value);
        counts.add(tag);
    }
    std::vector<tag_id> gained;
    for (const tag_id tag : counts.touched()) {
        if (sums[tag] >= least) {
            gained.push_back(tag);
        }
    }
    return gained;
}

} // namespace detail

KITH_DETAIL_COMPILED tag_sets expand_tags(const tag_sets& tags, const expansion_options& options) {
    detail::check_range("theta", options.theta, 0, 1);
    detail::check_range("alpha", options.alpha, 0, 1);
    const tag_relations relations(tags);
    const auto holders = detail::holders_of(tags);
    detail::tally<double> sums;
    detail::tally<> counts;
    std::vector<tag_sets::holding> holdings;
    for (tag_id source = 0; source < tags.tag_count(); ++source) {
        std::vector<tag_id> gained =
            detail::tags_gained_with(relations, source, options, sums, counts);
        gained.push_back(source);
        for (const node_id user : holders[source]) {
            for (const tag_id tag : gained) {
                holdings.push_back({user, tag});
            }
        }
    }
    return {tags.node_count(), tags.names(), holdings};
}

} // namespace kith
#endif
