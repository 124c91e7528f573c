#include "summary.hpp"

#include <kith/io/text/strings.hpp>
#include <kith/methods/rows/detected.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <sstream>

namespace kith::cli {

namespace {

class summary {
public:
    summary(const json& facts, const workflow::request& asked, const workflow::outcome& found)
        : facts_(&facts), asked_(&asked), found_(&found) {}

    void say_all() const {
        if (has("moved")) {
            say_update();
            return;
        }
        say_graph();
        if (has("distinct") && !is("distinct") && count("chosen_scale") != 0) {
            line("these communities are not distinct: their borders change from run to run, as "
                 "where a continuum is cut into patches. Do not take them for real groups without "
                 "other evidence");
        }
        say_run();
        say_settings();
        for (const auto& [key, part] : {std::pair("edges_kept", &summary::say_thinning),
                                        {"reweight", &summary::say_reweighting},
                                        {"scales", &summary::say_scales},
                                        {"placed", &summary::say_attributes},
                                        {"core_tags", &summary::say_core_tags},
                                        {"steps", &summary::say_tag_cut},
                                        {"objective", &summary::say_objective},
                                        {"codelength", &summary::say_codelength},
                                        {"alone", &summary::say_alone},
                                        {"partition_density", &summary::say_link_clusters},
                                        {"block_matrix", &summary::say_blocks},
                                        {"layer_modularity", &summary::say_layers},
                                        {"slices", &summary::say_slices},
                                        {"nmi", &summary::say_truth}}) {
            if (has(key)) {
                (this->*part)();
            }
        }
    }

private:
    template <class... Parts>
    static void line(const Parts&... parts) {
        say(detail::message(parts...));
    }

    [[nodiscard]] bool has(const char* key) const { return facts_->contains(key); }
    [[nodiscard]] const json& at(const char* key) const { return facts_->at(key); }
    [[nodiscard]] bool is(const char* key) const { return facts_->value(key, false); }
    [[nodiscard]] std::uint64_t count(const char* key) const { return at(key); }
    [[nodiscard]] std::string value(const char* key) const { return shown(at(key)); }

    [[nodiscard]] json given(std::string_view option) const {
        const auto entry = asked_->settings.options.find(option);
        return entry == asked_->settings.options.end() ? json()
                                                       : to_json(detail::fact_of(entry->second));
    }

    void say_graph() const {
        line(counted(count("nodes"), "node"), ", ", counted(count("edges"), "edge"),
             is("directed") ? ", directed" : "", is("weighted") ? ", weighted" : "",
             has("negative_edges") ? ", " + value("negative_edges") + " negative" : "",
             has("left_nodes") ? "; two sides of " + value("left_nodes") + " and " +
                                     value("right_nodes") + " nodes"
                               : "");
        if (has("neighbours")) {
            line("each row is a point with ", counted(count("coordinates"), "coordinate"),
                 ", linked to its ", count("neighbours"), " nearest");
        }
        if (has("columns_used")) {
            const json& used = at("columns_used");
            line("the ends are columns ", shown(used["source"]), " and ", shown(used["target"]),
                 used.contains("weight") ? ", and the weights column " + shown(used["weight"])
                                         : "");
        }
        if (has("tags")) {
            line(counted(count("tags"), "tag"), "; ", counted(count("users_without_tags"), "node"),
                 " without tags, ", count("users_without_links"), " without links");
        }
    }

    void say_run() const {
        const bool overlaps = facts_->value("overlapping_nodes", 0) != 0;
        line(value("method"), ": ", counted(count("communities"), "community", "communities"),
             overlaps
                 ? ", " + counted(count("overlapping_nodes"), "node") + " in several, overlapping"
                 : ",",
             " modularity ", value("modularity"),
             facts_->value("resolution", 1.0) != 1 ? " at resolution 1 (" : " (",
             counted(count("iterations"), "iteration"), ", ", value("stopped"), ", ",
             value("seconds_detect"), " s)");
    }

    /// Those that the method was left to choose, as the flags that would give them.
    void say_settings() const {
        std::vector<std::string> flags;
        for (const auto& [name, held] : found_->chosen) {
            const json chosen = to_json(detail::fact_of(held));
            if (chosen == given(name)) {
                continue;
            }
            if (name == "guard" && chosen == "on") {
                line("large communities were held back, so that none swallows the rest (--guard "
                     "on)");
            } else if (name == "start") {
                line("started from ", shown(chosen));
            } else if (name == "max_memberships" && !asked_->has("as_printed")) {
                line("one run went through several --max-memberships, and did best at ",
                     shown(chosen));
            } else if (name != "guard" && name != "resolution") {
                flags.push_back(flag_of(name) + ' ' + shown(chosen));
            }
        }
        if (!flags.empty()) {
            line("the settings that it chose: ", detail::joined(flags, std::identity(), " "));
        }
    }

