// Sorts more edges than fit in memory. They wait on the disk until the nodes have their numbers.
// Then their arcs are dealt into runs, each of a range of rows that does fit, and the runs are
// assembled one after another. The rows go to the disk too, and the graph maps them.
#pragma once

#include <kith/graph/building/assembler.hpp>
#include <kith/graph/derived/signs.hpp>
#include <kith/io/building/edge_overflow.hpp>
#include <kith/io/network.hpp>
#include <kith/io/stored/mapped_file.hpp>
#include <kith/io/stored/new_files.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

class batch_file {
public:
    struct place {
        std::uint64_t start;
        std::size_t edges;
        bool weighted;
    };

    explicit batch_file(const std::string& folder) : file_(scratch_file(path_named(folder))) {}

    place append(const edge_batch& batch) {
        const place added{end_, batch.ends.size(), !batch.weights.empty()};
        replace_ends(added, batch);
        file_.write(bytes_of<double>(batch.weights));
        end_ += (batch.ends.size() * sizeof(endpoints)) + (batch.weights.size() * sizeof(double));
        return added;
    }

    void replace_ends(const place& at, const edge_batch& batch) {
        file_.seek(at.start);
        file_.write(bytes_of<endpoints>(batch.ends));
    }

    void load(const place& at, edge_batch& batch) {
        batch.ends.resize(at.edges);
        batch.weights.resize(at.weighted ? at.edges : 0);
        file_.seek(at.start);
        file_.read(batch.ends.data(), at.edges * sizeof(endpoints));
        file_.read(batch.weights.data(), batch.weights.size() * sizeof(double));
    }

private:
    new_file file_;
    std::uint64_t end_ = 0;
};

/// A graph's arrays, which are written a range of rows at a time.
class row_files {
public:
    explicit row_files(const std::string& folder) {
        for (int array = 0; array < 3; ++array) {
            files_.push_back(scratch_file(path_named(folder)));
        }
        files_[0].write(bytes_of(std::span<const arc_index>(&arcs_, 1)));
    }

    /// Row 0 is that of node `first`.
    void append(const csr_graph& rows, node_id first) {
        buffer<arc_index> ends(rows.node_count());
        for (node_id v = 0; v < rows.node_count(); ++v) {
            ends[v] = arcs_ + rows.offsets()[v + 1];
            loops_ +=
                static_cast<arc_index>(std::ranges::binary_search(rows.neighbours(v), first + v));
        }
        files_[0].write(bytes_of<arc_index>(ends));
        files_[1].write(bytes_of(rows.targets()));
        files_[2].write(bytes_of(all_weights(rows)));
        arcs_ += rows.targets().size();
        negative_ = negative_ || rows.is_signed();
    }

    csr_graph mapped(const assembly_options& how) && {
        const auto arrays = std::make_shared<const mapped_arrays>(files_);
        return csr_graph({.offsets = borrowed(values_in<arc_index>(arrays->offsets.bytes())),
                          .targets = borrowed(values_in<node_id>(arrays->targets.bytes())),
                          .weights = borrowed(values_in<double>(arrays->weights.bytes())),
                          .self_loops = loops_,
                          .weighted = how.weighted,
                          .directed = how.directed,
                          .has_negative = negative_},
                         arrays);
    }

private:
    struct mapped_arrays final : lender {
        explicit mapped_arrays(std::vector<new_file>& files)
            : offsets(std::move(files[0]).as_input()), targets(std::move(files[1]).as_input()),
              weights(std::move(files[2]).as_input()) {}

        void release_pages() const override {
            offsets.release_pages();
            targets.release_pages();
            weights.release_pages();
        }

        mapped_file offsets;
        mapped_file targets;
        mapped_file weights;
    };

    std::vector<new_file> files_;
    arc_index arcs_ = 0;
    arc_index loops_ = 0;
    bool negative_ = false;
};

KITH_DETAIL_IF_USED
class spilled_edges final : public edge_overflow {
public:
    explicit spilled_edges(const read_options& options)
        : options_(&options), listed_(std::make_unique<batch_file>(options.spill.folder)),
          dealt_(options.spill.folder) {}

