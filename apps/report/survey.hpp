// The figures of the communities at one scale.
#pragma once

#include "report.hpp"

#include <kith/detail/label_sums.hpp>

#include <span>
#include <vector>

namespace kith::report {

struct community_figures {
    community_id id = 0;
    node_id size = 0;
    double volume = 0;
    double inner = 0;                          // the part of that which stays inside
    std::vector<node_id> leaders;              // its best-connected members, the best first
    std::vector<detail::weighed_label> near;   // the other communities with most weight from it
    std::vector<detail::weighed_label> mapped; // the same among those that the map shows
};

/// How many of the largest communities the map shows. map.js has the same number.
inline constexpr std::size_t most_mapped = 120;

class survey {
public:
    /// g is undirected. Only the largest `most_listed` communities get figures.
    survey(const detail::graph_view& g, labelled_cover communities, std::size_t most_listed,
           detail::thread_team& team);

    [[nodiscard]] const cover& communities() const { return given_.cover; }
    [[nodiscard]] std::string label(community_id c) const;
    [[nodiscard]] bool has_labels() const { return !given_.labels.empty(); }
    [[nodiscard]] std::span<const node_id> members(community_id c) const { return members_[c]; }

    /// Each node's strongest community, or kith::none.
    [[nodiscard]] std::span<const community_id> homes() const { return homes_; }

    /// The largest first.
    [[nodiscard]] const std::vector<community_figures>& listed() const { return listed_; }

    /// The share of all weight that stays within the nodes' strongest communities, and the share
    /// that chance would give.
    [[nodiscard]] double inside() const { return inside_; }
    [[nodiscard]] double by_chance() const { return by_chance_; }

private:
    void measure(const detail::graph_view& g, community_figures& figures,
                 detail::label_sums& sums) const;

    labelled_cover given_;
    detail::jagged<node_id> members_;
    std::vector<community_id> homes_;
    std::vector<bool> is_mapped_; // by community
    bool overlaps_;
    std::vector<community_figures> listed_;
    double inside_ = 0;
    double by_chance_ = 0;
};

/// The heaviest few, the heaviest first. It reorders `all`.
std::vector<detail::weighed_label> heaviest(std::span<detail::weighed_label> all, std::size_t most);

} // namespace kith::report
