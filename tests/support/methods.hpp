// Runs the rows of the table of methods, for the tests that all must pass.
#pragma once

#include "support/graphs.hpp"

#include <kith/methods.hpp>

#include <optional>
#include <string>
#include <vector>

namespace kith::test {

/// A method gets those of these that it takes.
struct trial {
    std::optional<community_id> k{};
    bool search = true; // whether it may try as many settings and starts as it likes
    std::optional<std::uint64_t> max_iterations{};
    std::uint64_t seed = 0;
    unsigned threads = 0;
    kith::stop_token stop{};
    progress_callback progress{};
    bool edges_percolate = false; // for graphs without triangles
};

/// Each node has its own tag and those of its first neighbours.
template <class G>
tag_sets tags_by_neighbours(const G& g) {
    std::vector<std::vector<std::string>> tags(node_count(g));
    for (node_id v = 0; v < tags.size(); ++v) {
        tags[v].push_back(std::to_string(v));
        for_each_arc(g, v, [&](node_id u, double) {
            if (tags[v].size() <= 8) {
                tags[v].push_back(std::to_string(u));
            }
        });
    }
    return tag_sets(tags);
}

inline bool needs_tags(const method_info& m) {
    return m.option("tags") != nullptr && m.option("tags")->required;
}

inline method_settings settings_for(const method_info& m, const tag_sets& tags, const trial& t) {
    method_settings settings{{}, t.seed, t.threads, t.stop, t.progress};
    const auto offer = [&](const char* name, const option_value& value) {
        if (m.option(name) != nullptr) {
            settings.options.emplace(name, value);
        }
    };

    if (needs_tags(m)) {
        offer("tags", &tags);
    }
    if (t.edges_percolate) {
        offer("clique_size", 2);
    }
    if (t.max_iterations) {
        offer("max_iterations", *t.max_iterations);
    }
    if (t.k) {
        offer("k", *t.k);
    }
    if (!t.search && !needs_tags(m)) {
        offer("alpha", 1);
        offer("max_memberships", 3);
        offer("restarts", 2);
    }
#ifndef __OPTIMIZE__
    offer("restarts", 2);
#endif
    return settings;
}

template <class G>
detection run(const method_info& m, const G& g, const trial& t = {}) {
    const tag_sets tags = needs_tags(m) ? tags_by_neighbours(g) : tag_sets();
    return detect(g, m.name, settings_for(m, tags, t));
}

inline std::uint32_t fingerprint(const cover& c) {
    std::uint64_t print = 0;
    for (const membership& m : c.memberships()) {
        print = detail::scramble(print + (std::uint64_t{m.node} << 32U) + m.community);
    }
    return static_cast<std::uint32_t>(print);
}

} // namespace kith::test
