// Communities without a method or a resolution to choose: tries many scales, keeps one on which
// independent runs agree and that describes the graph well, and ends with the consensus of those
// runs. It also says how sure it is, and when there is nothing to find.
//
// Given tags or features, it finds communities whose members are both linked and alike.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/partition.hpp>
#include <kith/detect/lpa.hpp>
#include <kith/engine/attributes/settling.hpp>
#include <kith/engine/scales/result.hpp>
#include <kith/graph/access/source.hpp>
#include <kith/graph/builder.hpp>
#include <kith/graph/feature_table.hpp>
#include <kith/graph/reweighting.hpp>
#include <kith/metrics/adjusted_rand.hpp>
#include <kith/metrics/description_length.hpp>
#include <kith/run.hpp>

#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

namespace kith {

/// For kith::find_communities, which needs none of them.
struct find_communities_options {
    std::uint64_t seed = 0;
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};

    /// What is known about the nodes, with a row for each. Either or both may be given.
    const tag_sets* tags = nullptr;
    const feature_table* features = nullptr; ///< likewise; both are only borrowed for the call
    /// Exactly this many communities, which small components then join. If the other components
    /// are more than k and no tags are used, those stay apart, and it stops as `disconnected`.
    std::optional<community_id> k{};
    /// Search the graph of kith::reweighted. New weights can make groups out of noise, so the
    /// evidence is that of the graph as given, and so is the verdict that there is nothing to find.
    std::optional<reweighting> reweight{};
};

namespace detail {
KITH_DETAIL_ON_DEMAND find_communities_result
run_find_communities(const graph_source& g, const find_communities_options& options);

/// The same for options without tags, features, k or new weights.
KITH_DETAIL_ON_DEMAND find_communities_result
find_by_links(const graph_source& g, const find_communities_options& options);
} // namespace detail

