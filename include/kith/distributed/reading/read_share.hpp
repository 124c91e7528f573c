// Reads edge lists as one graph that is distributed over ranks. Each rank reads an equal number of
// their bytes, and the graph is the one that read_graph would make of the files joined end to end.
#pragma once

#include <kith/distributed/ranks/deal_edges.hpp>
#include <kith/distributed/reading/node_numbers.hpp>

#include <set>
#include <string>
#include <utility>
#include <vector>

namespace kith::detail {

struct shared_network {
    graph_share graph; // the undirected form
    network outline;   // on rank 0: the names and notes, and a graph with the nodes but no edges
    arc_index edges;
    arc_index self_loops;
};

class share_reader {
public:
    /// Throws io_error on all ranks together, as read does.
    share_reader(rank_team& ranks, const std::vector<std::string>& paths,
                 const read_options& options)
        : ranks_(&ranks), options_(&options) {
        ranks.agree<io_error>([&] {
            files_.reserve(paths.size());
            for (const std::string& path : paths) {
                const bool continues = first_ != nullptr && first_->has_shape();
                const edge_file& file =
                    files_.emplace_back(path, options, continues ? first_ : nullptr);
                first_ = continues ? first_ : &file;
                bytes_ += file.size();
                if (&path != &paths.back() && !file.ends_with_line_break()) {
                    throw io_error(path + ": the last line has no line break, so it may have been "
                                          "cut in two; 'split -n l/N' cuts between lines");
                }
            }
        });
        if (ranks.any(ranks.most(bytes_) != bytes_)) {
            throw io_error(paths[0] + ": the file is changing while the ranks open it");
        }
    }

    shared_network read() {
        return with_team(options_->threads, bytes_ / 4,
                         [&](thread_team& team) { return read(team); });
    }

private:
    shared_network read(thread_team& team) {
        read_stretches(team);
        std::uint64_t rows = 0;
        arc_index zero_weights = 0;
        assembly_options kind{.detect_both_directions = true};
        for (const edge_stretch& s : stretches_) {
            rows += s.rows;
            zero_weights += s.zero_weights;
            kind.weighted = kind.weighted || s.weighted;
        }
        rows = ranks_->sum(rows);
        kind.weighted = ranks_->any(kind.weighted);
        kind.directed = options_->direction ? options_->direction == direction::directed
                                            : first_->declared().directed;
        if (const auto cause = first_->declared().shortfall(rows)) {
            throw io_error(first_->path() + ": " + *cause);
        }
        buffer<std::int64_t> names = number_nodes(*ranks_, stretches_, team);
        const auto n = static_cast<node_id>(names.size());
        if (ranks_->rank() != 0) {
            names = {};
        }
        std::vector<edge_batch> batches;
        for (edge_stretch& s : stretches_) {
            std::ranges::move(s.batches, std::back_inserter(batches));
        }
        dealt_edges dealt = deal_edges(*ranks_, n, std::move(batches), kind, team);
        network outline = outline_of(names, kind);
        names = {};
        outline.merged = dealt.merged;
        outline.merged.zero_weights = ranks_->sum(zero_weights);
        const std::pair counts(dealt.edges, dealt.self_loops);
        if (kind.directed) {
            batches = arcs_in(std::exchange(dealt.rows, {}), dealt.starts[ranks_->rank()]);
            dealt = deal_edges(*ranks_, n, std::move(batches), {.weighted = kind.weighted}, team);
        }
        return {share_of(*ranks_, std::move(dealt)), std::move(outline), counts.first,
                counts.second};
    }

    /// A rank learns the number of its first line only when those before it have read theirs. So
    /// one that has something to say about a line reads its bytes again.
    void read_stretches(thread_team& team) {
        bool numbered_well = true;
        try {
            read_own_bytes(0, team);
            numbered_well = std::ranges::none_of(
                notes_, [](const std::string& note) { return contains(note, ": line "); });
        } catch (const io_error&) {
            numbered_well = false;
        }
        const auto ends =
            ranks_->each(std::array{last_file_, stretches_.empty() ? 0 : stretches_.back().lines});
        std::uint64_t lines_before = 0;
        for (unsigned r = 0; r < ranks_->rank(); ++r) {
            lines_before += ends[r][0] == first_file_ ? ends[r][1] : 0;
        }
        ranks_->agree<io_error>([&] {
            if (!numbered_well) {
                read_own_bytes(lines_before, team);
            }
        });
    }

    void read_own_bytes(std::uint64_t lines_before, thread_team& team) {
        stretches_.clear();
        notes_.clear();
        const std::uint64_t each = divide_up(bytes_, ranks_->size());
        const std::uint64_t own = each * ranks_->rank();
        for (std::uint64_t f = 0, start = 0; f < files_.size(); start += files_[f++].size()) {
            const auto within = [&](std::uint64_t place) {
                return std::clamp(place, start, start + files_[f].size()) - start;
            };
            if (within(own) != within(own + each)) {
                first_file_ = stretches_.empty() ? f : first_file_;
                last_file_ = f;
                stretches_.push_back(files_[f].read(within(own), within(own + each),
                                                    std::exchange(lines_before, 0), team));
                add_notes(notes_, files_[f], stretches_.back().notes);
            }
        }
    }

    static void add_notes(note_list& all, const edge_file& file, const note_list& notes) {
        for (const phrase& note : notes.phrases()) {
            all.add(file.path(), ": ", note);
        }
    }

    [[nodiscard]] network outline_of(std::span<const std::int64_t> names,
                                     const assembly_options& kind) const {
        network net{.graph = without_edges(names.size(), kind.directed, kind.weighted),
                    .names = {},
                    .attributes = {},
                    .format = graph_format::edge_list,
                    .merged = {},
                    .notes = {},
                    .shape = first_->shape()};
        for (const std::int64_t name : names) {
            net.names.push_back(std::to_string(name));
        }
        const edge_columns columns(*net.shape, *options_, first_->declared());
        const bool attributes =
            std::ranges::any_of(stretches_, [](const edge_stretch& s) { return s.attributes.any; });
        text_reader whole(input::from_text("", first_->path()));
        attributes_seen{ranks_->any(attributes), kind.weighted}.check(whole, columns, *options_);
        net.notes = whole.take_notes();
        note_list notes;
        for (const edge_file& file : files_) {
            add_notes(notes, file, file.notes());
        }
        add_notes(notes, *first_, std::exchange(net.notes, {}));

        // Of notes that differ only in their numbers, the first stands for all.
        const buffer<char> told =
            ranks_->gather(joined(notes_.phrases(), &phrase::packed, "\n") + '\n').items;
        for (std::string_view rest(told.data(), told.size()); !rest.empty();) {
            notes.add(phrase::unpacked(take_until(rest, '\n')));
        }
        std::set<std::string> said{""};
        for (const phrase& note : notes.phrases()) {
            std::string words = note.text();
            std::erase_if(words, is_digit);
            if (said.insert(words).second) {
                net.notes.add(note);
            }
        }
        return net;
    }

    rank_team* ranks_;
    const read_options* options_;
    std::vector<edge_file> files_;
    const edge_file* first_ = nullptr; // that has rows, and so gives all their shape
    std::uint64_t bytes_ = 0;
    std::vector<edge_stretch> stretches_;
    note_list notes_;
    std::uint64_t first_file_ = 0;
    std::uint64_t last_file_ = 0;
};

} // namespace kith::detail
