// The part of reading that all formats share: weights, direction, and the graph at the end.
#pragma once

#include <kith/graph/access/check.hpp>
#include <kith/graph/derived/signs.hpp>
#include <kith/io/building/edge_overflow.hpp>
#include <kith/io/edges/layer_marks.hpp>
#include <kith/io/network.hpp>
#include <kith/io/text/decimal.hpp>
#include <kith/io/text/text_reader.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace kith::detail {

/// For a file whose edges turned out to have no weights.
inline void refuse_named_weight(const text_reader& text, const read_options& options) {
    if (!options.weight.empty()) {
        text.fail("no edge has the attribute ", quote(options.weight), " that `weight` names");
    }
}

class edge_collector {
public:
    edge_collector(text_reader& text, const read_options& options)
        : text_(&text), options_(&options), layers_(text, options) {}

    [[nodiscard]] bool wants_weights() const { return !options_->unweighted; }

    /// The weight, or an error at the current line that names the edge.
    [[nodiscard]] double checked(double weight, std::string_view from, std::string_view to) const {
        if (weight < 0 &&
            !options_->signed_weights) { // ignoring such weights would make foes friends
            text_->fail(
                "edge ", quote(from), " - ", quote(to), " has weight ", weight,
                ", but negative weights are read only with `signed=true`, and used only by leiden");
        }
        if (!is_valid_weight(std::abs(weight))) {
            text_->fail(describe_bad_weight(quote(from), quote(to), weight),
                        "; `unweighted=true` ignores weights");
        }
        return weight;
    }

    /// Empty if weights are not wanted.
    [[nodiscard]] std::optional<double> parse_weight(std::string_view field, std::string_view from,
                                                     std::string_view to) const {
        if (!wants_weights()) {
            return std::nullopt;
        }
        const auto weight = parse_decimal(field, decimal_mark::automatic);
        if (!weight) {
            text_->fail("edge ", quote(from), " - ", quote(to), " has weight ", quote(field),
                        ", which is not a number; `unweighted=true` ignores weights");
        }
        return checked(*weight, from, to);
    }

    /// For each attribute of an edge that is not its weight. If no edge has one, and this attribute
    /// holds numbers, a note will say so.
    void pass_over(std::string_view key, std::string_view value) {
        constexpr std::size_t most_named = 3;
        if (!weighted_ && unused_.size() < most_named && parse_number(trim(value)) &&
            std::ranges::count(unused_, key) == 0 &&
            !is_one_of(lower_case(key), {"id", "key", "index", "label", "source", "target", "from",
                                         "to", "directed", layer_key_, end_key_})) {
            unused_.emplace_back(key);
        }
    }

    /// Fails if the options name an attribute of weights, and it was not `found`.
    void check_weight_attribute(bool found) const {
        if (!found) {
            refuse_named_weight(*text_, *options_);
        }
    }

    /// The layer for `add`. If layers are wanted, value(their attribute in lower case) gives the
    /// edge's own, or nothing.
    template <class Value>
    node_id layer_by(const Value& value) {
        return !layers_.are_wanted() ? 0
               : end_key_.empty()    ? layers_.code_of(trim(value(layer_key_)), text_->line())
                                     : span_of(value(layer_key_), value(end_key_));
    }

    /// In place of layer_by, for a format that has spans of its own.
    node_id span_of(std::string_view start, std::string_view end) {
        const auto time = [](std::string_view cell) {
            return marks_missing(trim(cell)) ? "" : trim(cell);
        };
        return layers_.code_of_span(time(start), time(end), text_->line());
    }

    void add(node_id from, node_id to, std::optional<double> weight, direction kind,
             node_id layer = 0) {
        if (layers_.are_wanted() && weight != 0.0) {
            layers_of(kind).push_back(layer);
        }
        edge_buffer& buffered = kind == direction::directed ? arcs_ : edges_;
        has_arcs_ = has_arcs_ || kind == direction::directed;
        weighted_ = weighted_ || weight.has_value();
        remember({from, to}, weight.value_or(1));
        if (!weight) {
            buffered.add(from, to);
        } else if (*weight != 0) {
            buffered.add(from, to, *weight);
        } else {
            ++zero_weights_;
        }
        ++held_;
        spill_if_full();
    }

