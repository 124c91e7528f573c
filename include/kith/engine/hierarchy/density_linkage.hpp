// Repeatedly joins the two groups with the most edges between them for each pair of members. Ties
// go to the larger mean score of those edges, and then to the smaller first members.
//
// A merged group is no denser to a third than the denser of its parts was. So two groups that are
// each other's best will merge, whatever happens elsewhere, and a chain of best links finds such
// pairs without a queue of all links (Benzecri's nearest-neighbour chain). The merges are put in
// order at the end.
#pragma once

#include <kith/community/dendrogram.hpp>
#include <kith/detail/memory.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/engine/hierarchy/link_index.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace kith::detail {

class density_linkage {
public:
    /// Each node starts in the group of `first_member`. for_each_edge(visit) calls visit(u, v,
    /// score).
    template <class Edges>
    density_linkage(std::span<const node_id> first_member, const Edges& for_each_edge)
        : groups_(first_member.size()), links_(first_member.size()) {
        std::vector<std::size_t> ends(groups_.size());
        for (node_id v = 0; v < groups_.size(); ++v) {
            groups_[v] = {.parent = first_member[v], .first = v};
            ++groups_[first_member[v]].size;
        }
        const auto for_each_link = [&](const auto& visit) {
            for_each_edge([&](node_id u, node_id v, double score) {
                if (first_member[u] != first_member[v]) {
                    visit(first_member[u], group_link{first_member[v], 1, score});
                    visit(first_member[v], group_link{first_member[u], 1, score});
                }
            });
        };
        for_each_link([&](node_id from, const group_link&) { ++ends[from]; });
        for (node_id v = 0; v < groups_.size(); ++v) {
            links_[v].list.reserve(ends[v]);
        }
        for_each_link(
            [&](node_id from, const group_link& link) { links_[from].list.push_back(link); });
    }

    /// Appends merges until no groups are linked, or the run is cancelled.
    void run(std::vector<dendrogram::merge>& merges, const run_context& run) {
        std::vector<node_id> chain;
        for (node_id start = 0; start < groups_.size() && !run.cancelled();) {
            if (chain.empty()) {
                chain.push_back(current(start));
            }
            const node_id last = chain.back();
            const ranked_link best = best_link(last);
            links_[last].in_chain = best.to != none;
            if (best.to == none) {
                chain.pop_back();
                ++start;
            } else if (!links_[best.to].in_chain) {
                chain.push_back(best.to);
            } else { // the one before the last, unless rounding has broken a tie both ways
                while (links_[best.to].in_chain) {
                    links_[chain.back()].in_chain = false;
                    chain.pop_back();
                }
                merge(last, best);
                if (made_.size() % 4096 == 1) {
                    run.report("merge", merges.size() + made_.size(), groups_.size());
                }
            }
        }
        std::sort(made_.begin(), made_.end(), [](const made_merge& x, const made_merge& y) {
            return y.rank < x.rank || (!(x.rank < y.rank) && x.number < y.number);
        });
        for (const made_merge& made : made_) {
            merges.push_back(made.groups);
        }
    }

private:
    struct group {
        node_id parent;
        node_id first;
        node_id size = 0;
        node_id place = 0; // during a scan, one more than that of the link to this group
    };

    struct merge_rank {
        double density = 2; // above any that a merge has
        double mean_score = 0;
        node_id first = 0;
        node_id second = 0;

        /// Whether x is the later.
        friend bool operator<(const merge_rank& x, const merge_rank& y) {
            return std::tie(x.density, x.mean_score, y.first, y.second) <
                   std::tie(y.density, y.mean_score, x.first, x.second);
        }
    };

    struct made_merge {
        merge_rank rank;
        dendrogram::merge groups;
        std::size_t number;
    };

    struct group_links {
        std::vector<group_link> list; // may name groups that have merged since, and repeat them
        std::unique_ptr<link_index> index; // if there is one, it takes the list's place
        merge_rank made;                   // of the merge that made the group
        node_id scans = 0;                 // since it last merged with a group of like size
        bool in_chain = false;
    };

