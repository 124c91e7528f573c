// kith convert
#include "inputs.hpp"
#include "output.hpp"

#include <kith/detail/usable_memory.hpp>
#include <kith/io/formats/network_writer.hpp>
#include <kith/io/graph_file.hpp>

#include <workflow/memory.hpp>

namespace kith::cli {

namespace {

/// The system's own is often small, or in memory.
std::filesystem::path folder_for_runs(const convert_request& request, const output_file& out) {
    if (!request.scratch.empty() || !out.is_on_disk()) {
        return detail::path_named(request.scratch);
    }
    return std::filesystem::absolute(detail::path_named(request.output)).parent_path();
}

} // namespace

void run_convert(convert_request request) {
    const std::string ending = request.output == "-" ? "tsv" : detail::extension_of(request.output);
    const std::string format = request.output_format.empty() ? ending : request.output_format;
    read_options& options = request.graph.options;
    if (format != "kith" && !detail::is_edge_list_ending(format) &&
        detail::writer_for(format) == nullptr) {
        throw usage_error(
            "convert writes .kith, .tsv, .csv, .edges, .graphml, .gml, .gexf and .dot, and " +
            request.output + " is none of those; --output-format overrides the name");
    }
    if (format != "kith" && !options.layer_column().empty()) {
        throw usage_error("only a .kith file can hold layers or slices");
    }
    refuse_to_overwrite(request.output, {request.graph.path, request.graph.node_table});
    output_file out(request.output);
    options.spill = spill_above(request.memory.value_or(detail::usable_memory() / 2),
                                folder_for_runs(request, out));
    options.progress = request.quiet ? progress_callback() : show_progress("convert");
    inputs in(request.graph);
    in.remark(workflow::notes_on_spilling(in.net(), options), request.graph.path);
    if (format == "kith") {
        save_graph(out.stream(), in.net(), options.progress);
    } else {
        in.remark(detail::write_network(out.stream(), in.net(), format));
    }
    output_file::commit({&out});
    clear_progress();
    if (!request.quiet) {
        say(detail::message("wrote ", counted(in.names().size(), "node"), " and ",
                            counted(in.listed().edge_count(), "edge"), " to ",
                            request.output == "-" ? "standard output" : request.output));
    }
}

} // namespace kith::cli