    void take(std::vector<edge_batch> batches, direction kind) override {
        for (const edge_batch& batch : batches) {
            batches_.push_back({listed_->append(batch), kind});
        }
    }

    void declare_directed() override {
        for (listed_batch& batch : batches_) {
            batch.kind = direction::directed;
        }
    }

    void for_each_batch(thread_team& team, bool changes,
                        callback<edge_batch&, unsigned> visit) override {
        constexpr std::size_t most_at_once = 4;
        std::array<edge_batch, most_at_once> held;
        for (std::size_t first = 0; first < batches_.size(); first += most_at_once) {
            const std::size_t count = std::min(most_at_once, batches_.size() - first);
            report("numbering batch", first, batches_.size());
            for (std::size_t i = 0; i < count; ++i) {
                listed_->load(batches_[first + i].place, held[i]);
            }
            team.run(count, [&](std::size_t i, unsigned worker) { visit(held[i], worker); });
            for (std::size_t i = 0; changes && i < count; ++i) {
                listed_->replace_ends(batches_[first + i].place, held[i]);
            }
        }
    }

    csr_graph assemble(const node_names& names, const assembly_options& how, bool reverse_arcs,
                       thread_team& team, merge_report& merged) override {
        how_ = how;
        reverse_arcs_ = reverse_arcs;
        const auto [text, ends] = name_table::arrays_of(names);
        const std::uint64_t memory = options_->spill.memory;
        const std::uint64_t taken = text.size() + ends.size_bytes() + (memory / 8);
        const std::uint64_t room = std::max(memory - std::min(memory, taken), memory / 4);
        cut_ranges(names.size(), room);
        deal(room);
        listed_.reset();
        const bool both =
            how.weighted && how.detect_both_directions && !how.directed && is_two_sided(team);
        row_files out(options_->spill.folder);
        for (std::size_t r = 0; r < ranges_.size(); ++r) {
            report("sorting run", r, ranges_.size());
            out.append(rows_of(ranges_[r], both ? 0.5 : 1, team), ranges_[r].first);
        }
        csr_graph g = std::move(out).mapped(how);
        merged.repeats = (arcs_ - kept_arcs_ + (how.directed ? 0 : loops_ - kept_loops_)) /
                         (how.directed ? 1 : 2);
        merged.both_directions = both && kept_arcs_ > kept_loops_;
        return g;
    }

private:
    struct listed_batch {
        batch_file::place place;
        direction kind;
    };

    /// Arcs of one sign, from the rows of one range.
    struct run {
        edge_batch open;
        std::vector<batch_file::place> parts;
    };

    struct range {
        node_id first;
        node_id last;
        run friends{};
        run foes{};
    };

    void report(std::string_view stage, std::uint64_t done, std::uint64_t total) const {
        if (options_->stop.stop_requested()) {
            throw io_error("reading was cancelled");
        }
        if (options_->progress) {
            options_->progress({stage, done, total});
        }
    }

    /// Calls visit(from, to, weight, whether the edge is negative), as for_each_listed_arc does.
    template <class Visit>
    void for_each_arc(std::string_view stage, const Visit& visit) {
        std::vector<edge_batch> held(1);
        for (std::size_t b = 0; b < batches_.size(); ++b) {
            report(stage, b, batches_.size());
            listed_->load(batches_[b].place, held[0]);
            const edge_batch negative = take_negative(held);
            const bool one_way =
                how_.directed && (batches_[b].kind == direction::directed || !reverse_arcs_);
            for (const bool foe : {false, true}) {
                for_each_listed_arc(
                    foe ? negative : held[0], one_way,
                    [&](node_id from, node_id to, double weight) { visit(from, to, weight, foe); });
            }
        }
    }

