#include "picture.hpp"

#include "console.hpp"

#include <kith/io/write_graph.hpp>

#include <array>
#include <cmath>
#include <map>

namespace kith::cli {

namespace {

using detail::message;

// Okabe and Ito's palette, which people with any common colour blindness can tell apart. After its
// seven colours the shape changes.
constexpr std::array colours{"#56B4E9", "#E69F00", "#009E73", "#F0E442",
                             "#CC79A7", "#D55E00", "#0072B2"};
constexpr std::array shapes{"circle", "square", "diamond", "triangle"};
constexpr std::array glyphs{"&#9679;", "&#9632;", "&#9670;", "&#9650;"};
constexpr std::size_t most_styles = colours.size() * shapes.size();
constexpr const char* grey = "#CCCCCC";

/// Graphviz refuses very long strings, and SVG cannot carry control characters.
std::string legible(std::string_view text) {
    const std::string quoted = detail::quote(text);
    return quoted.substr(1, quoted.size() - 2);
}

/// Styles go to the largest communities first.
class palette {
public:
    explicit palette(const matched_communities& given)
        : given_(&given), sizes_(given.cover.sizes()), by_size_(detail::identity(sizes_.size())),
          rank_(sizes_.size()) {
        std::sort(by_size_.begin(), by_size_.end(), [&](auto a, auto b) {
            return std::pair(sizes_[b], a) < std::pair(sizes_[a], b);
        });
        for (std::size_t place = 0; place < by_size_.size(); ++place) {
            rank_[by_size_[place]] = place;
        }
    }

    [[nodiscard]] std::size_t rank(community_id c) const { return rank_[c]; }
    [[nodiscard]] node_id size(community_id c) const { return sizes_[c]; }
    [[nodiscard]] std::span<const community_id> largest(std::size_t count) const {
        return std::span(by_size_).first(std::min(count, by_size_.size()));
    }
    [[nodiscard]] const char* colour(community_id c) const {
        return rank_[c] < most_styles ? colours.at(rank_[c] % colours.size()) : grey;
    }
    [[nodiscard]] std::size_t form(community_id c) const {
        return rank_[c] < most_styles ? rank_[c] / colours.size() : 0;
    }

    [[nodiscard]] std::string legend(std::string_view remark) const {
        const std::size_t columns = sizes_.size() > 6 ? 3 : 1;
        std::string table = R"(<<table border="0" cellspacing="3"><tr>)";
        for (const community_id c : largest(most_styles)) {
            const std::string& tags = given_->core_tags[c];
            table += message(rank_[c] != 0 && rank_[c] % columns == 0 ? "</tr><tr>" : "",
                             R"(<td align="left"><font color=")", colour(c), "\">",
                             glyphs.at(form(c)), "</font> ", as_html(given_->labels[c]),
                             tags.empty() ? "" : ": " + as_html(tags), " (",
                             counted(sizes_[c], "node"), ")  </td>");
        }
        const std::string others =
            sizes_.size() > most_styles
                ? message("Grey: the other ", sizes_.size() - most_styles, " communities. ")
                : "";
        return message(table, sizes_.empty() ? "" : "</tr><tr>", "<td colspan=\"", columns, "\">",
                       others, remark, " </td></tr></table>>");
    }

private:
    static std::string as_html(std::string_view text) {
        std::string html;
        for (const char c : detail::with_references(legible(text), false)) {
            html.append(c == '\\' ? 2 : 1, c);
        }
        return html;
    }

    const matched_communities* given_;
    std::vector<node_id> sizes_;
    detail::buffer<community_id> by_size_;
    std::vector<std::size_t> rank_;
};

std::string preamble(bool directed, const std::string& legend) {
    return message(
        directed ? "digraph" : "graph",
        " {\n  graph [layout=neato, start=1, overlap=false, sep=\"+3\", pack=true, "
        "outputorder=edgesfirst,\n"
        "         bgcolor=white, pad=0.2, size=\"16,16\", fontname=Helvetica, fontsize=16, label=",
        legend,
        "];\n"
        "  node [style=filled, color=\"#444444\", penwidth=0.6, fontname=Helvetica, fontsize=9, "
        "fixedsize=shape];\n"
        "  edge [color=\"#00000030\", arrowsize=0.4];\n");
}

std::string fill_of(std::span<const membership> own, const palette& styles) {
    if (own.size() <= 1) {
        return own.empty() ? "shape=circle, fillcolor=white"
                           : message("shape=", shapes.at(styles.form(own[0].community)),
                                     ", fillcolor=\"", styles.colour(own[0].community), '"');
    }
    std::string wedges;
    for (const membership& m : own) {
        wedges += message(wedges.empty() ? "" : ":", styles.colour(m.community), ';',
                          std::floor(m.strength * 1000) / 1000);
    }
    return "shape=circle, style=wedged, fillcolor=\"" + wedges + '"';
}

} // namespace