    /// A hub takes in its small neighbours one at a time, and would scan its list for each.
    static constexpr std::size_t long_list = tiny_tasks ? 2 : 128;
    static constexpr node_id scans_before_index = tiny_tasks ? 2 : 24;

    node_id current(node_id g) {
        while (groups_[g].parent != g) {
            g = groups_[g].parent = groups_[groups_[g].parent].parent;
        }
        return g;
    }

    [[nodiscard]] ranked_link rank_of(const group_link& link) const {
        const group& other = groups_[link.to];
        return {link.edges / other.size, snapped(link.score / link.edges), other.first, link.to};
    }

    /// Brings g's list up to date, with one link to each other group.
    void tidy(node_id g) {
        std::vector<group_link>& list = links_[g].list;
        node_id kept = 0;
        for (group_link link : list) {
            link.to = current(link.to);
            if (node_id& place = groups_[link.to].place; place != 0) {
                list[place - 1].edges += link.edges;
                list[place - 1].score += link.score;
            } else if (link.to != g) {
                list[kept] = link;
                place = ++kept;
            }
        }
        list.resize(kept);
    }

    ranked_link best_link(node_id g) {
        group_links& own = links_[g];
        if (own.index) {
            return own.index->best([&](node_id to) { return current(to); },
                                   [&](const group_link& link) { return rank_of(link); });
        }
        tidy(g);
        ranked_link best;
        for (const group_link& link : own.list) {
            groups_[link.to].place = 0;
            if (link.edges >= best.density * groups_[link.to].size * (1 - tolerance)) {
                best = std::max(best, rank_of(link));
            }
        }
        if (++own.scans > scans_before_index && own.list.size() > long_list) {
            own.index = std::make_unique<link_index>();
            for (const group_link& link : std::exchange(own.list, {})) {
                own.index->offer(rank_of(own.index->add(link)));
            }
            indexed_[g] = true;
        }
        return best;
    }

    [[nodiscard]] std::size_t link_count(node_id g) const {
        return links_[g].index ? links_[g].index->size() : links_[g].list.size();
    }

    void merge(node_id g, const ranked_link& link) {
        const auto [first, second] = std::minmax({groups_[g].first, link.first});
        const double size = groups_[link.to].size;
        const double edges = std::round(link.density * size);
        const merge_rank rank =
            std::min({merge_rank{edges / (size * groups_[g].size), link.mean_score, first, second},
                      links_[g].made, links_[link.to].made});
        made_.push_back({rank, {first, second}, made_.size()});

        const bool larger = link_count(g) >= link_count(link.to);
        const node_id kept = larger ? g : link.to;
        const node_id gone = larger ? link.to : g;
        links_[kept].made = rank;
        links_[kept].scans = 4 * link_count(gone) > link_count(kept) ? 0 : links_[kept].scans;
        groups_[gone].parent = kept;
        groups_[kept].first = first;
        groups_[kept].size += groups_[gone].size;
        hand_over(gone, kept);
    }

    void hand_over(node_id gone, node_id kept) {
        const group_links old = std::exchange(links_[gone], {});
        const std::vector<group_link> from_index =
            old.index ? old.index->links() : std::vector<group_link>();
        link_index* const index = links_[kept].index.get();
        if (index != nullptr) {
            index->take(gone);
        }
        for (group_link link : old.index ? from_index : old.list) {
            link.to = current(link.to);
            if (link.to == kept) {
                continue;
            }
            if (indexed_[link.to]) {
                link_index& theirs = *links_[link.to].index;
                const group_link moved = theirs.take(gone);
                theirs.add({kept, moved.edges, moved.score});
            }
            if (index != nullptr) {
                index->offer(rank_of(index->add(link)));
            } else {
                links_[kept].list.push_back(link);
            }
        }
    }

    buffer<group> groups_;
    std::vector<group_links> links_;
    std::vector<bool> indexed_ = std::vector<bool>(groups_.size());
    std::vector<made_merge> made_;
};

} // namespace kith::detail
