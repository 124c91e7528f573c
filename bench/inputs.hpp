// The synthetic graphs that the benchmarks share. Each is generated once.
#pragma once

#include <kith/generate/block_model.hpp>
#include <kith/generate/lfr.hpp>
#include <kith/generate/tagged.hpp>

#include <cstdlib>
#include <map>
#include <string>

namespace kith::bench {

/// 100,000, or the environment's KITH_BENCH_NODES.
inline node_id usual_nodes() {
    const char* asked = std::getenv("KITH_BENCH_NODES");
    return asked == nullptr ? 100'000 : static_cast<node_id>(std::stoul(asked));
}

/// The same graph as compare.py's.
inline const lfr_result& lfr(node_id nodes = usual_nodes()) {
    static std::map<node_id, lfr_result> made;
    if (!made.contains(nodes)) {
        made[nodes] = generate_lfr({.nodes = nodes,
                                    .degree = nodes < 5000 ? 10.0 : 20.0,
                                    .max_degree = std::min(200U, nodes / 10),
                                    .max_size = std::min(1000U, nodes / 5)});
    }
    return made[nodes];
}

inline const blocks_result& blocks() {
    static const blocks_result made =
        generate_blocks(block_preset({.nodes = 20'000, .blocks = 8, .mixing = 0.3}));
    return made;
}

/// About the largest size in Tag Cut's paper: 1,265 users, 4,493 tags and 11,695 follows.
inline const tagged_result& tagged() {
    static const tagged_result made =
        generate_tagged({.users = 1265, .follows = 9.25, .noise_tags = 200'000, .noise = 6.7});
    return made;
}

} // namespace kith::bench
