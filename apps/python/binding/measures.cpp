// Covers, and the measures of them. A measure of partitions takes each node's strongest community.
#include "binding.hpp"

#include <kith/metrics/adjusted_rand.hpp>
#include <kith/metrics/ami.hpp>
#include <kith/metrics/codelength.hpp>
#include <kith/metrics/description_length.hpp>
#include <kith/metrics/f1.hpp>
#include <kith/metrics/f_same.hpp>
#include <kith/metrics/jaccard.hpp>
#include <kith/metrics/misplaced.hpp>
#include <kith/metrics/omega.hpp>
#include <kith/metrics/overlapping_nmi.hpp>
#include <kith/metrics/profile.hpp>
#include <kith/metrics/tag_quality.hpp>

#include <nanobind/stl/tuple.h>

namespace kith::python {

namespace {

held_cover make_cover(std::size_t n, const array<std::uint32_t>& nodes,
                      const array<std::uint32_t>& communities, const array<double>& strengths) {
    if (communities.size() != nodes.size() || strengths.size() != nodes.size()) {
        throw argument_error("the nodes, communities and strengths differ in length");
    }
    std::vector<membership> all(nodes.size());
    for (std::size_t i = 0; i < all.size(); ++i) {
        all[i] = {nodes(i), communities(i), strengths(i)};
    }
    held_cover held;
    held.communities = cover(n, std::move(all), &held.given);
    return held;
}

/// Each node's strongest community, or -1.
nb::object strongest_of(const held_cover& held) {
    return new_array<std::int64_t>(held.communities.node_count(), [&](std::size_t v) {
        const community_id home = detail::strongest_of(held.communities[v]);
        return home == none ? -1 : std::int64_t{home};
    });
}

/// The nodes, communities and strengths, or None where the strongest communities say it all.
nb::object overlaps_of(const held_cover& held) {
    const auto all = held.communities.memberships();
    if (held.communities.overlapping_count() == 0 &&
        std::ranges::all_of(all, [](const membership& m) { return m.strength == 1; })) {
        return nb::none();
    }
    return nb::make_tuple(
        new_array<std::int64_t>(all.size(), [&](std::size_t i) { return all[i].node; }),
        new_array<std::int64_t>(all.size(), [&](std::size_t i) { return all[i].community; }),
        new_array<double>(all.size(), [&](std::size_t i) { return all[i].strength; }));
}

double codelength_of(const held_graph& g, const held_cover& held, bool use_direction,
                     unsigned threads) {
    return codelength(g.view(), held.communities.strongest(), {use_direction, threads});
}

auto length_of(const held_graph& g, const held_cover& held, unsigned threads) {
    const auto found = description_length(g.view(), held.communities.strongest(), threads);
    return std::tuple(found.length, found.evidence);
}

auto profiles_of(const held_graph& g, const held_cover& held, std::size_t leaders,
                 unsigned threads) {
    std::vector<std::tuple<node_id, arc_index, double, std::vector<node_id>>> rows;
    for (const community_profile& p : profile(g.view(), held.communities, leaders, threads)) {
        rows.emplace_back(p.size, p.inner_edges, p.conductance, p.best_connected);
    }
    return rows;
}

auto tag_quality_of(const held_graph& g, const tag_sets& tags, const held_cover& held,
                    std::uint64_t seed, unsigned threads) {
    const auto q =
        tag_quality(g.view(), tags, held.communities, {.seed = seed, .threads = threads});
    return std::tuple(q.cohesion, q.coupling, q.utility, q.quality);
}

void bind_comparisons(nb::module_& m) {
    const nb::call_guard<without_gil> unlocked;
    const auto of_partitions = [&](const char* name, auto* measure) {
        const auto call = [measure](const held_cover& a, const held_cover& b) {
            return measure(a.communities.strongest(), b.communities.strongest());
        };
        m.def(name, call, unlocked);
    };
    const auto with_mean = [&](const char* name, auto* measure) {
        const auto call = [measure](const held_cover& a, const held_cover& b,
                                    std::string_view mean) {
            return measure(
                a.communities.strongest(), b.communities.strongest(),
                chosen<nmi_mean>("mean", mean, {"arithmetic", "geometric", "min", "max"}));
        };
        m.def(name, call, unlocked);
    };
    const auto of_covers = [&](const char* name, auto* measure) {
        const auto call = [measure](const held_cover& a, const held_cover& b) {
            return measure(a.communities, b.communities);
        };
        m.def(name, call, unlocked);
    };
    const auto with_form = [](const held_cover& a, const held_cover& b, std::string_view form) {
        return overlapping_nmi(
            a.communities, b.communities,
            chosen<overlapping_nmi_form>("form", form, {"mcdaid", "lancichinetti"}));
    };
    of_partitions("jaccard", jaccard);
    of_partitions("f_same", f_same);
    of_partitions("adjusted_rand", adjusted_rand);
    of_partitions("misplaced", misplaced);
    with_mean("nmi", nmi);
    with_mean("ami", ami);
    of_covers("f1", f1);
    of_covers("omega", omega);
    m.def("overlapping_nmi", with_form, unlocked);
}

} // namespace

void bind_measures(nb::module_& m) {
    const nb::call_guard<without_gil> unlocked;
    nb::class_<held_cover>(m, "Cover")
        .def_ro("given", &held_cover::given)
        .def("strongest", strongest_of)
        .def("overlaps", overlaps_of)
        .def("__len__", [](const held_cover& c) { return c.communities.community_count(); });
    m.def("cover", make_cover, unlocked);
    m.def("codelength", codelength_of, unlocked);
    m.def("description_length", length_of, unlocked);
    m.def("profile", profiles_of, unlocked);
    m.def("tag_quality", tag_quality_of);
    bind_comparisons(m);
}

} // namespace kith::python