    /// `were_named` is whether the file named those weights, and left them empty.
    void note_omitted_weights(std::uint64_t count, bool were_named = false) const {
        if (count != 0 && (weighted_ || (were_named && wants_weights()))) {
            text_->note(count,
                        count == 1 ? " edge has no weight, and counts"
                                   : " edges have no weight, and count",
                        " as 1");
        }
    }

    /// As edge_buffer::add_later. The edges are on the lines that follow the current one.
    void add_later(std::span<const endpoints> ends, std::span<const double> weights, direction kind,
                   std::span<const std::string_view> layers = {}) {
        for (std::size_t i = 0; i < layers.size(); ++i) {
            layers_of(kind).push_back(layers_.code_of(layers[i], text_->line() + i + 1));
        }
        has_arcs_ = has_arcs_ || kind == direction::directed;
        weighted_ = weighted_ || !weights.empty();
        for (std::size_t i = 0; i < std::min(ends.size(), remembered); ++i) {
            remember(ends[i], weights.empty() ? 1 : weights[i]);
        }
        (kind == direction::directed ? arcs_ : edges_).add_later(ends, weights);
        held_ += ends.size();
    }

    void copy_in(thread_team& team) {
        edges_.copy_in(team);
        arcs_.copy_in(team);
        spill_if_full();
    }

    /// The file says that it is directed, which holds for the edges so far too.
    void declare_directed() {
        has_arcs_ = true;
        for (const edge_batch& batch : edges_.take()) {
            arcs_.add(batch.ends, batch.weights);
        }
        move_to_end(edge_layers_, arc_layers_);
        if (overflow_) {
            overflow_->declare_directed();
        }
    }

    /// The file stores one half of a symmetric matrix, so --directed makes two arcs of an edge.
    void declare_symmetric() { symmetric_ = true; }

    /// Calls visit(batch, worker) for each batch of edges so far, in parallel. It may
    /// change their ends if it says so.
    void for_each_batch(thread_team& team, bool changes, callback<edge_batch&, unsigned> visit) {
        if (overflow_) {
            spill();
            overflow_->for_each_batch(team, changes, visit);
        }
        for (edge_buffer* buffered : {&edges_, &arcs_}) {
            team.run(buffered->batches().size(), [&](std::size_t b, unsigned worker) {
                visit(buffered->batches()[b], worker);
            });
        }
    }

    /// Replaces each end e by renumbered(e).
    template <class Map>
    void renumber(thread_team& team, const Map& renumbered) {
        for_each_batch(team, true, [&](edge_batch& batch, unsigned) {
            for (endpoints& e : batch.ends) {
                e = {renumbered(e.from), renumbered(e.to)};
            }
        });
        for (listed_edge& e : first_) {
            e = {renumbered(e.from), renumbered(e.to), e.weight};
        }
    }

    [[nodiscard]] bool is_weighted() const { return weighted_; }
    [[nodiscard]] arc_index zero_weights() const { return zero_weights_; }

    /// The edges and arcs so far.
    std::vector<edge_batch> take() {
        std::vector<edge_batch> batches = edges_.take();
        std::ranges::move(arcs_.take(), std::back_inserter(batches));
        return batches;
    }

    network finish(node_names names, graph_format format, thread_team& team) {
        network net;
        net.first_edges = first_;
        const bool directed =
            options_->direction ? options_->direction == direction::directed : has_arcs_;
        const bool reverse_arcs = directed && (has_arcs_ || symmetric_);
        most_held_ = no_limit;
        if (reverse_arcs && !overflow_) {
            add_reverse_arcs();
        }
        const assembly_options how{directed, weighted_, true};
        if (overflow_) {
            spill();
            net.graph =
                std::exchange(overflow_, {})->assemble(names, how, reverse_arcs, team, net.merged);
        } else if (layers_.are_wanted()) {
            move_to_end(arc_layers_, edge_layers_);
            layers_.finish(net, names.size(), take(), std::move(edge_layers_), how, team);
        } else {
            net.graph = assemble_signed(names.size(), take(), how, team, net.merged);
        }
        if (!weighted_ && wants_weights() && !unused_.empty()) {
            text_->note("the edges' numbers under ", joined(unused_, quote), " were not used; ",
                        setting("weight", unused_[0]), " reads weights from there");
        }
        net.merged.zero_weights = zero_weights_;
        net.names = std::move(names);
        net.format = format;
        net.notes = text_->take_notes();
        return net;
    }