    /// No range splits a block of rows, so a very full block may take more than the room.
    void cut_ranges(node_id n, std::uint64_t room) {
        constexpr std::uint64_t bytes_a_row = 32;
        const std::uint64_t bytes_an_arc = how_.weighted ? 40 : 17;
        shift_ = static_cast<unsigned>(std::bit_width(n >> 16U));
        buffer<arc_index> arcs(divide_up(n, std::size_t{1} << shift_), 0);
        for_each_arc("counting batch", [&](node_id from, node_id to, double, bool) {
            ++arcs[from >> shift_];
            loops_ += static_cast<arc_index>(from == to);
        });
        std::uint64_t used = 0;
        for (node_id block = 0; block < arcs.size(); ++block) {
            const std::uint64_t bytes = (arcs[block] * bytes_an_arc) + (bytes_a_row << shift_);
            if (ranges_.empty() || used + bytes > room) {
                ranges_.push_back({block << shift_, 0});
                used = 0;
            }
            used += bytes;
            arcs_ += arcs[block];
            ranges_.back().last = block + 1 == arcs.size() ? n : (block + 1) << shift_;
            range_of_block_.push_back(static_cast<node_id>(ranges_.size() - 1));
        }
    }

    void deal(std::uint64_t room) {
        const std::size_t part_size =
            std::clamp<std::size_t>(room / 64 / ranges_.size(), 256, huge_page / sizeof(endpoints));
        const auto close_part = [&](run& arcs) {
            arcs.parts.push_back(dealt_.append(arcs.open));
            arcs.open.ends.clear();
            arcs.open.weights.clear();
        };
        for_each_arc("dealing batch", [&](node_id from, node_id to, double weight, bool foe) {
            range& rows = ranges_[range_of_block_[from >> shift_]];
            run& arcs = foe ? rows.foes : rows.friends;
            arcs.open.ends.push_back({from - rows.first, to});
            if (how_.weighted) {
                arcs.open.weights.push_back(weight);
            }
            if (arcs.open.ends.size() == part_size) {
                close_part(arcs);
            }
        });
        for (range& rows : ranges_) {
            for (run* arcs : {&rows.friends, &rows.foes}) {
                if (!arcs->open.ends.empty()) {
                    close_part(*arcs);
                }
                arcs->open = {};
            }
        }
    }

    template <bool Weighted>
    assembler<Weighted> sorted(const range& rows, const run& arcs, thread_team& team) {
        std::vector<edge_batch> parts(arcs.parts.size());
        for (std::size_t i = 0; i < parts.size(); ++i) {
            dealt_.load(arcs.parts[i], parts[i]);
        }
        return {rows.last - rows.first,
                std::move(parts),
                {.directed = true, .weighted = Weighted, .first_row = rows.first},
                team};
    }

    /// Whether every edge came from both ends. If not, the first range nearly always shows it.
    bool is_two_sided(thread_team& team) {
        for (std::size_t r = 0; r < ranges_.size(); ++r) {
            report("comparing run", r, ranges_.size());
            if (sorted<true>(ranges_[r], ranges_[r].friends, team).is_one_sided() ||
                sorted<true>(ranges_[r], ranges_[r].foes, team).is_one_sided()) {
                return false;
            }
        }
        return true;
    }

    csr_graph rows_of(const range& rows, double scale, thread_team& team) {
        const auto lay_out = [&](const run& arcs) {
            csr_graph g = how_.weighted ? sorted<true>(rows, arcs, team).lay_out(scale)
                                        : sorted<false>(rows, arcs, team).lay_out(1);
            kept_arcs_ += g.targets().size();
            kept_loops_ += g.self_loop_count();
            return g;
        };
        return rows.foes.parts.empty()
                   ? lay_out(rows.friends)
                   : net_weights(lay_out(rows.friends), 1, lay_out(rows.foes), 1);
    }

    const read_options* options_;
    std::unique_ptr<batch_file> listed_;
    std::vector<listed_batch> batches_;
    assembly_options how_;
    bool reverse_arcs_ = false;

    batch_file dealt_;
    std::vector<range> ranges_;
    unsigned shift_ = 0; // from a node to its block
    buffer<node_id> range_of_block_;
    arc_index arcs_ = 0; // with repeats, as are the loops among them
    arc_index loops_ = 0;
    arc_index kept_arcs_ = 0;
    arc_index kept_loops_ = 0;
};

} // namespace kith::detail
