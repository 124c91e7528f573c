#include "methods.hpp"

#include <kith/kith.hpp>

#include <array>
#include <stdexcept>
#include <string>

namespace papers {

namespace {

template <class Result>
answer to_answer(const Result& found) {
    if constexpr (!requires { found.cover; }) {
        return {found.partition, kith::cover(found.partition)};
    } else if constexpr (!requires { found.partition; }) {
        return {found.cover.strongest(), found.cover};
    } else {
        return {found.partition, found.cover};
    }
}

template <auto Method>
answer run_seeded(const known_network& net, std::uint64_t seed) {
    return to_answer(Method(net.graph, {.seed = seed}));
}

template <auto Method>
answer run_unseeded(const known_network& net, std::uint64_t /*seed*/) {
    return to_answer(Method(net.graph, {}));
}

answer run_tag_cut(const known_network& net, std::uint64_t seed) {
    return to_answer(kith::tag_cut(net.graph, net.tags.value(), {.seed = seed}));
}

constexpr std::array methods{
    method{"lpa", run_seeded<kith::lpa<kith::csr_graph>>},
    method{"leiden", run_seeded<kith::leiden<kith::csr_graph>>},
    method{"lpa-classic", run_seeded<kith::lpa_classic<kith::csr_graph>>},
    method{"lpa-entropy", run_seeded<kith::lpa_entropy<kith::csr_graph>>},
    method{"stable-lpa", run_seeded<kith::stable_lpa<kith::csr_graph>>},
    method{"cdabslp", run_unseeded<kith::cdabslp<kith::csr_graph>>},
    method{"similarity", run_unseeded<kith::similarity<kith::csr_graph>>},
    method{"fast-greedy", run_unseeded<kith::fast_greedy<kith::csr_graph>>},
    method{"girvan-newman", run_unseeded<kith::girvan_newman<kith::csr_graph>>},
    method{"copra", run_seeded<kith::copra<kith::csr_graph>>},
    method{"ocdabslp", run_unseeded<kith::ocdabslp<kith::csr_graph>>},
    method{"fgsb", run_seeded<kith::fgsb<kith::csr_graph>>},
    method{"link-communities", run_seeded<kith::link_communities<kith::csr_graph>>},
    method{"tag-cut", run_tag_cut},
};

} // namespace

std::span<const method> all_methods() {
    return methods;
}

const method& method_named(std::string_view name) {
    for (const method& m : methods) {
        if (m.name == name) {
            return m;
        }
    }
    throw std::out_of_range("no method is named " + std::string(name));
}

} // namespace papers
