#include "memory.hpp"

#include <kith/detail/usable_memory.hpp>
#include <kith/io/text/binary_formats.hpp>

#include <algorithm>
#include <cmath>

namespace kith::workflow {

namespace {

constexpr double negligible_bytes = 3e7; // not worth asking the system about

std::string in_units(double bytes) {
    return bytes < 1e9 ? message(std::lround(bytes / 1e6), " MB")
                       : message(detail::in_short(std::round(bytes / 1e8) / 10), " GB");
}

phrase too_much(std::string_view work, double needed, double usable) {
    return phrase(work, " will need about ", in_units(needed), " of memory, but only ",
                  in_units(usable), " is available, so it may be killed; ");
}

} // namespace

note_list notes_before_reading(const std::string& path, const read_options& options) {
    constexpr double bytes_a_row = 17;
    constexpr double bytes_a_packed_row = 6; // of a gzipped edge list, at most
    std::error_code unknown;
    const auto size =
        static_cast<double>(std::filesystem::file_size(detail::path_named(path), unknown));
    note_list notes;
    if (unknown || path == "-" || options.spill.open != nullptr || size < negligible_bytes) {
        return notes;
    }
    input in(detail::path_named(path));
    if (detail::is_graph_file(in)) {
        return notes;
    }
    const std::string_view head = in.peek(std::size_t{1} << 20U);
    const double rows = head.starts_with("\x1f\x8b")
                            ? size / bytes_a_packed_row
                            : size * static_cast<double>(std::ranges::count(head, '\n')) /
                                  static_cast<double>(head.size());
    if (const double usable = detail::usable_memory(); bytes_a_row * rows > usable) {
        notes.add(too_much("reading it", bytes_a_row * rows, usable),
                  "'kith convert' makes a .kith file of it within any limit, and that opens "
                  "without reading");
    }
    return notes;
}

note_list notes_on_spilling(const network& net, const read_options& options) {
    const auto [text, ends] = detail::name_table::arrays_of(net.names);
    const auto names = static_cast<double>(2 * (text.size() + ends.size_bytes()));
    const double layers = 16 * static_cast<double>(net.layers.stacked().targets().size());
    note_list notes;
    if (std::max(names, layers) >
        std::max(static_cast<double>(options.spill.memory), negligible_bytes)) {
        notes.add(names > layers ? "the nodes' names" : "layers",
                  " cannot be kept on the disk, and took at least ",
                  in_units(std::max(names, layers)), ", which is more than `memory`");
    }
    return notes;
}

note_list notes_on_memory(const graph_input& in, const request& asked) {
    const graph_view g = in.layers != nullptr ? in.layers->stacked() : in.graph;
    const auto arcs = static_cast<double>(g.entries);
    const double edges = g.directed ? arcs : arcs / 2;
    const double graph = (8.0 * g.nodes) + (arcs * (g.is_weighted() ? 12 : 4));
    const bool thinned = asked.has("min_weight") || asked.has("strongest");
    const double copies = (g.directed ? 2 * graph : 0) + (thinned ? graph : 0) +
                          (asked.has("reweight") ? 24 * edges : 0);
    const auto need_of = [&](const method_info& m) {
        return graph + copies + m.memory_for(g.nodes, edges);
    };
    const method_info& method = method_of(asked);
    note_list notes;
    const double usable =
        need_of(method) < negligible_bytes ? negligible_bytes : detail::usable_memory();
    if (need_of(method) <= usable) {
        return notes;
    }
    phrase advice("kith-mpi can spread lpa or leiden over several machines");
    if (asked.has("reweight") && need_of(method) - (24 * edges) <= usable) {
        advice = phrase("it should fit without `reweight`");
    } else {
        for (const char* name : {"lpa", "leiden"}) {
            if (const double need = need_of(method_named(name)); need <= usable) {
                advice = phrase(name, " should fit, in about ", in_units(need));
            }
        }
    }
    notes.add(too_much(method.name, need_of(method), usable), advice);
    return notes;
}

} // namespace kith::workflow
