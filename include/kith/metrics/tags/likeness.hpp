// Sums of the Jaccard index of users' tag sets (equations 11 and 12), over pairs that share a tag.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/random.hpp>
#include <kith/detail/tally.hpp>
#include <kith/graph/tag_sets.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// The sum of the Jaccard index over the ordered pairs of distinct users in a group.
struct likeness {
    double sum = 0;
    node_id users = 0; // those that count: see likeness_model

    [[nodiscard]] double mean() const {
        return users < 2 ? 0 : std::max(sum, 0.0) / (users * (users - 1.0));
    }
};

/// All users count, unless more than `max_pairs` pairs share a tag. Then a seeded sample does, of a
/// size that leaves about that many.
class likeness_model {
public:
    struct scratch {
        tally<> tags;
        tally<> shared;
        std::vector<std::size_t> ends; // by tag
        std::vector<node_id> holders;
    };

    likeness_model(const tag_sets& tags, double max_pairs, std::uint64_t seed)
        : tags_(&tags), counts_(tags.node_count()) {
        const auto holders = holders_of(tags);
        double pairs = 0;
        for (std::size_t t = 0; t < holders.size(); ++t) {
            pairs += static_cast<double>(holders[t].size()) *
                     (static_cast<double>(holders[t].size()) - 1) / 2;
        }
        share_ = pairs > max_pairs ? std::sqrt(max_pairs / pairs) : 1;
        random_source random(seed);
        for (node_id v = 0; v < tags.node_count(); ++v) {
            counts_[v] = random.unit() < share_;
        }
    }

    [[nodiscard]] bool is_sampled() const { return share_ < 1; }
    [[nodiscard]] bool counts(node_id v) const { return counts_[v]; }

    [[nodiscard]] double jaccard(node_id u, node_id v, std::uint32_t shared) const {
        return shared / static_cast<double>((*tags_)[u].size() + (*tags_)[v].size() - shared);
    }

    /// Calls visit(u, v, jaccard) once for each pair of counting members that share a tag.
    template <class Visit>
    likeness within(std::span<const node_id> members, scratch& s, const Visit& visit) const {
        s.tags.reset(tags_->tag_count());
        s.ends.resize(tags_->tag_count());
        for (const node_id v : members) {
            for (const tag_id t : tags_of(v)) {
                s.tags.add(t);
            }
        }
        std::size_t places = 0;
        for (const tag_id t : s.tags.touched()) { // each tag's list starts after a mark
            s.holders.resize(std::max(s.holders.size(), places + s.tags[t] + 1));
            s.holders[places] = none;
            s.ends[t] = places + 1;
            places += s.tags[t] + 1;
        }
        likeness total;
        for (const node_id v : members) {
            s.shared.reset(tags_->node_count());
            for (const tag_id t : tags_of(v)) {
                for (std::size_t at = s.ends[t] - 1; s.holders[at] != none; --at) {
                    s.shared.add(s.holders[at]);
                }
                s.holders[s.ends[t]++] = v;
            }
            for (const node_id u : s.shared.touched()) {
                const double index = jaccard(u, v, s.shared[u]);
                total.sum += 2 * index;
                visit(u, v, index);
            }
            total.users += static_cast<node_id>(counts_[v]);
        }
        return total;
    }

    likeness within(std::span<const node_id> members, scratch& s) const {
        return within(members, s, [](node_id, node_id, double) {});
    }

    [[nodiscard]] std::span<const tag_id> tags_of(node_id v) const {
        return counts_[v] ? (*tags_)[v] : std::span<const tag_id>();
    }

private:
    const tag_sets* tags_;
    std::vector<bool> counts_;
    double share_ = 1;
};

/// The likeness of the users not yet placed, kept up to date as they leave.
class rest_likeness {
public:
    rest_likeness(const likeness_model& model, const tag_sets& tags)
        : model_(&model), to_rest_(tags.node_count()), holders_(tags.tag_count()) {
        likeness_model::scratch scratch;
        total_ = model.within(identity(tags.node_count()), scratch,
                              [&](node_id u, node_id v, double index) {
                                  to_rest_[u] += index;
                                  to_rest_[v] += index;
                              });
        for (node_id v = 0; v < tags.node_count(); ++v) {
            for (const tag_id t : model.tags_of(v)) {
                holders_[t].push_back(v);
            }
        }
    }

    [[nodiscard]] likeness total() const { return total_; }

    /// What would be left without `leaving`, whose own likeness is `among`.
    [[nodiscard]] likeness without(std::span<const node_id> leaving, likeness among) const {
        likeness left{total_.sum + among.sum, total_.users - among.users};
        for (const node_id v : leaving) {
            left.sum -= 2 * to_rest_[v];
        }
        return left;
    }

    /// `is_placed` must already hold for those leaving.
    template <class Placed>
    void remove(std::span<const node_id> leaving, const Placed& is_placed) {
        touched_tags_.reset(holders_.size());
        for (const node_id v : leaving) {
            for (const tag_id t : model_->tags_of(v)) {
                if (touched_tags_.add(t)) {
                    std::erase_if(holders_[t], is_placed);
                }
            }
        }
        for (const node_id v : leaving) {
            shared_.reset(to_rest_.size());
            for (const tag_id t : model_->tags_of(v)) {
                for (const node_id u : holders_[t]) {
                    shared_.add(u);
                }
            }
            double lost = 0;
            for (const node_id u : shared_.touched()) {
                const double index = model_->jaccard(u, v, shared_[u]);
                to_rest_[u] -= index;
                lost += index;
            }
            total_.sum -= std::exchange(to_rest_[v], 0) + lost;
            total_.users -= static_cast<node_id>(model_->counts(v));
        }
    }

private:
    const likeness_model* model_;
    likeness total_;
    std::vector<double> to_rest_; // each user's summed index with the others that are left
    std::vector<std::vector<node_id>> holders_;
    tally<> touched_tags_;
    tally<> shared_;
};

} // namespace kith::detail