    void say_thinning() const {
        line("the method ran on ", count("edges_kept"),
             " of the edges, and the modularity above is that of the graph as given");
    }

    void say_reweighting() const {
        line("the method ran on new weights (--reweight ", value("reweight"),
             "), and the modularity above is that of the graph as given");
    }

    void say_link_clusters() const {
        line("edges were joined down to a similarity of ", value("threshold"),
             ", for a partition density of ", value("partition_density"));
    }

    void say_scales() const {
        const bool grouped = count("chosen_scale") != 0;
        if (!asked_->has("k")) {
            line("chose ", value("chosen"), ", of ", counted(at("scales").size(), "scale"),
                 " tried: ", grouped ? reason_for_scale() : "no split describes the links better");
        }
        if (is("significant")) {
            line(!is("distinct")
                     ? "the links are not random, but that does not make the borders real"
                 : at("evidence") < 10 ? "the evidence is fair"
                                       : "the evidence is strong",
                 ": these communities describe the links in ",
                 std::llround(at("evidence").get<double>()),
                 " nats less than one community does (3 would be odds of 20 to 1)");
        } else if (is("tags_decisive") || asked_->has("k")) {
            line("the links alone are too little evidence for these communities");
        } else {
            line(grouped ? "the evidence is weak: the links show more grouping than chance, but "
                           "too little to be sure of these communities"
                         : "the links show no more grouping than chance");
        }
        if (at("levels").size() > 1) {
            line("the good scales have ", value("levels"), " communities",
                 asked_->has("levels") ? "" : "; --levels writes them");
        }
    }

    [[nodiscard]] std::string reason_for_scale() const {
        return detail::message(
            is("tags_decisive") ? "its communities lie furthest apart, and follow the links"
            : is("significant")
                ? "it best combines evidence, modularity and the agreement of independent runs"
                : "no scale has enough evidence, and this one comes closest",
            " (the runs agree to ", std::round(at("agreement").get<double>() * 100), "%)");
    }

    void say_attributes() const {
        if (is("tags_used")) {
            line(!has("features") ? "the tags"
                 : !has("tags")   ? "the features"
                                  : "the tags and features",
                 is("tags_decisive")
                     ? " agree with the links, and both shaped the communities"
                     : " agree with the links, but the links alone shaped the communities");
        }
        if (count("placed") != 0) {
            line(counted(count("placed"), "node"), " without a link to any community ",
                 is("tags_used") ? "joined the one that is most alike" : "joined the largest");
        }
    }

    void say_core_tags() const {
        constexpr std::size_t most_named = 100;
        std::vector<node_id> sizes(found_->numbers.size());
        std::ranges::for_each(found_->cover.memberships(),
                              [&](const membership& m) { ++sizes[found_->numbers[m.community]]; });
        for (std::size_t c = 0;
             facts_->value("tags_used", true) && c < std::min(sizes.size(), most_named); ++c) {
            std::vector<std::string> held;
            for (const json& tag : at("core_tags")[c]) {
                held.push_back(shown(tag) + " (held by " +
                               shown(at("core_tag_holders")[c][held.size()]) + ')');
            }
            line("community ", c, " (", counted(sizes[c], has("steps") ? "user" : "node"),
                 "): ", held.empty() ? "no tag is typical of it" : detail::joined(held));
        }
    }

    void say_tag_cut() const {
        line(counted(count("adopted"), "user"), " placed by their links alone, ",
             count("left_over"), " in no community");
        if (is("estimated")) {
            line("the likeness of tags was estimated from a seeded sample of the users");
        }
        if (count("gained_tags") != 0) {
            line("expansion gave users ", counted(count("gained_tags"), "more tag"));
        }
        if (asked_->has("k") && at("communities") < given("k")) {
            line("there are fewer communities than -k asks for: no other tag marks out a group");
        }
    }

    void say_objective() const {
        const std::string maximised =
            detail::message(has("slices")             ? "multislice "
                            : has("layer_modularity") ? "multiplex "
                                                      : "",
                            given("signed") == true ? "signed " : "",
                            given("bipartite") == true ? "bipartite " : "",
                            asked_->has("use_direction") ? "directed " : "",
                            at("objective") == "cpm" ? "CPM" : "modularity");
        if (at("resolution") != 1 || maximised != "modularity") {
            line("used resolution ", value("resolution"), ", at which the ", maximised, " is ",
                 value("quality"));
        }
        if (has("unsplit")) {
            line(counted(at("levels").back(), "community was", "communities were"), " split in ",
                 counted(at("levels").size() - 1, "round"),
                 count("unsplit") == 0 ? ""
                                       : "; " + counted(count("unsplit"), "part") +
                                             " above --split-above will not split");
        }
    }

    void say_codelength() const { line("the codelength is ", value("codelength"), " bits a step"); }

    void say_alone() const {
        line(counted(count("alone"), "node is in no clique, and stays",
                     "nodes are in no clique, and stay"),
             " alone");
    }

