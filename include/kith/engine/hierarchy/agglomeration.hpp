// Repeatedly joins the two linked groups that raise modularity most, without rescanning any pairs.
//
// A score rises with a link's weight and falls with its two groups' sizes, so when a group grows,
// what was known of its links stays an upper bound. Each link is filed under its larger group, by
// weight and then by the other's size: an order that the owner's own growth does not disturb. A
// queue holds each group's best link, and a stale entry is put right only when it reaches the top.
#pragma once

#include <kith/community/dendrogram.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/detail/tolerance.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <queue>
#include <set>
#include <span>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

namespace kith::detail {

/// A group's size is its volume, and a score is m times the gain in modularity. Ties go to the
/// groups with the smaller first members.
class agglomeration {
public:
    /// Group v starts with sizes[v] and with v as its first member.
    agglomeration(std::span<const double> sizes, double total_size) : total_size_(total_size) {
        groups_.reserve(sizes.size());
        for (node_id v = 0; v < sizes.size(); ++v) {
            groups_.push_back({sizes[v], v, {}, {}, {}});
        }
    }

    /// Repeated links add up.
    void add_link(node_id a, node_id b, double weight) {
        const auto [at, fresh] = between_.try_emplace(pair_key(a, b), links_.size());
        if (fresh) {
            groups_[a].links.push_back(links_.size());
            groups_[b].links.push_back(links_.size());
            links_.push_back({a, b, 0, {}});
        }
        links_[at->second].weight += weight;
    }

    /// Appends merges until no groups are linked, or the run is cancelled.
    void run(std::vector<dendrogram::merge>& merges, const run_context& run) {
        for (std::size_t id = 0; id < links_.size() && !run.cancelled(); ++id) {
            file(id);
        }
        for (std::size_t joined = 0; !queue_.empty() && !run.cancelled();) {
            const candidate top = queue_.top();
            queue_.pop();
            if (top.stamp != groups_[top.owner].posted.stamp) {
                continue;
            }
            const candidate best = best_of(top.owner);
            groups_[top.owner].posted = {};
            if (best.owner != none && !queue_.empty() && best < queue_.top()) {
                post(best);
            } else if (best.owner != none) {
                merges.push_back({best.first, best.second});
                merge(best.link);
                if (joined++ % 4096 == 0) {
                    run.report("merge", merges.size(), groups_.size());
                }
            }
        }
    }

private:
    struct filed {
        double weight;
        double other_size;
        node_id other_first;
        std::size_t link;

        friend bool operator<(const filed& x, const filed& y) {
            return std::tie(y.weight, x.other_size, x.other_first, x.link) <
                   std::tie(x.weight, y.other_size, y.other_first, y.link);
        }
    };
    using file_set = std::set<filed>;

    struct link {
        node_id owner; // kith::none once the link is gone
        node_id other;
        double weight;
        file_set::const_iterator place;
    };

    struct candidate {
        double score = 0;
        double margin = 0;
        node_id first = none;
        node_id second = none;
        node_id owner = none; // kith::none: no candidate
        std::size_t link = 0;
        std::uint64_t stamp = 0;

        /// Whether x is the worse.
        friend bool operator<(const candidate& x, const candidate& y) {
            if (x.owner == none || y.owner == none) {
                return y.owner != none;
            }
            if (std::abs(x.score - y.score) > std::max(x.margin, y.margin)) {
                return x.score < y.score;
            }
            return std::tie(y.first, y.second) < std::tie(x.first, x.second);
        }
    };

    struct group {
        double size;
        node_id first;
        std::vector<std::size_t> links; // some may be gone
        file_set owned;
        candidate posted;
    };

    static std::uint64_t pair_key(node_id a, node_id b) {
        return (std::uint64_t{std::min(a, b)} << 32U) | std::max(a, b);
    }

    [[nodiscard]] double score_of(double weight, double a, double b) const {
        return weight - (a / total_size_ * b);
    }

    [[nodiscard]] candidate rate(node_id owner, const filed& f) const {
        const group& g = groups_[owner];
        const double score = score_of(f.weight, g.size, f.other_size);
        return {score,
                tolerance * ((2 * f.weight) - score),
                std::min(g.first, f.other_first),
                std::max(g.first, f.other_first),
                owner,
                f.link};
    }

    void post(candidate c) {
        if (candidate& posted = groups_[c.owner].posted; posted < c) {
            c.stamp = ++stamps_;
            queue_.push(posted = c);
        }
    }

    void file(std::size_t id) {
        link& l = links_[id];
        if (groups_[l.owner].size < groups_[l.other].size) {
            std::swap(l.owner, l.other);
        }
        const group& other = groups_[l.other];
        l.place = groups_[l.owner]
                      .owned.insert({snapped(l.weight), snapped(other.size), other.first, id})
                      .first;
        post(rate(l.owner, *l.place));
    }

    void unfile(std::size_t id) { groups_[links_[id].owner].owned.erase(links_[id].place); }

    candidate best_of(node_id owner) {
        const group& g = groups_[owner];
        candidate best;
        for (auto at = g.owned.begin(); at != g.owned.end();) {
            const filed f = *at;
            if (best.owner != none &&
                score_of(f.weight, g.size, f.weight) < best.score - (2 * best.margin)) {
                break; // nor can any lighter link win
            }
            const candidate rated = rate(owner, f);
            if (const group& other = groups_[links_[f.link].other];
                best < rated &&
                (snapped(other.size) != f.other_size || other.first != f.other_first)) {
                unfile(f.link);
                file(f.link);
                at = g.owned.lower_bound({f.weight, -1, 0, 0});
            } else {
                best = std::max(best, rated);
                at = g.owned.lower_bound({f.weight, std::numeric_limits<double>::infinity(), 0, 0});
            }
        }
        return best;
    }

    void merge(std::size_t joining) {
        node_id kept = links_[joining].owner;
        node_id gone = links_[joining].other;
        if (groups_[kept].links.size() < groups_[gone].links.size()) {
            std::swap(kept, gone);
        }
        groups_[kept].size += groups_[gone].size;
        groups_[kept].first = std::min(groups_[kept].first, groups_[gone].first);
        groups_[kept].posted = groups_[gone].posted = {};
        for (const std::size_t id : std::exchange(groups_[gone].links, {})) {
            if (links_[id].owner != none) {
                hand_over(id, gone, kept);
            }
        }
        if (const candidate best = best_of(kept); best.owner != none) {
            post(best);
        }
    }

    void hand_over(std::size_t id, node_id gone, node_id kept) {
        link& l = links_[id];
        const node_id third = l.owner == gone ? l.other : l.owner;
        unfile(id);
        between_.erase(pair_key(gone, third));
        l.owner = none;
        if (third == kept) {
            return;
        }
        const auto [at, fresh] = between_.try_emplace(pair_key(kept, third), id);
        if (fresh) {
            l.owner = kept;
            l.other = third;
            groups_[kept].links.push_back(id);
        } else {
            unfile(at->second);
            links_[at->second].weight += l.weight;
        }
        file(at->second);
    }

    double total_size_;
    std::vector<group> groups_;
    std::vector<link> links_;
    std::unordered_map<std::uint64_t, std::size_t> between_; // only looked up, never walked
    std::priority_queue<candidate> queue_;
    std::uint64_t stamps_ = 0;
};

} // namespace kith::detail
