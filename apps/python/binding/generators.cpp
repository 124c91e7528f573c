// Each generator returns its graph, the planted communities, and any tags.
#include "binding.hpp"

#include <kith/generate/block_model.hpp>
#include <kith/generate/lfr.hpp>
#include <kith/generate/tagged.hpp>

namespace kith::python {

namespace {

template <class Made>
nb::tuple planted(Made made) {
    nb::object tags = nb::none();
    if constexpr (requires { made.tags; }) {
        tags = tag_lists(made.tags);
    }
    return nb::make_tuple(held_graph(std::move(made.graph)), held_cover{std::move(made.truth)},
                          tags);
}

nb::tuple lfr(node_id nodes, double degree, node_id max_degree, double mu, node_id min_size,
              node_id max_size, double degree_exponent, double size_exponent,
              node_id overlapping_nodes, node_id memberships, std::uint64_t seed,
              unsigned threads) {
    return planted(released([&] {
        return generate_lfr({nodes, degree, max_degree, mu, min_size, max_size, degree_exponent,
                             size_exponent, overlapping_nodes, memberships, seed, threads});
    }));
}

nb::tuple preset(std::string_view structure, node_id nodes, community_id blocks, double degree,
                 std::optional<double> mixing, bool directed) {
    const block_model model = released([&] {
        return block_preset(
            {chosen<block_structure>("structure", structure,
                                     {"assortative", "bipartite", "core-periphery", "cycle"}),
             nodes, blocks, degree, mixing,
             directed ? direction::directed : direction::undirected});
    });
    return nb::make_tuple(model.sizes, model.probabilities);
}

nb::tuple blocks(std::vector<node_id> sizes, std::vector<std::vector<double>> probabilities,
                 bool directed, std::uint64_t seed, unsigned threads) {
    const block_model model{std::move(sizes), std::move(probabilities),
                            directed ? direction::directed : direction::undirected};
    return planted(released([&] { return generate_blocks(model, seed, threads); }));
}

nb::tuple tagged(node_id users, community_id groups, double overlap, double follows, double mixing,
                 tag_id group_tags, double popularity, tag_id noise_tags, double noise,
                 std::uint64_t seed, unsigned threads) {
    return planted(released([&] {
        return generate_tagged({users, groups, overlap, follows, mixing, group_tags, popularity,
                                noise_tags, noise, seed, threads});
    }));
}

} // namespace

void bind_generators(nb::module_& m) {
    m.def("generate_lfr", lfr);
    m.def("block_preset", preset);
    m.def("generate_blocks", blocks);
    m.def("generate_tagged", tagged);
}

} // namespace kith::python
