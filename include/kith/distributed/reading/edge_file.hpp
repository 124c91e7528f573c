// A plain edge list, of which any stretch of lines can be read without those before it.
#pragma once

#include <kith/distributed/reading/same_file.hpp>
#include <kith/io/formats/edge_list.hpp>
#include <kith/io/read_graph.hpp>
#include <kith/io/shape/table_form.hpp>

#include <filesystem>
#include <fstream>
#include <limits>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace kith::detail {

/// The edges of a stretch of lines, between nodes that are numbered by their place in `names`.
struct edge_stretch {
    buffer<std::int64_t> names; // rising
    std::vector<edge_batch> batches;
    note_list notes;
    std::uint64_t lines = 0;
    std::uint64_t rows = 0;
    arc_index zero_weights = 0;
    bool weighted = false;
    attributes_seen attributes;
};

class edge_file {
public:
    /// Reads the first lines, for the file's shape. One that continues `first` has the shape of
    /// that, and may repeat its header. Throws io_error for a file of another kind.
    edge_file(const std::string& path, const read_options& options, const edge_file* first)
        : path_(path), options_(&options) {
        if (is_stream(path)) {
            refuse("a stream", "save it to a file");
        }
        input in(path);
        if (in.peek(2) == "\x1f\x8b") {
            refuse("gzipped", "unpack it with gunzip");
        }
        if (contains(in.peek(4096), {"\0", 1})) {
            refuse("binary, or UTF-16", "save it as UTF-8 text");
        }
        text_reader text(std::move(in));
        heading_lines_ = first == nullptr ? learn_shape(text) : take_shape(text, *first);
        notes_ = text.take_notes();
        size_ = std::filesystem::file_size(path);
        body_ = after_lines(0, heading_lines_);
    }

    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] const declarations& declared() const { return declared_; }
    [[nodiscard]] const table_shape& shape() const { return shape_; }
    [[nodiscard]] const note_list& notes() const { return notes_; }

    [[nodiscard]] bool has_shape() const { return !sample_.rows.empty(); }
    [[nodiscard]] bool ends_with_line_break() const {
        return size() == 0 ||
               contains("\r\n", std::string(1, static_cast<char>(open_at(size_ - 1)->get())));
    }

    /// The bytes below the header.
    [[nodiscard]] std::uint64_t size() const { return size_ - body_; }

    /// Reads the lines that start within these of those bytes. Messages take `lines_before` of the
    /// body's lines to come first.
    edge_stretch read(std::uint64_t begin, std::uint64_t end, std::uint64_t lines_before,
                      thread_team& team) const {
        text_reader text(bytes(line_start(begin), line_start(end)));
        text.point_at(std::numeric_limits<std::uint64_t>::max()); // so that no header is sought
        table_reader table(text, sample_, shape_, options_->table);
        text.point_at(heading_lines_ + lines_before);
        edge_list_reader reader(table, declared_, *options_, true);
        const node_names names = reader.read_part(team);
        return {tabulate(team, names.size(), [&](node_id v) { return *integer_named(names[v]); }),
                reader.edges().take(),
                text.take_notes(),
                text.line() - heading_lines_ - lines_before,
                reader.rows(),
                reader.edges().zero_weights(),
                reader.edges().is_weighted(),
                reader.attributes()};
    }

private:
    /// This and take_shape return the number of lines above the first edge.
    std::uint64_t learn_shape(text_reader& text) {
        const read_options& options = *options_;
        graph_format format = tell_format(text, options);
        sample_ = sample_table(text, options.table.delimiter, options.table.comments);
        if (format == graph_format::automatic) {
            const table_form form =
                form_of(text, sample_, matrix_frame(sample_, options.table.header), options);
            format = form == table_form::edge_list ? graph_format::edge_list
                     : form == table_form::metis   ? graph_format::metis
                                                   : graph_format::matrix;
        }
        if (format != graph_format::edge_list) {
            refuse(message("in the format '", to_string(format), '\''),
                   "write one edge a line; docs/mpi.md has ways. If it is so already, pass "
                   "`format=edges`");
        }
        check_options_apply(text, format, options);
        declared_ = declarations(sample_.comments);
        shape_ = guess_edge_shape(text, sample_, options);
        if (declared_.bipartite || shape_.find(column_role::direction) || shape_.lone_nodes) {
            refuse(
                "two-mode, or has a direction for each row, or rows without an edge",
                "keep only the two nodes and the weight, with a number of its own for each node");
        }
        const std::size_t heading = sample_.rows.size() - sample_.body(shape_).size();
        return heading == 0 ? text.line() : sample_.rows[heading - 1].line;
    }

    std::uint64_t take_shape(text_reader& text, const edge_file& first) {
        sample_ = first.sample_;
        declared_ = first.declared_;
        shape_ = first.shape_;
        const table_sample own = sample_table(text, sample_.delimiter, options_->table.comments);
        const std::size_t header = shape_.titles;
        const bool repeats = shape_.header && own.rows.size() > header &&
                             own.rows[header].fields == sample_.rows[header].fields;
        return repeats ? own.rows[header].line : text.line();
    }

    [[noreturn]] void refuse(std::string_view kind, const char* advice) const {
        throw io_error(phrase(
            path_, ": over MPI each rank reads its own part of a plain edge list, but this is ",
            kind, ": ", advice));
    }

    [[nodiscard]] std::shared_ptr<std::ifstream> open_at(std::uint64_t place) const {
        auto file = std::make_shared<std::ifstream>(path_, std::ios::binary);
        if (!file->seekg(static_cast<std::streamoff>(place))) {
            throw io_error(path_ + ": the file can no longer be read");
        }
        return file;
    }

    /// The place after the next `count` line ends.
    [[nodiscard]] std::uint64_t after_lines(std::uint64_t place, std::uint64_t count) const {
        for (const auto file = open_at(place); count != 0 && place < size_; ++place) {
            const int c = file->get();
            count -= static_cast<std::uint64_t>(c == '\n' || (c == '\r' && file->peek() != '\n'));
        }
        return place;
    }

    [[nodiscard]] std::uint64_t line_start(std::uint64_t within_body) const {
        return within_body == 0 ? body_ : after_lines(body_ + within_body - 1, 1);
    }

    [[nodiscard]] input bytes(std::uint64_t begin, std::uint64_t end) const {
        return {path_, [this, file = open_at(begin), left = end - begin](char* to,
                                                                         std::size_t room) mutable {
                    const std::size_t wanted = std::min<std::uint64_t>(room, left);
                    if (!file->read(to, static_cast<std::streamsize>(wanted))) {
                        throw io_error(path_ + ": a read failed, or the file has shrunk");
                    }
                    left -= wanted;
                    return wanted;
                }};
    }

    std::string path_;
    const read_options* options_;
    table_sample sample_;
    declarations declared_{std::vector<std::string>()};
    table_shape shape_;
    note_list notes_;
    std::uint64_t heading_lines_ = 0;
    std::uint64_t size_ = 0;
    std::uint64_t body_ = 0;
};

} // namespace kith::detail
