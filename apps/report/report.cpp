#include "report.hpp"

#include "flows.hpp"
#include "json_text.hpp"
#include "nodes.hpp"

#include <kith/engine/tags/naming.hpp>
#include <kith/graph/derived/signs.hpp>
#include <kith/metrics/description_length.hpp>

#include <algorithm>
#include <utility>

namespace kith::report {

/// The files of page/ as one, with a mark where the data belongs. The build defines it.
std::string_view page_text();

namespace {

constexpr std::size_t bytes_for_data = 9'000'000;
constexpr std::size_t bytes_for_drawings = 2'400'000; // of members and links, at all scales
constexpr std::size_t most_scales = 6;

/// A node is in each community that has it in some slice, and most strongly in its usual one.
labelled_cover over_all_slices(const subject& given, std::vector<community_id>& copy_homes) {
    const layered_graph& slices = *given.input.layers;
    copy_homes = detail::homes_in(given.communities.cover);
    auto stays = detail::jagged<node_id>::collect(slices.node_count(), [&](const auto& put) {
        for (node_id copy = 0; copy < copy_homes.size(); ++copy) {
            put(slices.node_of(copy), copy_homes[copy]);
        }
    });
    const community_id count = given.communities.cover.community_count();
    detail::label_sums counter;
    std::vector<membership> memberships;
    for (node_id v = 0; v < stays.size(); ++v) {
        for (const auto [c, times] : counter.count(stays[v], count)) {
            memberships.push_back({v, c, times});
        }
    }
    std::vector<community_id> sources;
    labelled_cover all = workflow::with_labels(slices.node_count(), std::move(memberships),
                                               given.communities.labels, &sources);
    std::vector<community_id> renumbered(count);
    for (community_id c = 0; c < sources.size(); ++c) {
        renumbered[sources[c]] = c;
    }
    std::ranges::for_each(copy_homes,
                          [&](community_id& c) { c = c == none ? none : renumbered[c]; });
    return all;
}

/// Without self-loops.
arc_index edges_of(const detail::graph_view& g) {
    arc_index arcs = 0;
    for (node_id v = 0; v < g.nodes; ++v) {
        detail::for_each_link(g, v, [&](node_id, double) { ++arcs; });
    }
    return arcs / (g.directed ? 1 : 2);
}

class page_data {
public:
    page_data(const subject& given, const detail::graph_view& g, detail::thread_team& team)
        : given_(&given), graph_(g), rank_(g.nodes, none) {
        constexpr std::size_t most_listed = 2000;
        constexpr std::size_t most_listed_elsewhere = 500;
        labelled_cover main =
            given.input.sliced ? over_all_slices(given, copy_homes_) : given.communities;
        std::vector<const partition*> others;
        for (const partition& level : given.levels) {
            others.insert(others.end(), cover(level) == main.cover ? 0 : 1, &level);
        }
        std::ranges::sort(others, {},
                          [](const partition* p) { return std::pair(p->community_count(), p); });
        scales_left_out_ = others.size() - std::min(others.size(), most_scales - 1);
        others.resize(others.size() - scales_left_out_);
        for (const partition* level : others) {
            chosen_ +=
                static_cast<std::size_t>(level->community_count() < main.cover.community_count());
            scales_.emplace_back(g, labelled_cover{*level}, most_listed_elsewhere, team);
        }
        scales_.emplace(scales_.begin() + static_cast<std::ptrdiff_t>(chosen_), g, std::move(main),
                        most_listed, team);
        records_.emplace(given, g, scales_, chosen_, copy_homes_);
        if (given.tags != nullptr) {
            namer_.emplace(*given.tags);
        }
    }

    std::string json(arc_index edges) {
        const subject& given = *given_;
        const survey& main = scales_[chosen_];
        const std::string scales =
            json_list(scales_, [&](const survey& s) { return scale_json(s); });
        const std::string time =
            given.input.sliced ? time_flow(given.input, copy_homes_, main) : "null";
        const workflow::graph_input& in = given.input; // a sum of layers has weights in any case
        const bool weighted =
            in.layers != nullptr ? in.layers->stacked().is_weighted() : in.graph.is_weighted();
        const std::size_t used = std::min(bytes_for_data, scales.size() + time.size());
        return message(
            "{\"title\":", json_string(given.title), ",\"method\":", json_string(given.method),
            ",\"notes\":",
            json_list(given.notes, [](const auto& line) { return json_string(line, 1000); }),
            ",\"nodes\":", graph_.nodes, ",\"edges\":", edges,
            ",\"directed\":", given.input.graph.directed ? "true" : "false",
            ",\"weighted\":", weighted ? "true" : "false",
            ",\"evidence\":", json_number(evidence()),
            ",\"agreement\":", json_number(given.agreement), ",\"distinct\":",
            !given.distinct   ? "null"
            : *given.distinct ? "true"
                              : "false",
            ",\"doubtful\":",
            given.confidence.empty() ? "null"
                                     : message(std::ranges::count_if(
                                           given.confidence, [](double x) { return x < 0.5; })),
            ",\"overlapping\":", main.communities().overlapping_count(),
            ",\"uncovered\":", main.communities().uncovered_count(), ",\"chosen\":", chosen_,
            ",\"scalesLeftOut\":", scales_left_out_, ",\n\"time\":", time, ",\n\"scales\":", scales,
            ",\n", records_->finish(bytes_for_data - used), '}');
    }

private:
    /// Working it out takes about as long as a quick method.
    [[nodiscard]] std::optional<double> evidence() const {
        const cover& communities = scales_[chosen_].communities();
        if (given_->evidence || given_->input.sliced || detail::is_large(graph_)) {
            return given_->evidence;
        }
        return description_length(graph_, communities.strongest(), 1).evidence;
    }

