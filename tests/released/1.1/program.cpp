// A program as a user of release 1.1 could have written it, with what that release added to 1.0. It
// must always build and pass.
#include <kith/community/succession.hpp>
#include <kith/detect/find_communities.hpp>
#include <kith/detect/leiden.hpp>
#include <kith/detect/slpa.hpp>
#include <kith/detect/update.hpp>
#include <kith/graph/builder.hpp>
#include <kith/graph/changes.hpp>
#include <kith/graph/sides.hpp>
#include <kith/graph/signs.hpp>
#include <kith/io/read_graph.hpp>
#include <kith/io/table_shape.hpp>
#include <kith/io/two_mode_matrix.hpp>
#include <kith/methods.hpp>
#include <kith/methods/description.hpp>
#include <kith/methods/detection.hpp>
#include <kith/metrics/ami.hpp>
#include <kith/metrics/description_length.hpp>
#include <kith/metrics/quality.hpp>

#include <cmath>
#include <iostream>
#include <stop_token>

namespace release_1_1 {

using namespace kith;

void require(bool holds, const char* what) {
    if (!holds) {
        throw std::logic_error(what);
    }
}

/// Cliques of eight in a row.
csr_graph row_of_cliques(node_id count) {
    graph_builder builder(std::size_t{8} * count);
    for (node_id v = 1; v < 8 * count; ++v) {
        for (node_id u = v % 8 == 0 ? v - 1 : v / 8 * 8; u < v; ++u) {
            builder.add_edge(u, v);
        }
    }
    return builder.build();
}

// Options are given by position, which pins the order of their members.
void find(const csr_graph& g, const partition& halves) {
    const std::stop_source source;
    const std::stop_token stop = source.get_token();
    const find_communities_result found = find_communities(g, {1, 2, stop, {}});
    const tried_scale& scale = found.scales[found.chosen];
    require(found.partition == halves && found.significant && found.evidence > 0, "auto");
    require(scale.partition == halves && scale.persistence >= 0 &&
                scale.description_length == found.description_length,
            "scales");

    const slpa_result spoken = slpa(g, {0.3, flood_guard::off, 50, 1, 2, stop, {}});
    require(spoken.cover.strongest() == halves && !spoken.guarded, "slpa");

    const std::vector<std::uint32_t> start(halves.labels().begin(), halves.labels().end());
    const leiden_result dense = leiden(
        g, {0.5, 2, 10, 1, 2, stop, {}, start, {0}, objective::cpm, false, false, false, 8, 2, 2});
    require(dense.partition == halves && dense.labels == std::vector<std::uint32_t>{0, 1},
            "leiden");
    const double value = quality(g, halves, {objective::cpm, 0.5, false, false, false, 1});
    require(std::abs(dense.quality - value) < 1e-9, "quality");

    const description_length_result coded = description_length(g, halves, 1);
    require(std::abs(coded.length - found.description_length) < 1e-6 && coded.evidence > 0, "code");
    require(ami(halves, dense.partition, nmi_mean::arithmetic) > 0.999, "ami");
}

void follow(const csr_graph& before, const partition& halves) {
    const csr_graph now = row_of_cliques(3);
    std::vector<std::uint32_t> previous(24, none);
    for (node_id v = 0; v < 16; ++v) {
        previous[v] = 5 + halves[v];
    }
    const update_result later = update(now, previous,
                                       {std::vector<node_id>{15, 16},
                                        {},
                                        1,
                                        objective::modularity,
                                        false,
                                        false,
                                        false,
                                        8,
                                        2,
                                        1,
                                        2,
                                        {},
                                        {}});
    require(later.moved == 0 && later.membership[0] == 5 && later.membership[23] == 7, "update");
    require(later.events == std::vector<community_event>{{event_kind::born, {}, {7}}}, "events");
    require(update(before, halves).partition == halves, "an update without a change");
}

void run_by_name(const csr_graph& g, const partition& halves) {
    const method_info& row = method_named("leiden");
    const option_info* resolution = row.option("resolution");
    require(methods().size() >= 16 && row.weights == weight_use::full && !row.overlapping &&
                resolution != nullptr && resolution->type == option_type::number,
            "the table of methods");
    const detection found = detect(g, "leiden", {{{"resolution", 0.9}}, 1, 2, {}, {}});
    require(found.partition == halves && found.cover.community_count() == 2 &&
                found.as<leiden_result>() != nullptr && found.as<lpa_result>() == nullptr,
            "detect");
}

void read_two_modes() {
    const network net = read_graph(input::from_text("user,item,weight\n1,1,2\n1,2,-1\n2,1,1\n"),
                                   {graph_format::automatic,
                                    {},
                                    direction::undirected,
                                    "user",
                                    "item",
                                    "weight",
                                    false,
                                    "",
                                    {',', true},
                                    1,
                                    true,
                                    true});
    require(net.graph.node_count() == 4 && net.sides.size() == 4 && net.graph.is_signed(), "sides");
    require(net.shape && net.shape->columns[2].role == column_role::weight, "the table's shape");
}

} // namespace release_1_1

int main() {
    try {
        const kith::csr_graph g = release_1_1::row_of_cliques(2);
        const kith::partition halves{0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1};
        release_1_1::find(g, halves);
        release_1_1::follow(g, halves);
        release_1_1::run_by_name(g, halves);
        release_1_1::read_two_modes();
    } catch (const std::exception& broken) {
        std::cerr << "no longer as in 1.1: " << broken.what() << '\n';
        return 1;
    }
}