    [[nodiscard]] std::string block_name(std::size_t block) const {
        const json& number = at("block_communities")[block];
        return number.is_null() ? "(empty)" : shown(number);
    }

    void say_blocks() const {
        constexpr std::size_t most_listed = 20;
        const std::vector<std::vector<double>> matrix = at("block_matrix");
        std::vector<std::size_t> filled(matrix.size());
        std::iota(filled.begin(), filled.end(), std::size_t{0});
        std::erase_if(filled, [&](std::size_t r) { return at("block_communities")[r].is_null(); });
        line("log-likelihood ", value("log_likelihood"), " (higher is a closer fit)");
        if (!matrix.empty() && matrix.size() <= most_listed) {
            json table;
            for (std::size_t r = 0; r < matrix.size(); ++r) {
                table[r][is("directed") ? "from \\ to" : ""] = block_name(r);
                for (const std::size_t s : filled) {
                    table[r][block_name(s)] = std::round(matrix[r][s] * 1e4) / 1e4;
                }
            }
            std::ostringstream text;
            print_table(text << "block matrix (shares of all links):\n", table);
            line(text.str().substr(0, text.str().size() - 1));
        }
        std::ranges::for_each(filled, [&](std::size_t r) { say_block(matrix[r], r); });
        if (count("unlinked_nodes") != 0) {
            line("one extra community holds the ", counted(count("unlinked_nodes"), "node"),
                 " without links");
        }
    }

    void say_block(const std::vector<double>& row, std::size_t block) const {
        const double sent = std::accumulate(row.begin(), row.end(), 0.0);
        const auto top = static_cast<std::size_t>(std::ranges::max_element(row) - row.begin());
        const auto percent = [&](std::size_t to) {
            return detail::message(std::lround(100 * (row[to] / sent)), '%');
        };
        line("community ", block_name(block),
             sent < 1e-6    ? " sends no links"
             : top == block ? " links inward (" + percent(top) + " of its links)"
                            : " links to community " + block_name(top) + " (" + percent(top) +
                                  " of its links; " + percent(block) + " inward)");
    }

    void say_layers() const {
        constexpr std::size_t most_named = 12;
        const json& layers = at("layer_modularity");
        std::vector<std::string> each;
        for (auto layer = layers.begin(); layer != layers.end() && each.size() < most_named;
             ++layer) {
            each.push_back(detail::printable(layer.key()) + ' ' + shown(layer.value()));
        }
        line("the modularity in ", counted(layers.size(), "layer"), ": ", detail::joined(each),
             layers.size() > each.size() ? ", ..." : "");
    }

    void say_slices() const {
        if (const json& slices = at("slices"); !slices.empty()) {
            line(counted(slices.size(), "slice"), ", from ", shown(slices.front()), " to ",
                 shown(slices.back()), ", at coupling ", value("coupling"));
            say_events();
        }
    }

    void say_events() const {
        const json& events = at("events");
        for (std::size_t i = 0; i < std::min(events.size(), events_said); ++i) {
            const json& event = events[i];
            const std::string from = shown(event["from"]);
            const std::string to = shown(event["to"]);
            const std::string kind = event["kind"];
            line(event.contains("slice") ? "at " + shown(event["slice"]) + ", " : "",
                 kind == "born"   ? to + " was born"
                 : kind == "died" ? from + " died"
                                  : detail::message(from, ' ', kind, " into ", to));
        }
        if (events.empty()) {
            line("no community was born, died, merged or split");
        } else if (found_->events.size() > events_said) {
            line("and ", counted(found_->events.size() - events_said, "more event"),
                 "; --summary lists them all");
        }
    }

    void say_update() const {
        line(counted(count("nodes"), "node"), ", ", counted(count("edges"), "edge"), "; ",
             count("new_nodes"), " new nodes, ", count("removed_nodes"), " removed");
        line("update: ", counted(count("communities"), "community", "communities"), ", modularity ",
             value("modularity"), "; ", counted(count("moved"), "node"), " moved (",
             value("seconds_detect"), " s)");
        say_events();
    }

    void say_truth() const {
        line(
            "against the truth",
            count("common_nodes") == count("nodes")
                ? ""
                : detail::message(", on ", count("common_nodes"), " of ", count("nodes"), " nodes"),
            has("slices") ? ", as means over the slices" : "", " (1 is a perfect match): AMI ",
            value("ami"), ", NMI ", value("nmi"), ", overlapping NMI ", value("overlapping_nmi"),
            ", F1 ", value("f1"), ", Jaccard ", value("jaccard"));
    }

    const json* facts_;
    const workflow::request* asked_;
    const workflow::outcome* found_;
};

} // namespace

void summarise(const json& facts, const workflow::request& asked, const workflow::outcome& found) {
    summary(facts, asked, found).say_all();
}

} // namespace kith::cli
