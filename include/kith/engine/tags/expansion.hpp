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

    /// The tags that are held together with `source`, in rising order. A value is the source's
    /// share in all the relations that lead to that tag (equation 7).
    [[nodiscard]] KITH_DETAIL_COMPILED std::vector<related> inner(tag_id source) const;

    /// The other tags that share a linking tag with `source`, in rising order (equations 8 and 9).
    /// The linking tag may be one of the two.
    [[nodiscard]] KITH_DETAIL_COMPILED std::vector<related> outer(tag_id source) const;

    /// The other tags that a holder of `source` gains (equation 10), in rising order.
    [[nodiscard]] KITH_DETAIL_COMPILED std::vector<tag_id>
    gained_with(tag_id source, const expansion_options& options) const;

private:
    [[nodiscard]] KITH_DETAIL_COMPILED std::vector<tag_id> linked_to(tag_id source,
                                                                     double least) const;
    [[nodiscard]] KITH_DETAIL_COMPILED double raw_between(tag_id a, tag_id b) const;
    [[nodiscard]] KITH_DETAIL_COMPILED double outer_between(tag_id a, tag_id b) const;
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
/// keep their numbers, and one that has no relation is not gained even at theta 0. Throws
/// argument_error for theta or alpha outside [0, 1].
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
        r.value /= raw_sums_[r.tag];
    }
    return row;
}

KITH_DETAIL_COMPILED std::vector<tag_relations::related> tag_relations::outer(tag_id source) const {
    std::vector<related> row;
    for (const tag_id tag : linked_to(source, 0)) {
        row.push_back({tag, outer_between(source, tag)});
    }
    return row;
}

KITH_DETAIL_COMPILED std::vector<tag_id>
tag_relations::gained_with(tag_id source, const expansion_options& options) const {
    const double least = options.theta * (1 - detail::tolerance);
    std::vector<tag_id> gained = linked_to(source, least);
    std::erase_if(gained, [&](tag_id tag) {
        return (options.alpha * raw_between(source, tag) / raw_sums_[tag]) +
                   ((1 - options.alpha) * outer_between(source, tag)) <
               least;
    });
    return gained;
}

// The tags that some linking tag joins to `source` at least this closely, in rising order.
// Equations 9 and 10 take means of such links, so no other tag can reach `least`.
KITH_DETAIL_COMPILED std::vector<tag_id> tag_relations::linked_to(tag_id source,
                                                                  double least) const {
    std::vector<tag_id> linked;
    for (const auto& [via, raw] : raw_[source]) {
        if (raw >= least * std::min(raw_sums_[source], raw_sums_[via])) {
            linked.push_back(via);
        }
        const double enough = least * raw_sums_[via];
        for (const related& target : raw_[via].first(raw >= enough ? raw_[via].size() : 0)) {
            if (target.value >= enough && target.tag != source) {
                linked.push_back(target.tag);
            }
        }
    }
    std::sort(linked.begin(), linked.end());
    linked.erase(std::unique(linked.begin(), linked.end()), linked.end());
    return linked;
}

KITH_DETAIL_COMPILED double tag_relations::raw_between(tag_id a, tag_id b) const {
    const auto found = std::ranges::lower_bound(raw_[a], b, {}, &related::tag);
    return found != raw_[a].end() && found->tag == b ? found->value : 0;
}

// A tag's inner relation to itself is 1, so each of two related tags is a link between them too.
KITH_DETAIL_COMPILED double tag_relations::outer_between(tag_id a, tag_id b) const {
    if (raw_[a].size() > raw_[b].size()) {
        std::swap(a, b);
    }
    double sum = 0;
    double links = 0;
    for (const auto& [via, raw] : raw_[a]) {
        if (via == b) {
            sum += (raw / raw_sums_[a]) + (raw / raw_sums_[b]);
            links += 2;
        } else if (const double other = raw_between(b, via); other > 0) {
            sum += std::min(raw, other) / raw_sums_[via];
            ++links;
        }
    }
    return sum / std::max(links, 1.0);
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

KITH_DETAIL_COMPILED tag_sets expand_tags(const tag_sets& tags, const expansion_options& options) {
    detail::check_range("theta", options.theta, 0, 1);
    detail::check_range("alpha", options.alpha, 0, 1);
    const tag_relations relations(tags);
    const auto holders = detail::holders_of(tags);
    std::vector<tag_sets::holding> holdings;
    for (tag_id source = 0; source < tags.tag_count(); ++source) {
        std::vector<tag_id> gained = relations.gained_with(source, options);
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
