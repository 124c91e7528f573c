// kith draw
#include "inputs.hpp"
#include "output.hpp"
#include "picture.hpp"
#include "system.hpp"

#include <kith/io/read_graph.hpp>
#include <kith/io/stored/new_files.hpp>

#include <array>
#include <cstdio>

namespace kith::cli {

namespace {

void render(const std::string& dot, const std::string& format, std::ostream& out) {
    detail::new_file source = detail::scratch_file();
    const detail::new_file image = detail::scratch_file();
    source.write(dot);
    source.seek(0);
    std::array<std::string, 3> words{"dot", "-Kneato", "-T" + format};
    const std::optional<bool> succeeded = os::run(words, source.stream(), image.stream());
    if (!succeeded) {
        throw io_error(detail::message(
            "SVG and PNG need Graphviz, whose dot program was not found. Install it (",
            os::graphviz_advice(), "), or write the drawing as DOT with -o FILE.dot"));
    }
    if (!*succeeded || std::fseek(image.stream(), 0, SEEK_SET) != 0) {
        throw io_error(
            "Graphviz failed to lay out the drawing; -o FILE.dot writes what it was given");
    }
    std::array<char, 4096> piece{};
    for (std::size_t size = piece.size(); size == piece.size();) {
        size = std::fread(piece.data(), 1, piece.size(), image.stream());
        out.write(piece.data(), static_cast<std::streamsize>(size));
    }
}

} // namespace

void run_draw(const draw_request& request) {
    const std::string format = request.output == "-" ? "dot" : detail::extension_of(request.output);
    if (!detail::is_one_of(format, {"svg", "png", "pdf", "dot", "gv"})) {
        throw usage_error("the name after -o must end in .svg, .png, .pdf or .dot");
    }
    refuse_to_overwrite(request.output,
                        {request.graph.path, request.graph.node_table, request.communities.path});
    output_file out(request.output);
    inputs in(request.graph);
    const matched_communities given = in.communities(request.communities);
    const bool whole = in.graph().node_count() <= request.max_nodes;
    if (!whole) {
        note(detail::message(
            "with more than ", request.max_nodes,
            " nodes, the graph of the communities is drawn; --max-nodes changes that"));
    }
    const std::string dot = whole ? picture_of_nodes(in.net(), in.labels(), given)
                                  : picture_of_communities(in.graph(), given);
    if (format == "dot" || format == "gv") {
        out.stream() << dot;
    } else {
        render(dot, format, out.stream());
        // From U+3000 on, where the scripts of East Asia begin.
        if (format != "svg" && std::ranges::any_of(dot, [](char c) {
                return static_cast<unsigned char>(c) >= 0xe3;
            })) {
            note("if names show as boxes, install a font that has them (on Debian: "
                 "fonts-noto-cjk), or write .svg");
        }
    }
    output_file::commit({&out});
}

} // namespace kith::cli
