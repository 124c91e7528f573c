// GML (Himsolt): nested lists of keys and values. Keys may be in any letter case, and values may
// be bare words, as Gephi writes them.
#pragma once

#include <kith/io/building/node_list.hpp>
#include <kith/io/text/entities.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

namespace kith::detail {

class gml_scanner {
public:
    struct entry {
        std::string key;
        std::string value;
        bool is_list = false; // if so, its entries come next
    };

    explicit gml_scanner(text_reader& text) : text_(&text) {}

    /// Reads the next entry of the current list, or returns false at its end.
    bool next(entry& e) {
        if (!skip_space()) {
            if (depth_ != 0) {
                text_->fail("the file ends inside a list: it is truncated");
            }
            return false;
        }
        if (rest_.front() == ']') {
            if (depth_-- == 0) {
                text_->fail("this ] closes no list");
            }
            rest_.remove_prefix(1);
            return false;
        }
        e.key = text_->checked_name(take_token());
        if (e.key.empty() || is_digit(e.key[0]) || e.key[0] == '-') {
            text_->fail("expected a key, but found ", quote(e.key.empty() ? rest_ : e.key));
        }
        read_value(e);
        gephi_ = gephi_ || (e.key == "Creator" && e.value.starts_with("Gephi"));
        return true;
    }

    void skip_list() {
        entry ignored;
        for (const std::size_t depth = depth_; depth_ >= depth;) {
            next(ignored);
        }
    }

private:
    bool skip_space() {
        for (rest_ = trim(rest_); rest_.empty() || rest_.front() == '#'; rest_ = trim(rest_)) {
            if (!text_->next_line(line_)) {
                return false;
            }
            rest_ = line_;
        }
        return true;
    }

    std::string_view take_token() {
        const auto ends_token = [](char c) {
            return is_blank(c) || c == '[' || c == ']' || c == '"';
        };
        const std::string_view token(rest_.begin(), std::ranges::find_if(rest_, ends_token));
        rest_.remove_prefix(token.size());
        return token;
    }

    void read_value(entry& e) {
        rest_ = trim(rest_);
        const bool bare_hash = gephi_ && rest_.starts_with('#'); // a name, not a comment
        if (!bare_hash && (!skip_space() || rest_.front() == ']')) {
            text_->fail("the key ", quote(e.key), " has no value",
                        rest_.empty() ? ": the file is truncated" : "");
        }
        e.is_list = rest_.front() == '[';
        if (e.is_list) {
            if (++depth_ > limits::nesting) {
                text_->fail("lists are nested deeper than the limit of ", limits::nesting);
            }
            rest_.remove_prefix(1);
        } else if (rest_.front() == '"') {
            e.value = resolve_references(take_string());
        } else {
            const bool whole_line = gephi_ && rest_.size() <= limits::name_bytes &&
                                    rest_.back() != ']' && rest_.back() != '[';
            e.value = whole_line ? std::exchange(rest_, {}) : take_token();
        }
    }

    std::string take_string() {
        const std::uint64_t first = text_->line();
        rest_ =
            line_.substr(static_cast<std::size_t>(rest_.data() - line_.data()) + 1); // untrimmed
        std::string value;
        while (!contains(rest_, "\"")) {
            (value += rest_) += '\n';
            if (value.size() > limits::line_bytes || !text_->next_line(line_)) {
                text_->fail_at(first, "a string opens here and never closes");
            }
            rest_ = line_;
        }
        return value += take_until(rest_, '"');
    }

    text_reader* text_;
    std::string_view line_;
    std::string_view rest_;
    std::size_t depth_ = 0;
    bool gephi_ = false;
};

class gml_reader {
public:
    gml_reader(text_reader& text, const read_options& options)
        : text_(&text), options_(&options), scanner_(text), nodes_(text), edges_(text, options) {}

    network read() {
        std::size_t graphs = 0;
        for (gml_scanner::entry e; scanner_.next(e);) {
            if (e.is_list && lower_case(e.key) == "graph" && graphs++ == 0) {
                read_graph();
            } else if (e.is_list) {
                scanner_.skip_list();
            }
        }
        if (graphs == 0) {
            text_->fail("there is no 'graph [ ... ]' in this GML file");
        }
        if (graphs > 1) {
            text_->note("only the first of the file's ", graphs, " graphs was read");
        }
        edges_.check_weight_attribute(saw_weight_);
        return nodes_.finish(edges_, graph_format::gml, *options_, {"label", "name"});
    }

private:
    static bool is_true(std::string_view value) {
        return is_one_of(lower_case(value), {"1", "true"});
    }

