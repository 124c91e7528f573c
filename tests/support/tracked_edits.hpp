// Random edits for a tracker, beside a plain record of the graph that they make.
#pragma once

#include "stored_files.hpp"

#include <kith/tracking/tracker.hpp>

#include <map>
#include <set>
#include <sstream>

namespace kith::test {

/// On 120 keys in groups of twelve.
class random_edits {
public:
    random_edits(std::uint64_t seed, const tracker_options& options)
        : random_(seed), options_(options) {}

    void make(tracker<int>& t, int count) {
        for (int i = 0; i < count; ++i) {
            const unsigned kind = random_.below(100U);
            if (kind < 3 && !nodes_.empty()) {
                const int v = *std::next(nodes_.begin(), below(std::ssize(nodes_)));
                t.remove_node(v);
                nodes_.erase(v);
                std::erase_if(edges_, [v](const auto& e) {
                    return e.first.first == v || e.first.second == v;
                });
            } else if (kind < 25 && !edges_.empty()) {
                const auto at = std::next(edges_.begin(), below(std::ssize(edges_)));
                t.remove_edge(at->first.first, at->first.second);
                edges_.erase(at);
            } else {
                add(t, kind > 90);
            }
        }
    }

    [[nodiscard]] bool are_those_of(const tracker_snapshot<int>& now) const {
        std::map<std::pair<int, int>, double> edges;
        detail::for_each_edge(now.graph, [&](node_id v, node_id u, double w) {
            edges[ends(now.keys[v], now.keys[u])] = w;
        });
        return edges == edges_ && std::set(now.keys.begin(), now.keys.end()) == nodes_;
    }

private:
    int below(std::ptrdiff_t bound) {
        return static_cast<int>(random_.below(static_cast<std::size_t>(bound)));
    }

    [[nodiscard]] std::pair<int, int> ends(int v, int u) const {
        return options_.use_direction || v < u ? std::pair(v, u) : std::pair(u, v);
    }

    void add(tracker<int>& t, bool far) {
        const int v = below(120);
        int u = far ? below(120) : (v / 12 * 12) + below(12);
        u ^= static_cast<int>(options_.bipartite && u % 2 == v % 2);
        const double weight =
            (options_.signed_weights && random_.below(far ? 2U : 8U) == 0 ? -0.1 : 0.1) *
            (1 + below(9));
        t.add_edge(v, u, weight);
        nodes_.insert({v, u});
        edges_[ends(v, u)] += weight;
        std::erase_if(edges_, [](const auto& e) { return e.second == 0; });
    }

    detail::random_source random_;
    tracker_options options_;
    std::set<int> nodes_;
    std::map<std::pair<int, int>, double> edges_;
};

template <class Key>
std::string saved_bytes(const tracker<Key>& t) {
    std::ostringstream out;
    t.save(out);
    return out.str();
}

/// Edits and commits a saved tracker, unless it is refused with an io_error.
inline bool use_if_it_opens(const std::string& bytes) {
    std::optional<tracker<std::string>> t;
    try {
        t = tracker<std::string>::load(input::from_text(bytes), 1);
    } catch (const io_error&) {
        return false;
    }
    t->commit();
    const std::vector<std::string> keys = t->snapshot().keys;
    for (std::size_t i = 0; i < std::min<std::size_t>(keys.size(), 6); ++i) {
        i % 2 == 0 ? t->add_edge(keys[i], keys[i] + "'s friend") : t->remove_node(keys[i]);
        t->commit();
    }
    return t->snapshot().keys.size() == t->node_count();
}

} // namespace kith::test