    /// The smallest communities are drawn first, and leave to the others what they do not need.
    std::string scale_json(const survey& scale) {
        const bool chosen = &scale == &scales_[chosen_];
        const std::vector<community_figures>& listed = scale.listed();
        std::size_t room = bytes_for_drawings / (scales_.size() + 1) * (chosen ? 2 : 1);
        double heaviest_link = 0;
        for (const community_figures& c : listed) {
            heaviest_link = std::max(heaviest_link, c.mapped.empty() ? 0 : c.mapped[0].votes);
        }
        std::vector<std::string> rows(listed.size());
        for (std::size_t left = listed.size(); left != 0; --left) {
            const community_figures& c = listed[left - 1];
            const std::size_t before = records_->bytes();
            const std::string drawn = drawing_of(c, room / left);
            room -= std::min(room, drawn.size() + records_->bytes() - before);
            rows[left - 1] =
                message("\n{\"id\":", c.id, ",\"label\":", json_string(scale.label(c.id)),
                        ",\"size\":", c.size, ",\"inside\":", json_number(c.inner / c.volume),
                        ",\"confidence\":",
                        json_number(chosen ? mean_confidence(scale.members(c.id)) : std::nullopt),
                        ",\"tags\":", tags_of(scale, c.id, chosen),
                        ",\"near\":", near_list(c.near, c.volume), ",\"mapped\":",
                        json_list(c.mapped,
                                  [&](const auto& other) {
                                      return message('[', other.label, ',',
                                                     json_number(other.votes / heaviest_link), ']');
                                  }),
                        ',', drawn, '}');
        }
        return message("{\"count\":", scale.communities().community_count(),
                       ",\"labels\":", labels_of(scale),
                       ",\"inside\":", json_number(scale.inside()),
                       ",\"byChance\":", json_number(scale.by_chance()),
                       ",\"truth\":", given_->truth ? truth_flow(*given_->truth, scale) : "null",
                       ",\"communities\":", json_list(rows), '}');
    }

    /// For the communities that are not listed: true if they are numbers, and false if too long.
    static std::string labels_of(const survey& scale) {
        constexpr std::size_t most_bytes = 600'000;
        const community_id count = scale.communities().community_count();
        if (!scale.has_labels() || count == scale.listed().size()) {
            return "true";
        }
        const std::string all = json_list(
            detail::identity(count), [&](community_id c) { return json_string(scale.label(c)); });
        return all.size() <= most_bytes ? all : "false";
    }

    /// As many of the best-connected members as fit, with all the links between them.
    std::string drawing_of(const community_figures& c, std::size_t most_bytes) {
        constexpr std::size_t least_members = 3;
        const std::size_t before = records_->bytes();
        std::vector<node_id> places;
        std::string links;
        for (const node_id v : c.leaders) {
            const auto own = static_cast<node_id>(places.size());
            if (own >= least_members &&
                links.size() + (6 * places.size()) + records_->bytes() - before > most_bytes) {
                break;
            }
            detail::for_each_link(graph_, v, [&](node_id u, double) {
                if (rank_[u] != none) {
                    links += message(links.empty() ? "" : ",", rank_[u], ',', own);
                }
            });
            rank_[v] = own;
            places.push_back(records_->place_of(v));
        }
        std::ranges::for_each(c.leaders, [&](node_id v) { rank_[v] = none; });
        return message("\"members\":", json_list(places), ",\"links\":[", links, ']');
    }

    [[nodiscard]] std::optional<double> mean_confidence(std::span<const node_id> members) const {
        if (given_->confidence.empty()) {
            return std::nullopt;
        }
        double sum = 0;
        std::ranges::for_each(members, [&](node_id v) { sum += given_->confidence[v]; });
        return sum / static_cast<double>(members.size());
    }

    std::string tags_of(const survey& scale, community_id c, bool chosen) {
        constexpr std::size_t most_tags = 3;
        constexpr std::size_t longest = 100;
        if (chosen && !given_->input.sliced && c < given_->core_tags.size()) {
            return json_list(given_->core_tags[c],
                             [](const auto& tag) { return json_string(tag, longest); });
        }
        if (!namer_) {
            return "[]";
        }
        namer_->look_at(scale.members(c));
        return json_list(namer_->standing_out(most_tags), [&](tag_id tag) {
            return json_string(given_->tags->names()[tag], longest);
        });
    }

    const subject* given_;
    detail::graph_view graph_;
    detail::buffer<node_id> rank_; // among the members in hand
    std::vector<community_id> copy_homes_;
    std::vector<survey> scales_; // the coarsest first
    std::size_t chosen_ = 0;
    std::size_t scales_left_out_ = 0;
    std::optional<node_records> records_;
    std::optional<detail::group_namer> namer_;
};

} // namespace

std::string page_about(subject given) {
    const workflow::graph_input& in = given.input;
    csr_graph copy = in.layers != nullptr ? flattened(*in.layers, in.threads) : csr_graph();
    detail::graph_view links = in.layers != nullptr ? copy : in.graph;
    const arc_index edges = in.sliced ? in.layers->stacked().edge_count() : edges_of(links);
    if (links.has_negative) {
        links = copy = detail::magnitudes(links);
        given.notes.emplace_back("the page counts a negative link as a link of the same size");
    }
    const std::string data =
        detail::with_team(in.threads, detail::pass_cost(links), [&](detail::thread_team& team) {
            const detail::sorted_rows sorted(links, direction::undirected, team);
            return page_data(given, *sorted, team).json(edges);
        });
    constexpr std::string_view mark = "\"data\"\n";
    const std::string_view page = page_text();
    const std::size_t at = page.find(mark);
    return message(page.substr(0, at), data, page.substr(at + mark.size()));
}

} // namespace kith::report