/// Finds communities at a scale that it chooses itself. The command's `auto`. It takes five to ten
/// times as long as kith::leiden. Without tags, features or k, every community is connected, and a
/// small component is one. Weights count, in any unit. It works on a copy of the graph, unless that
/// is an undirected csr_graph without self-loops or small components. Throws graph_error for a bad
/// graph, and argument_error for k out of range, or for tags or features of another number of
/// nodes.
template <graph G>
KITH_DETAIL_INLINE find_communities_result
find_communities(const G& g, const find_communities_options& options = {}) {
    // Inline, so that a program which gives none of these need not optimise the code for them.
    const bool links_only =
        options.tags == nullptr && options.features == nullptr && !options.k && !options.reweight;
    return links_only ? detail::find_by_links(detail::source_of(g), options)
                      : detail::run_find_communities(detail::source_of(g), options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_FIND_COMMUNITIES)
#include <kith/engine/attributes/joint_graph.hpp>
#include <kith/engine/attributes/placing.hpp>
#include <kith/engine/scales/answer.hpp>
#include <kith/engine/start.hpp>
#include <kith/engine/tags/naming.hpp>
#include <kith/graph/reweighted.hpp>

#include <algorithm>
#include <utility>

namespace kith::detail {

/// So that even a small graph gets threads for its runs.
inline constexpr std::uint64_t passes_of_a_survey = 8;

KITH_DETAIL_IF_USED
class community_finder {
public:
    KITH_DETAIL_DRIVER community_finder(const csr_graph& g, const find_communities_options& options,
                                        const run_context& run)
        : options_(&options), run_(&run), n_(g.node_count()), whole_(&g),
          pruned_(g, run.team(), options.k.value_or(0)) {}

    KITH_DETAIL_DRIVER find_communities_result find() && {
        if ((options_->tags != nullptr || options_->features != nullptr) && !run_->cancelled()) {
            embed();
        }
        const bool decisive = attributes_decide();
        if (decisive) {
            find_in_joint_graph();
        } else if (options_->k) {
            find_count(pruned_);
        } else {
            by_links();
            place_unlinked();
        }
        if (!places_.empty() || options_->k) {
            weigh_scales_by_links();
        }
        result_.tags_used = !places_.empty();
        result_.tags_decisive = decisive;
        if (options_->tags != nullptr) {
            name_communities(*options_->tags);
        }
        return std::move(result_);
    }

    /// For what was found under other weights.
    KITH_DETAIL_DRIVER find_communities_result judge(find_communities_result found) && {
        result_ = std::move(found);
        weigh_scales_by_links();
        if (result_.significant || result_.tags_decisive || options_->k || run_->cancelled()) {
            return std::move(result_);
        }
        found = std::exchange(result_, {});
        find_communities_result as_given = std::move(*this).find();
        return std::move(as_given.chosen == 0 ? as_given : found);
    }

private:
    KITH_DETAIL_DRIVER void embed() {
        links_ = links_of(*whole_, pruned_.coder());
        direction_finder<if_used> finder(
            links_, attribute_matrix<if_used>(n_, options_->tags, options_->features),
            subseed(survey_seed, 0), *run_);
        places_ = embedding<if_used>(std::move(finder).find(), links_, *run_);
    }

    const find_communities_result& by_links() {
        if (result_.scales.empty()) {
            result_ = choose_scale(pruned_, options_->seed, *run_);
        }
        return result_;
    }

    /// Attributes that marked c equal communities exactly would have a strength of c times their
    /// modularity. They decide if they account for `enough` of the links' own communities, or for
    /// half. Those count less the less their runs agree. Where the runs leave no doubt, attributes
    /// could only merge what the links have right.
    KITH_DETAIL_DRIVER bool attributes_decide() {
        constexpr double enough = 2.6;
        constexpr double beyond_doubt = 0.93; // an agreement
        if (places_.empty() || (options_->k && places_.strength() >= enough)) {
            return !places_.empty();
        }
        const find_communities_result& links = by_links();
        if (!options_->k && links.significant && links.chosen != 0 &&
            links.scales[links.chosen].agreement >= beyond_doubt) {
            return false;
        }
        const partition found = pruned_.part_of(links.partition);
        const double half = std::min(options_->k.value_or(none), found.community_count()) / 2.0;
        return places_.strength() >= std::min(enough, half) *
                                         fit(pruned_.coder(), found).modularity *
                                         links.scales[links.chosen].agreement;
    }

    /// Nearest neighbours form small groups whatever the data, so the joint graph's own evidence
    /// says little. A scale is good if its communities lie apart, and follow the links.
    KITH_DETAIL_DRIVER void find_in_joint_graph() {
        const csr_graph joint =
            joint_graph(std::move(links_), places_, subseed(survey_seed, 1), *run_);
        const pruned_graph<if_used> pruned(joint, run_->team(), options_->k.value_or(0));
        const scale_scorer scorer{
            [&](const partition& p) {
                constexpr double count_power = 0.2; // smoothing alone sets small groups apart
                const partition full = pruned.in_full(p);
                const fit links(pruned_.coder(), pruned_.part_of(full));
                // 1 - by_chance offsets that few centres lie further apart.
                return std::max(community_centres<if_used>(places_, full).margin(), 0.0) *
                       (1 - links.by_chance) * std::max(links.modularity, 0.0) /
                       std::pow(p.community_count(), count_power);
            },
            [&](const partition& p) {
                return pruned.part_of(
                    settled(pruned.in_full(p), joint, places_, options_->k.has_value(), *run_));
            }};
        if (options_->k) {
            find_count(pruned, &scorer);
        } else {
            result_ = choose_scale(pruned, options_->seed, *run_, &scorer);
        }
    }

    /// Those beyond the k largest of the pruned graph, and the small components, join others.
    KITH_DETAIL_DRIVER void find_count(const pruned_graph<if_used>& pruned,
                                       const scale_scorer* scorer = nullptr) {
        const community_id k = options_->k.value_or(1);
        result_ = choose_count(pruned, k, options_->seed, *run_, scorer);
        partition& p = result_.scales[result_.chosen].partition;
        std::vector<node_id> sizes(p.community_count());
        for (node_id v = 0; v < n_; ++v) {
            sizes[p[v]] += static_cast<node_id>(pruned.number(v) != none);
        }
        std::vector<community_id> hosts = hosts_by_size(sizes);
        if (hosts.size() > k && places_.empty()) {
            result_.stopped = result_.converged() ? stop_reason::disconnected : result_.stopped;
        } else {
            hosts.resize(std::min<std::size_t>(hosts.size(), k));
        }
        result_.placed = join_chosen(hosts, true);
    }

    /// At every scale, a node without links joins the community that it is most like.
    KITH_DETAIL_DRIVER void place_unlinked() {
        for (std::size_t s = 1; s < result_.scales.size() && !places_.empty(); ++s) {
            partition& p = result_.scales[s].partition;
            std::vector<node_id> sizes(p.community_count());
            for (node_id v = 0; v < n_; ++v) {
                sizes[p[v]] += static_cast<node_id>(links_.degrees[v] > 0);
            }
            if (s == result_.chosen) {
                result_.placed += join_chosen(hosts_by_size(sizes), false);
            } else {
                join_hosts(p, hosts_by_size(sizes), false, places_, {}, run_->team());
            }
        }
    }

    /// As join_hosts. A host keeps its stability.
    KITH_DETAIL_DRIVER node_id join_chosen(std::span<const community_id> hosts, bool must) {
        partition& p = result_.scales[result_.chosen].partition;
        const partition before = p;
        const node_id placed =
            join_hosts(p, hosts, must, places_, result_.confidence, run_->team());
        const std::vector<double> earlier = std::exchange(result_.community_stability, {});
        for (const best_match& most : best_matches(p, before, run_->team())) {
            result_.community_stability.push_back(earlier[most.host]);
        }
        return placed;
    }

    KITH_DETAIL_DRIVER void weigh_scales_by_links() {
        for (tried_scale& scale : result_.scales) {
            scale.description_length = pruned_.coder().length(pruned_.part_of(scale.partition));
        }
        conclude(result_, pruned_.coder().length_as_one());
    }

    /// Tags that are not used would name a community only by chance.
    KITH_DETAIL_DRIVER void name_communities(const tag_sets& tags) {
        constexpr std::size_t most_names = 3;
        const partition& p = result_.partition;
        const auto members = group_by_label(p.labels(), p.community_count(), run_->team());
        group_namer namer(tags);
        for (community_id c = 0; c < members.size(); ++c) {
            namer.look_at(members[c]);
            result_.core_tags.push_back(namer.standing_out(result_.tags_used ? most_names : 0));
            result_.core_tag_holders.push_back(namer.holder_counts(result_.core_tags.back()));
        }
    }

    const find_communities_options* options_;
    const run_context* run_;
    node_id n_;
    const csr_graph* whole_;
    pruned_graph<if_used> pruned_;
    link_matrix links_;
    embedding<if_used> places_;
    find_communities_result result_;
};

KITH_DETAIL_ON_DEMAND find_communities_result
run_find_communities(const graph_source& g, const find_communities_options& options) {
    check_rows("tags", options.tags, g.view.nodes);
    check_rows("features", options.features, g.view.nodes);
    return run_on_sorted_rows(
        g, options, passes_of_a_survey, [&](const csr_graph& rows, const run_context& run) {
            community_finder<if_used> given(rows, options, run);
            if (!options.reweight) {
                return std::move(given).find();
            }
            const csr_graph weighed = reweigh(rows, *options.reweight, run.team());
            return std::move(given).judge(community_finder<if_used>(weighed, options, run).find());
        });
}

KITH_DETAIL_ON_DEMAND find_communities_result
find_by_links(const graph_source& g, const find_communities_options& options) {
    return run_on_sorted_rows(
        g, options, passes_of_a_survey, [&](const csr_graph& rows, const run_context& run) {
            return choose_scale(pruned_graph<if_used>(rows, run.team()), options.seed, run);
        });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
