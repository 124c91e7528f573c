// The networks that methods are scored on.
#pragma once

#include <kith/community/cover.hpp>
#include <kith/generate/lfr.hpp>
#include <kith/io/named_communities.hpp>
#include <kith/io/read_graph.hpp>

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

namespace papers {

struct known_network {
    kith::csr_graph graph;
    kith::cover truth;
};

inline kith::network read_bundled(std::string_view name, const kith::read_options& options = {}) {
    return kith::read_graph(std::filesystem::path(KITH_PAPERS_DATA) / (std::string(name) + ".gml"),
                            options);
}

inline known_network bundled(std::string_view name) {
    kith::network net = read_bundled(name);
    kith::cover truth(kith::attribute_partition(net, "value"));
    return {std::move(net.graph), std::move(truth)};
}

inline known_network synthetic_lfr(const kith::lfr_options& options) {
    kith::lfr_result made = kith::generate_lfr(options);
    return {std::move(made.graph), std::move(made.truth)};
}

} // namespace papers