    network finish(node_names names, graph_format format) {
        return with_team(options_->threads, text_->bytes_read() / 4,
                         [&](thread_team& team) { return finish(std::move(names), format, team); });
    }

private:
    static constexpr std::size_t remembered = 5;
    static constexpr std::uint64_t no_limit = ~std::uint64_t{0};
    /// At most, to assemble an edge in memory. The rest is left for the nodes.
    static constexpr std::uint64_t bytes_an_edge = 96;

    void spill_if_full() {
        if (held_ > most_held_) {
            spill();
        }
    }

    KITH_DETAIL_COLD void spill() {
        if (!overflow_) {
            overflow_ = options_->spill.open(*options_);
        }
        overflow_->take(edges_.take(), direction::undirected);
        overflow_->take(arcs_.take(), direction::directed);
        held_ = 0;
    }

    void remember(endpoints ends, double weight) {
        if (first_.size() < remembered && weight != 0) {
            first_.push_back({ends.from, ends.to, weight});
        }
    }

    buffer<node_id>& layers_of(direction kind) {
        return kind == direction::directed ? arc_layers_ : edge_layers_;
    }

    static void move_to_end(buffer<node_id>& from, buffer<node_id>& to) {
        std::ranges::for_each(std::exchange(from, {}), [&](node_id layer) { to.push_back(layer); });
    }

    void add_reverse_arcs() {
        std::size_t edge = 0;
        for (const edge_batch& batch : edges_.batches()) {
            for (std::size_t i = 0; i < batch.ends.size(); ++i, ++edge) {
                if (const auto [from, to] = batch.ends[i]; from != to) {
                    add(to, from,
                        batch.weights.empty() ? std::nullopt : std::optional(batch.weights[i]),
                        direction::directed, edge_layers_.empty() ? 0 : edge_layers_[edge]);
                }
            }
        }
    }

    text_reader* text_;
    const read_options* options_;
    edge_buffer edges_;
    edge_buffer arcs_;
    layer_marks layers_;
    std::string layer_key_ = lower_case(options_->layer_column());
    std::string end_key_ = lower_case(options_->slice_end);
    buffer<node_id> edge_layers_; // beside the buffers, if layers are wanted
    buffer<node_id> arc_layers_;
    std::unique_ptr<edge_overflow> overflow_;
    std::uint64_t held_ = 0; // edges in the two buffers
    std::uint64_t most_held_ = options_->spill.open == nullptr || layers_.are_wanted()
                                   ? no_limit
                                   : options_->spill.memory / bytes_an_edge;
    std::vector<std::string> unused_; // attributes
    std::vector<listed_edge> first_;
    arc_index zero_weights_ = 0;
    bool has_arcs_ = false;
    bool symmetric_ = false;
    bool weighted_ = false;
};

/// For formats whose header declares how many nodes there are, numbered from 1.
class declared_nodes {
public:
    declared_nodes(const text_reader& text, std::string_view field)
        : text_(&text), line_(text.line()) {
        const auto count = parse_count(field);
        if (!count) {
            text.fail("the node count ", quote(field), " is not a whole number");
        }
        count_ = *count;
        if (count_ >= none || text.holds_the_rest()) {
            check_limit();
        }
    }

    /// Only for when the file has been read: until then its size is unknown.
    [[nodiscard]] node_id checked_count() const {
        check_limit();
        return count();
    }

    [[nodiscard]] node_id count() const { return static_cast<node_id>(count_); }

    [[nodiscard]] node_id node(std::string_view field) const {
        const auto number = parse_count(field);
        if (!number || *number == 0 || *number > count_) {
            text_->fail(field.empty() ? "a node is missing" : "there is no node " + quote(field),
                        ": this file numbers its nodes from 1 to ", count_);
        }
        return static_cast<node_id>(*number - 1);
    }

private:
    void check_limit() const {
        const std::uint64_t limit =
            std::min(limits::declared_nodes + text_->bytes_read(), std::uint64_t{none} - 1);
        if (count_ > limit) {
            text_->fail_at(line_, "the header declares ", count_, " nodes, but the limit is ",
                           limit, " for a file of this size");
        }
    }

    const text_reader* text_;
    std::uint64_t line_;
    std::uint64_t count_ = 0;
};

} // namespace kith::detail
