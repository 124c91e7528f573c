// The layer or time of each edge that a reader has met.
#pragma once

#include <kith/io/text/text_reader.hpp>
#include <kith/io/time/layer_order.hpp>

#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

namespace kith::detail {

inline const char* layer_option(const read_options& options) {
    return options.slices.empty() ? "multiplex" : "slices";
}

class layer_marks {
public:
    /// Throws argument_error for options that clash.
    layer_marks(text_reader& text, const read_options& options) : text_(&text), options_(&options) {
        if (!options.multiplex.empty() && !options.slices.empty()) {
            throw argument_error(phrase("`multiplex` cannot be combined with `slices`"));
        }
        if (!options.slice_width.empty() && slice_width(options.slice_width).size > 0 &&
            options.slices.empty()) {
            throw argument_error(phrase("`slice_width` needs `slices`"));
        }
        if (!options.slice_end.empty() && options.slices.empty()) {
            throw argument_error(phrase("`slice_end` needs `slices`"));
        }
    }

    [[nodiscard]] bool are_wanted() const { return !options_->layer_column().empty(); }

    /// Files are often sorted by layer, so the last value is tried first.
    node_id code_of(std::string_view value, std::uint64_t line) {
        if (last_ != none && values_.names()[last_] == value) {
            return last_;
        }
        if (value.empty()) {
            text_->fail_at(line, "the edge has no value for ", mention{layer_option(*options_)},
                           ' ', quote(options_->layer_column()));
        }
        last_ = values_.intern(text_->checked_name(value));
        lines_.resize(values_.size(), line);
        return last_;
    }

    /// In place of code_of, for all edges of a file. An empty time leaves the span open at that
    /// end.
    node_id code_of_span(std::string_view start, std::string_view end, std::uint64_t line) {
        spans_.push_back(
            {start.empty() ? none : code_of(start, line), end.empty() ? none : code_of(end, line)});
        return static_cast<node_id>(spans_.size() - 1);
    }

    /// `codes` has one for each edge of the batches.
    KITH_DETAIL_COLD void finish(network& net, node_id n, std::vector<edge_batch> batches,
                                 buffer<node_id> codes, assembly_options how, thread_team& team) {
        if (!spans_.empty() && values_.size() == 0) {
            code_of("", 1);
        }
        layer_order order = order_layers(
            values_.names(), codes.size(), *options_,
            [&](node_id value, const phrase& cause) { text_->fail_at(lines_[value], cause); },
            spans_);
        std::ranges::for_each(order.notes.phrases(),
                              [&](const phrase& line) { text_->note(line); });
        if (spans_.empty()) {
            parallel_for(team, codes.size(),
                         [&](std::size_t i) { codes[i] = order.layer_of[codes[i]]; });
        } else {
            spread(batches, codes);
        }
        how.weighted = how.weighted || (!options_->slices.empty() && !options_->unweighted);
        net.layers = stack_edges(n, std::move(batches), std::move(codes), order.names.size(), how,
                                 team, net.merged);
        net.layer_names = std::move(order.names);
        net.graph = without_edges(n, how.directed);
    }

private:
    /// Gives each edge a copy in every slice of its span.
    void spread(std::vector<edge_batch>& batches, buffer<node_id>& codes) const {
        edge_buffer copies;
        buffer<node_id> slices;
        const node_id* code = codes.data();
        for (const edge_batch& batch : batches) {
            for (std::size_t i = 0; i < batch.ends.size(); ++i, ++code) {
                const auto [from, to] = batch.ends[i];
                for (node_id slice = spans_[*code].first; slice <= spans_[*code].last; ++slice) {
                    batch.weights.empty() ? copies.add(from, to)
                                          : copies.add(from, to, batch.weights[i]);
                    slices.push_back(slice);
                }
            }
        }
        batches = copies.take();
        codes = std::move(slices);
    }

    text_reader* text_;
    const read_options* options_;
    name_table values_;
    buffer<std::uint64_t> lines_; // where each first stands
    std::vector<time_span> spans_;
    node_id last_ = none;
};

} // namespace kith::detail
