// The part of `inputs` that reads a value for each node or layer, and matches it to the graph:
// communities, a truth, starting labels, sizes and weights.
#include "communities_json.hpp"
#include "inputs.hpp"
#include "transcode.hpp"

#include <kith/io/all_formats.hpp>
#include <kith/io/read_communities.hpp>
#include <kith/io/shape/tell_format.hpp>
#include <kith/io/text/cells.hpp>
#include <kith/io/text/unicode.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

namespace kith::cli {

namespace {

/// By the file's nodes.
std::vector<std::uint32_t> only_labels(const named_communities& named, const std::string& path) {
    std::vector<std::uint32_t> listed(named.nodes.size(), none);
    for (const membership& m : named.memberships) {
        if (const std::uint32_t other = std::exchange(listed[m.node], m.community);
            other != none && other != m.community) {
            throw io_error(
                detail::message(path, ": node ", detail::quote(named.nodes[m.node]),
                                " is in several communities, but update needs one a node"));
        }
    }
    return listed;
}

} // namespace

std::vector<node_id> places_among(const node_names& known, const node_names& wanted) {
    const detail::name_table table(known);
    std::vector<node_id> places(wanted.size());
    for (node_id i = 0; i < wanted.size(); ++i) {
        places[i] = table.find(wanted[i]);
    }
    return places;
}

// detect writes UTF-8 whatever the graph's encoding, and its output must open beside that graph.
input inputs::open_communities(const communities_source& source) {
    if (!source.file.encoding.empty()) {
        return open(source.path, source.file.encoding);
    }
    input in = open_bytes(source.path);
    const std::string_view head = in.peek(64);
    const bool ours = head.starts_with("node\tcommunity") || head.starts_with("node,community") ||
                      head.starts_with(R"({"format": "kith-communities")") ||
                      detail::contains(head, "encoding=\"UTF-8\"?>\n<g");
    if (!source_.encoding.empty() && ours &&
        detail::find_invalid_utf8(peek_all(in)) == std::string_view::npos) {
        return in;
    }
    return transcode(std::move(in), source_.encoding);
}

named_communities inputs::read_named(const communities_source& source, std::string_view purpose) {
    return read_named(open_communities(source), source, purpose, nullptr);
}

named_communities inputs::read_named(input in, const communities_source& source,
                                     std::string_view purpose, workflow::history* earlier) {
    detail::text_reader text(std::move(in), purpose);
    read_communities_options options{.column = source.column,
                                     .table = side_table_options(source.file),
                                     .allow_unlabelled = purpose == "start",
                                     .side_prefixes = net_.side_prefixes,
                                     .nodes = &names(),
                                     .slices = is_sliced() && purpose != "node-sizes"};
    if (source.format != "table") {
        if (!source.column.empty()) {
            throw usage_error("a column can be chosen only in the format 'table'");
        }
        options.layout = source.format == "groups" ? communities_layout::groups
                                                   : communities_layout::named_groups;
    }
    const graph_format format = detail::announced_format(text.peek());
    if (format == graph_format::gml || detail::needs_library(format)) {
        const network holder =
            detail::read_any_as(text, format, {.unweighted = true, .threads = threads()});
        return detail::stored_communities(holder, source.column, options.allow_unlabelled);
    }
    return holds_json(text) ? read_communities_json(text, source.column, earlier)
                            : detail::read_communities(text, options);
}

// Communities without a column `slice` hold in every slice.
matched_communities inputs::match_rows(const named_communities& named) const {
    if (!is_sliced()) {
        return match(named, names());
    }
    const layered_graph& slices = net_.layers;
    if (named.by_slice) {
        node_names copies;
        for (node_id s = 0; s < slices.layer_count(); ++s) {
            for (const node_id v : slices.nodes_in(s)) {
                copies.push_back(detail::in_slice(names()[v], net_.layer_names[s]));
            }
        }
        return match(named, copies);
    }
    matched_communities matched = match(named, names());
    const std::vector<node_id> common = std::exchange(matched.common, {});
    std::vector<membership> of_copies;
    for (node_id copy = 0; copy < slices.stacked().node_count(); ++copy) {
        if (std::ranges::binary_search(common, node_of(copy))) {
            matched.common.push_back(copy);
        }
        for (const membership& m : matched.cover[node_of(copy)]) {
            of_copies.push_back({copy, m.community, m.strength});
        }
    }
    workflow::labelled_cover copied =
        workflow::with_labels(slices.stacked().node_count(), std::move(of_copies), matched.labels);
    matched.cover = std::move(copied.cover);
    matched.labels = std::move(copied.labels);
    return matched;
}

matched_communities inputs::read_matched(const communities_source& source,
                                         std::string_view purpose) {
    const std::string& path = source.attribute.empty() ? source.path : source_.path;
    try {
        if (!source.attribute.empty()) {
            return match_rows(attribute_communities(net_, source.attribute));
        }
        const named_communities named = read_named(source, purpose);
        remark(named.notes, path);
        matched_communities matched = match_rows(named);
        report_mismatch(path, matched);
        return matched;
    } catch (const argument_error& mismatch) {
        throw io_error(detail::phrase(path, ": ", mismatch.phrase()));
    }
}

matched_communities inputs::communities(const communities_source& source) {
    return read_matched(source, "communities");
}

matched_communities inputs::start(const communities_source& source) {
    matched_communities given = read_matched(source, "start");
    const auto unlabelled =
        std::ranges::count_if(given.common, [&](node_id v) { return given.cover[v].empty(); });
    if (unlabelled != 0) {
        remark_on(source.path, counted(static_cast<std::uint64_t>(unlabelled), "node") +
                                   " with no starting label left free");
    }
    return given;
}

workflow::history inputs::previous(communities_source source) {
    input in = open_communities(source);
    const std::string whole(peek_all(in)); // each level is read in turn, and it may be a pipe
    const auto read = [&](workflow::history* earlier) {
        input copy = input::from_text(whole, in.name());
        copy.set_encoding(in.encoding());
        return read_named(std::move(copy), source, "communities", earlier);
    };
    const auto labels_in = [&](const named_communities& named,
                               std::vector<std::uint32_t>& removed) {
        const std::vector<node_id> place = places_among(names(), named.nodes);
        const std::vector<std::uint32_t> listed = only_labels(named, source.path);
        std::vector<std::uint32_t> labels(names().size(), none);
        for (node_id i = 0; i < listed.size(); ++i) {
            (place[i] == none ? removed.emplace_back() : labels[place[i]]) = listed[i];
        }
        return labels;
    };
    workflow::history found;
    const named_communities named = read(&found);
    remark(named.notes, source.path);
    found.labels = labels_in(named, found.removed);
    for (node_id label = 0; label < named.labels.size(); ++label) {
        found.names.emplace_back(named.labels[label]);
    }
    if (found.removed.size() == named.nodes.size() && names().size() != 0) {
        throw io_error(detail::message(
            source.path,
            ": these communities and the graph have no node in common: the graph has names like ",
            detail::quote(names()[0])));
    }
    for (const std::string& column : named.columns) {
        if (column == detail::message("level_", found.levels.size() + 1)) {
            source.column = column;
            std::vector<std::uint32_t> removed;
            found.levels.push_back(labels_in(read(nullptr), removed));
        } else if (detail::is_one_of(column, {"confidence", "core_tags", "adopted", "label"})) {
            remark_on(source.path, "its column " + column +
                                       " is of the earlier graph, and is not in the result");
        }
    }
    return found;
}

std::vector<double> inputs::node_sizes(const communities_source& source) {
    const named_communities named = source.attribute.empty()
                                        ? read_named(source, "node-sizes")
                                        : attribute_communities(net_, source.attribute);
    const auto refuse = [&](std::string_view node, const auto&... cause) {
        throw io_error(detail::message(source.path, source.attribute, ": node ",
                                       detail::quote(node), cause...));
    };
    remark(named.notes, source.path);
    const std::vector<node_id> place = places_among(names(), named.nodes);
    std::vector<double> sizes(names().size(), -1);
    for (const membership& m : named.memberships) {
        const std::string_view text = named.labels[m.community];
        const double size = detail::parse_decimal(text, detail::mark_shown_by(text)).value_or(-1);
        if (!std::isfinite(size) || size < 0) {
            refuse(named.nodes[m.node], " has size ", detail::quote(text),
                   ", which is not a number of 0 or more");
        }
        if (const node_id v = place[m.node]; v != none) {
            if (const double other = std::exchange(sizes[v], size); other >= 0 && other != size) {
                refuse(names()[v], " has two sizes, ", other, " and ", size);
            }
        }
    }
    if (const auto missing = std::ranges::find(sizes, -1); missing != sizes.end()) {
        refuse(names()[static_cast<std::size_t>(missing - sizes.begin())], " has no size");
    }
    if (const auto strangers = static_cast<std::uint64_t>(std::ranges::count(place, none))) {
        remark_on(source.path, counted(strangers, "node") + " that the graph lacks left out");
    }
    return sizes;
}

std::vector<double> inputs::layer_weights(std::string_view list) const {
    constexpr node_id most_layers_named = 12;
    const node_names& names = net_.layer_names;
    std::vector<double> weights(list.empty() ? 0 : names.size(), 1);
    std::vector<bool> named(weights.size());
    for (std::string_view rest = list; !rest.empty();) {
        // A name may hold commas, so an item runs to the first comma after an equals sign.
        const std::string_view item = rest.substr(0, rest.find(',', rest.find('=')));
        rest.remove_prefix(std::min(rest.size(), item.size() + 1));
        const std::size_t sign = item.rfind('=');
        const auto weight = detail::parse_number(detail::trim(item.substr(sign + 1)));
        if (sign == std::string_view::npos || !weight) {
            throw usage_error("--layer-weights has " + detail::quote(item) +
                              ", but must be like work=2,rivals=-1");
        }
        const std::string_view name = detail::trim(item.substr(0, sign));
        const std::optional<node_id> layer = names.find(name);
        if (!layer) {
            const auto first = detail::identity(std::min(names.size(), most_layers_named));
            throw usage_error(detail::message(
                "--layer-weights names ", detail::quote(name), ", but the layers are ",
                detail::joined(first, [&](node_id i) { return detail::quote(names[i]); }),
                names.size() > first.size() ? ", ..." : ""));
        }
        if (named[*layer]) {
            throw usage_error("--layer-weights names " + detail::quote(name) + " twice");
        }
        named[*layer] = true;
        weights[*layer] = *weight;
    }
    return weights;
}

void inputs::report_mismatch(const std::string& path, const matched_communities& matched) {
    const std::size_t absent = matched.cover.node_count() - matched.common.size();
    if (matched.unknown == 0 && absent == 0) {
        return;
    }
    node_id first_absent = 0;
    while (first_absent < matched.common.size() && matched.common[first_absent] == first_absent) {
        ++first_absent;
    }
    const auto such_as = [](std::string_view name) {
        return " (such as " + detail::quote(name) + ')';
    };
    remark_on(path,
              detail::message(counted(matched.common.size(), "node"),
                              is_sliced() ? ", each counted once a slice," : "",
                              " in common with the graph; ", matched.unknown, " only in this file",
                              matched.unknown == 0 ? "" : such_as(matched.first_unknown), ", and ",
                              absent, " only in the graph",
                              absent == 0 ? "" : such_as(names()[node_of(first_absent)]),
                              matched.unknown == 0 || source_.encoding.empty()
                                  ? ""
                                  : ". --encoding applies to each file without one of its own"));
}

std::optional<matched_communities> inputs::truth(const communities_source& source) {
    if (!source.is_given()) {
        return std::nullopt;
    }
    matched_communities known = read_matched(source, "truth");
    const auto blank =
        std::erase_if(known.common, [&](node_id v) { return known.cover[v].empty(); });
    if (blank != 0 && known.common.empty()) {
        throw io_error(source.path + ": no node of the graph has a community here");
    }
    if (blank != 0) {
        remark_on(source.path,
                  counted(blank, "node") + " with no community left out of the scores");
    }
    return known;
}

} // namespace kith::cli