std::string picture_of_nodes(const network& net, const node_names& names,
                             const matched_communities& given) {
    const csr_graph& g = net.graph;
    constexpr node_id most_labelled = 150;
    const palette styles(given);
    const cover& of = given.cover;
    std::string dot = preamble(
        g.is_directed(),
        styles.legend(message(of.overlapping_count() == 0 ? "" : "Split: in several communities. ",
                              of.uncovered_count() == 0 ? "" : "White: in none. ",
                              net.sides.empty() ? "" : "Double outline: the right side. ",
                              g.is_signed() ? "Dashed red: negative." : "")));
    for (node_id v = 0; v < g.node_count(); ++v) {
        const std::string name = detail::dot_label(legible(names[v]));
        dot += message("  n", v, " [label=", g.node_count() <= most_labelled ? name : "\"\"",
                       ", tooltip=", name, ", width=0.36, height=0.36, ", fill_of(of[v], styles),
                       !net.sides.empty() && net.sides[v] == 1 ? ", peripheries=2" : "", "];\n");
    }
    detail::for_each_edge(g, [&](node_id v, node_id u, double weight) {
        if (u != v) {
            dot += message("  n", v, g.is_directed() ? " -> n" : " -- n", u,
                           weight < 0 ? " [len=4, style=dashed, color=\"#D55E0090\"];\n"
                           : detail::shared_count(of, u, v) != 0
                               ? " [len=1];\n"
                               : " [len=3.5, color=\"#00000018\"];\n");
        }
    });
    return dot + "}\n";
}

std::string picture_of_communities(const csr_graph& g, const matched_communities& given) {
    constexpr std::size_t most_drawn = 60;
    const palette styles(given);
    const auto drawn = styles.largest(most_drawn);
    std::string dot =
        preamble(false, styles.legend(message("The largest ", drawn.size(), " of ",
                                              given.cover.community_count(),
                                              " are drawn, by size, with their strongest ties.")));
    for (const community_id c : drawn) {
        const double width =
            0.3 + (1.2 * std::sqrt(static_cast<double>(styles.size(c)) / styles.size(drawn[0])));
        dot += message("  c", c, " [label=", detail::dot_label(legible(given.labels[c])),
                       ", fontsize=14, width=", width, ", height=", width, ", ",
                       fill_of(std::array{membership{.community = c}}, styles), "];\n");
    }
    std::map<std::pair<community_id, community_id>, double> between;
    detail::for_each_edge(g, [&](node_id v, node_id u, double weight) {
        for (const membership& a : given.cover[v]) {
            for (const membership& b : given.cover[u]) {
                if (a.community != b.community && weight > 0 &&
                    std::max(styles.rank(a.community), styles.rank(b.community)) < most_drawn) {
                    between[std::minmax(a.community, b.community)] +=
                        weight * a.strength * b.strength;
                }
            }
        }
    });
    std::vector<std::pair<double, std::pair<community_id, community_id>>> ties;
    std::ranges::for_each(between,
                          [&](const auto& tie) { ties.emplace_back(tie.second, tie.first); });
    std::sort(ties.rbegin(), ties.rend());
    for (const auto& [weight, ends] :
         std::span(ties).first(std::min(ties.size(), 3 * drawn.size()))) {
        dot += message("  c", ends.first, " -- c", ends.second,
                       " [len=3, penwidth=", 0.5 + (8 * weight / ties[0].first), "];\n");
    }
    return dot + "}\n";
}

} // namespace kith::cli
