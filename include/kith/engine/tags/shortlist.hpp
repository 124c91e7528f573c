// The guard on Tag Cut's choice of tags. By the paper's quality alone, a tag held by one user is
// always best. So the quality chooses only among tags whose holders follow each other.
#pragma once

#include <kith/detail/parallel.hpp>
#include <kith/detail/tally.hpp>
#include <kith/metrics/tags/tracker.hpp>

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

class tag_shortlist {
public:
    tag_shortlist(const follow_graph& graph, const jagged<node_id>& holders, thread_team& team)
        : graph_(&graph), holders_(&holders), team_(&team), scores_(holders.size()),
          unplaced_(holders.size(), none), marks_(team) {}

    /// Brings the scores up to date, and returns the best. A used tag has no holders left to place.
    double rescore(const quality_tracker& tracker) {
        parallel_rows(*team_, *holders_, 8, [&](tag_id first, tag_id last, unsigned worker) {
            for (tag_id tag = first; tag < last; ++tag) {
                const tally<>& marked =
                    mark_holders(tag, worker, [&](node_id v) { return !tracker.is_placed(v); });
                if (const auto count = static_cast<node_id>(marked.touched().size());
                    std::exchange(unplaced_[tag], count) != count) {
                    scores_[tag] = score(marked);
                }
            }
        });
        return scores_.empty() ? 0 : std::ranges::max(scores_);
    }

    /// The tags that score at least `least`.
    [[nodiscard]] std::vector<tag_id> at_least(double least) const {
        std::vector<tag_id> tags;
        for (tag_id tag = 0; tag < scores_.size(); ++tag) {
            if (scores_[tag] >= least * (1 - tolerance)) {
                tags.push_back(tag);
            }
        }
        return tags;
    }

    /// The tag whose holders have the most follows among them, if any have one.
    std::vector<tag_id> best_knit() {
        std::vector<tag_id> best;
        double most = 0;
        for (tag_id tag = 0; tag < scores_.size(); ++tag) {
            const tally<>& marked = mark_holders(tag, 0, [](node_id) { return true; });
            if (const double inner = inner_follows(marked); inner > most) {
                most = inner;
                best = {tag};
            }
        }
        return best;
    }

private:
    template <class Test>
    const tally<>& mark_holders(tag_id tag, unsigned worker, const Test& counts) {
        tally<>& marked = marks_[worker];
        marked.reset(graph_->size());
        for (const node_id v : (*holders_)[tag]) {
            if (counts(v)) {
                marked.add(v);
            }
        }
        return marked;
    }

    [[nodiscard]] double inner_follows(const tally<>& users) const {
        double inner = 0;
        for (const node_id v : users.touched()) {
            for (const node_id u : graph_->follows[v]) {
                inner += users[u];
            }
        }
        return inner;
    }

    // The users' share of directed modularity, times the part of their own arcs that it makes up.
    [[nodiscard]] double score(const tally<>& users) const {
        double sent = 0;
        double received = 0;
        for (const node_id v : users.touched()) {
            sent += static_cast<double>(graph_->follows[v].size());
            received += static_cast<double>(graph_->followers[v].size());
        }
        const auto arcs = static_cast<double>(graph_->follows.items().size());
        const double excess = inner_follows(users) - share_of(sent * received, arcs);
        return excess > 0 ? excess / arcs * (2 * excess / (sent + received)) : 0;
    }

    const follow_graph* graph_;
    const jagged<node_id>* holders_;
    thread_team* team_;
    std::vector<double> scores_;
    std::vector<node_id> unplaced_; // how many holders each score was worked out for
    per_worker<tally<>> marks_;
};

} // namespace kith::detail
