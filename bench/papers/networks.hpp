// The networks that methods are scored on.
#pragma once

#include <kith/community/cover.hpp>
#include <kith/detail/random.hpp>
#include <kith/generate/lfr.hpp>
#include <kith/graph/induced.hpp>
#include <kith/io/named_communities.hpp>
#include <kith/io/read_graph.hpp>

#include <algorithm>
#include <filesystem>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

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

/// The known groups, and for the dolphins also those with SN89, who links to both, in the other.
inline std::vector<std::pair<std::string_view, kith::partition>> truths_of(std::string_view name) {
    const kith::network net = read_bundled(name);
    const kith::partition truth = kith::attribute_partition(net, "value");
    std::vector<std::pair<std::string_view, kith::partition>> truths{{"bundled", truth}};
    for (kith::node_id v = 0; v < truth.node_count(); ++v) {
        if (net.names[v] == "SN89") {
            std::vector<kith::community_id> labels(truth.labels().begin(), truth.labels().end());
            labels[v] = 1 - labels[v];
            truths.emplace_back("moved", kith::partition(labels));
        }
    }
    return truths;
}

/// The network with its nodes in 40 orders: as in its file, reversed, and then random ones.
inline std::vector<known_network> in_many_orders(const known_network& net) {
    constexpr std::size_t orders = 40;
    std::vector<kith::node_id> order(net.graph.node_count());
    std::iota(order.begin(), order.end(), 0U);
    kith::detail::random_source random(0);
    std::vector<known_network> all;
    while (all.size() < orders) {
        all.push_back({kith::induced(net.graph, order), net.truth.restricted_to(order)});
        all.size() == 1 ? std::reverse(order.begin(), order.end()) : random.shuffle(order);
    }
    return all;
}

/// A network that is not bundled, if a file of that name lies anywhere in the user's folder.
inline std::optional<kith::csr_graph> from_folder(const std::filesystem::path& folder,
                                                  std::string_view file,
                                                  const kith::read_options& options = {}) {
    if (!folder.empty()) {
        for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
            if (entry.path().filename() == file) {
                return kith::read_graph(entry.path(), options).graph;
            }
        }
    }
    return std::nullopt;
}

inline known_network synthetic_lfr(const kith::lfr_options& options) {
    kith::lfr_result made = kith::generate_lfr(options);
    return {std::move(made.graph), std::move(made.truth)};
}

} // namespace papers
