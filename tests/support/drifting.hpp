// A synthetic network whose planted groups are born, merge, split and die.
#pragma once

#include <kith/community/labels/succession.hpp>
#include <kith/detail/random.hpp>

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

namespace kith::test {

class drifting_network {
public:
    drifting_network(node_id groups, std::uint64_t seed)
        : random_(seed), group_(std::size_t{groups} * usual_size), lists_(group_.size()) {
        std::vector<node_id> all;
        for (node_id v = 0; v < group_.size(); ++v) {
            group_[v] = v / usual_size;
            all.push_back(v);
        }
        next_group_ = groups;
        rewire(all);
    }

    [[nodiscard]] const std::vector<std::vector<std::pair<int, double>>>& graph() const {
        return lists_;
    }
    [[nodiscard]] partition truth() const { return partition(group_); }
    std::vector<node_id> take_changed() { return std::exchange(changed_, {}); }

    /// Gives a few nodes new edges.
    void churn() { rewire({random_.below(size()), random_.below(size())}); }

    void make(event_kind kind) {
        auto groups = truth().communities();
        std::ranges::sort(
            groups, {}, [](const auto& members) { return std::pair(members.size(), members[0]); });
        std::vector<node_id> nodes = kind == event_kind::split ? groups.back() : groups[0];
        switch (kind) {
        case event_kind::born: // of single nodes from many groups
            nodes.clear();
            for (std::size_t i = 0; i < usual_size; ++i) {
                nodes.push_back(groups[groups.size() - 1 - (i % groups.size())][i / groups.size()]);
                group_[nodes.back()] = next_group_;
            }
            break;
        case event_kind::died:
            for (std::size_t i = 0; i < nodes.size(); ++i) {
                group_[nodes[i]] = group_[groups[1 + (i % (groups.size() - 1))][0]];
            }
            break;
        case event_kind::merged:
            nodes.insert(nodes.end(), groups[1].begin(), groups[1].end());
            std::ranges::for_each(nodes, [&](node_id v) { group_[v] = next_group_; });
            break;
        case event_kind::split:
            random_.shuffle(nodes);
            std::ranges::for_each(std::span(nodes).first(nodes.size() / 2),
                                  [&](node_id v) { group_[v] = next_group_; });
            break;
        }
        ++next_group_;
        rewire(nodes);
    }

private:
    static constexpr node_id usual_size = 40;

    [[nodiscard]] node_id size() const { return static_cast<node_id>(group_.size()); }

    /// The nodes lose their edges, and get about twelve in their group and one anywhere.
    void rewire(const std::vector<node_id>& nodes) {
        std::vector<bool> fresh(size());
        for (const node_id v : nodes) {
            fresh[v] = true;
            for (const auto& [id, weight] : std::exchange(lists_[v], {})) {
                changed_.push_back(static_cast<node_id>(id));
                std::erase(lists_[changed_.back()], std::pair(static_cast<int>(v), weight));
            }
        }
        const partition p = truth();
        const auto sizes = p.sizes();
        for (const node_id v : nodes) {
            changed_.push_back(v);
            for (node_id u = 0; u < size(); ++u) {
                const double chance = p[u] == p[v] ? 12.0 / sizes[p[v]] : 1.0 / size();
                if ((!fresh[u] || u < v) && random_.unit() < chance) {
                    lists_[v].emplace_back(u, 1);
                    lists_[u].emplace_back(v, 1);
                    changed_.push_back(u);
                }
            }
        }
    }

    detail::random_source random_;
    std::vector<node_id> group_;
    std::vector<std::vector<std::pair<int, double>>> lists_;
    std::vector<node_id> changed_;
    node_id next_group_ = 0;
};

} // namespace kith::test