    void read_graph() {
        for (gml_scanner::entry e; scanner_.next(e);) {
            const std::string key = lower_case(e.key);
            if (e.is_list && key == "node") {
                read_node();
            } else if (e.is_list && key == "edge") {
                read_edge();
            } else if (e.is_list) {
                scanner_.skip_list();
            } else if (key == "directed" && is_true(e.value)) {
                edges_.declare_directed();
                directed_ = true;
            }
        }
        for (const auto& [ends, weight, layer] : two_way_) {
            edges_.add(ends.from, ends.to, weight, direction::undirected, layer);
        }
    }

    /// A node's position is in a list of its own.
    void read_position() {
        for (gml_scanner::entry e; scanner_.next(e);) {
            if (e.is_list) {
                scanner_.skip_list();
            } else if (is_one_of(e.key, {"x", "y"}) && find(e.key) == nullptr) {
                item_.emplace_back(std::move(e.key), std::move(e.value));
            }
        }
    }

    void read_item(bool is_node = false) {
        item_.clear();
        for (gml_scanner::entry e; scanner_.next(e);) {
            if (e.is_list && is_node && e.key == "graphics") {
                read_position();
            } else if (e.is_list) {
                scanner_.skip_list();
            } else if (item_.size() <= limits::attributes) {
                item_.emplace_back(std::move(e.key), std::move(e.value));
            } else {
                text_->fail("a node or edge has more than the limit of ", limits::attributes,
                            " attributes");
            }
        }
    }

    [[nodiscard]] const std::string* find(std::string_view key) const {
        for (const auto& [name, value] : item_) {
            if (name.size() == key.size() && (name == key || lower_case(name) == key)) {
                return &value;
            }
        }
        return nullptr;
    }

    [[nodiscard]] const std::string& require(std::string_view key, std::string_view item) const {
        const std::string* value = find(key);
        if (value == nullptr || value->empty()) {
            text_->fail("the ", item, " that ends here has no ", key);
        }
        return *value;
    }

    void read_node() {
        read_item(true);
        nodes_.declare(require("id", "node"));
        for (const auto& [key, value] : item_) {
            nodes_.set(lower_case(key) == "label" ? "label" : key, value);
        }
    }

    void read_edge() {
        read_item();
        const std::string& from = require("source", "edge");
        const std::string& to = require("target", "edge");
        const std::string* weight =
            find(options_->weight.empty() ? "weight" : lower_case(options_->weight));
        weight = weight == nullptr && options_->weight.empty() ? find("value") : weight;
        saw_weight_ = saw_weight_ || weight != nullptr;
        for (const auto& [key, text] : item_) {
            edges_.pass_over(key, text);
        }
        const node_id u = nodes_.refer(from);
        const node_id v = nodes_.refer(to);
        const auto value =
            weight != nullptr ? edges_.parse_weight(*weight, from, to) : std::nullopt;
        const node_id layer = edges_.layer_by([&](std::string_view key) {
            const std::string* text = find(key);
            return text != nullptr ? std::string_view(*text) : std::string_view();
        });
        const std::string* own_direction = find("directed");
        if (own_direction != nullptr && !is_true(*own_direction)) {
            two_way_.emplace_back(endpoints{u, v}, value, layer);
        } else {
            edges_.add(u, v, value,
                       directed_ || own_direction != nullptr ? direction::directed
                                                             : direction::undirected,
                       layer);
        }
    }

    text_reader* text_;
    const read_options* options_;
    gml_scanner scanner_;
    node_list nodes_;
    edge_collector edges_;
    std::vector<std::pair<std::string, std::string>> item_;
    // Edges that say that they are undirected. They wait, as "directed 1" may yet come.
    std::vector<std::tuple<endpoints, std::optional<double>, node_id>> two_way_;
    bool directed_ = false;
    bool saw_weight_ = false;
};

} // namespace kith::detail
