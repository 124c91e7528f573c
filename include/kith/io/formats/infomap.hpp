// Infomap's dialect of Pajek, where it has no count of nodes or starts at 0. Ids are then any whole
// numbers, and the list of *Vertices may be partial or missing.
#pragma once

#include <kith/io/edges/node_order.hpp>
#include <kith/io/formats/pajek.hpp>

#include <map>
#include <string>
#include <string_view>
#include <utility>

namespace kith::detail {

/// Whether the first section gives no count of nodes, or Infomap's own numbers its nodes from 0.
inline bool is_infomap_dialect(std::string_view text) {
    const auto next_line = [&] {
        std::string_view line;
        while (!text.empty() && (line.empty() || starts_like_comment(line))) {
            line = trim(take_until(text, '\n'));
        }
        return line;
    };
    std::string_view line = next_line();
    const std::string keyword = lower_case(take_word(line));
    if (keyword != "*vertices" || line.empty()) {
        return lists_pairs(keyword) || keyword == "*vertices";
    }
    line = next_line();
    line = lower_case(line).starts_with("*links") ? next_line() : line;
    return take_word(line) == "0";
}

class infomap_reader {
public:
    infomap_reader(text_reader& text, const read_options& options)
        : text_(&text), edges_(text, options) {}

    network read() {
        for (std::string_view line; next_content_line(*text_, line);) {
            const std::string_view first = take_word(line);
            if (first.starts_with('*')) {
                start_section(lower_case(first), take_word(line));
            } else if (in_links_) {
                read_link(first, line);
            } else {
                coder_.keep(code_of(first));
                labels_[std::string(first)] = pajek_label(line, *text_);
            }
            ++lines_;
        }
        if (!in_links_) {
            text_->fail("the file ends without a *Links or *Edges section: it is truncated");
        }
        edges_.note_omitted_weights(omitted_);
        thread_team alone;
        const node_names ids = coder_.finish(edges_, lines_, alone);
        network net = edges_.finish(labelled(ids), graph_format::pajek);
        node_id left = 0;
        while (left < ids.size() && parse_count(ids[left]) < first_right_) {
            ++left;
        }
        if (left != 0) {
            sides_from_count(net, left);
        }
        return net;
    }

private:
    void start_section(const std::string& keyword, std::string_view number) {
        in_links_ = lists_pairs(keyword);
        if (!in_links_ && keyword != "*vertices") {
            text_->fail("unknown Pajek section ", quote(keyword));
        }
        kind_ = keyword == "*arcs" ? direction::directed : direction::undirected;
        first_right_ = keyword == "*bipartite" ? parse_count(number).value_or(0) : first_right_;
    }

    node_id code_of(std::string_view id) {
        if (!parse_count(id)) {
            text_->fail(id.empty() ? "a node is missing"
                                   : "the node " + quote(id) + " is no number");
        }
        return coder_.code_of(id);
    }

    void read_link(std::string_view from, std::string_view rest) {
        const std::string_view to = take_word(rest);
        const std::string_view weight = take_word(rest);
        const node_id u = code_of(from);
        const node_id v = code_of(to);
        coder_.keep(u); // the weight may be 0
        coder_.keep(v);
        omitted_ += weight.empty() ? 1U : 0U;
        edges_.add(u, v, weight.empty() ? std::nullopt : edges_.parse_weight(weight, from, to),
                   kind_);
    }

    node_names labelled(const node_names& ids) {
        name_table names;
        for (node_id v = 0; v < ids.size(); ++v) {
            const auto label = labels_.find(ids[v]);
            if (names.intern(label == labels_.end() || label->second.empty()
                                 ? ids[v]
                                 : label->second) != v) {
                note_shared_labels(*text_);
                return ids;
            }
        }
        return names.names();
    }

    text_reader* text_;
    edge_collector edges_;
    node_coder coder_;
    std::map<std::string, std::string, std::less<>> labels_;
    bool in_links_ = false;
    direction kind_ = direction::undirected;
    std::uint64_t first_right_ = 0; // the least id on the right side of a two-mode network
    std::uint64_t lines_ = 0;
    std::uint64_t omitted_ = 0;
};

} // namespace kith::detail
