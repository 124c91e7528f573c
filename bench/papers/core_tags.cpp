// Ma, Xie, He and Lin (2017), table 2 and figures 1 to 6: Tag Cut as k, theta, alpha and gamma
// vary, and beside a stand-in for the R-C method.
#include "experiments.hpp"
#include "record.hpp"

#include <kith/community/by_size.hpp>
#include <kith/detect/link_clustering.hpp>
#include <kith/detect/tag_cut.hpp>
#include <kith/generate/tagged.hpp>
#include <kith/metrics/f1.hpp>

#include <array>
#include <string_view>

namespace papers {

namespace {

/// The users, tags and follows of the paper's three crawls, and the groups it settles on for each.
struct crawl {
    kith::node_id users;
    kith::tag_id tags;
    double follows;
    kith::community_id groups;
};

constexpr std::array crawls{crawl{85, 237, 950, 3}, crawl{598, 2034, 6463, 5},
                            crawl{1265, 4493, 11695, 13}};

/// Each user keeps a share of their tags, which is anything from none to all.
kith::tag_sets thinned(const kith::tag_sets& tags) {
    kith::detail::random_source random(0);
    std::vector<std::vector<std::string_view>> kept(tags.node_count());
    for (kith::node_id user = 0; user < kept.size(); ++user) {
        const double share = random.unit();
        for (const kith::tag_id tag : tags[user]) {
            if (random.unit() < share) {
                kept[user].push_back(tags.names()[tag]);
            }
        }
    }
    return kith::tag_sets(kept);
}

struct stand_in : kith::tagged_result {
    std::string_view holdings; ///< whether the users hold "even" or "uneven" numbers of tags

    [[nodiscard]] record heading(std::string_view kind) const {
        return record(kind).add("users", graph.node_count()).add("holdings", holdings);
    }
};

/// Users draw ever more rare tags, until there are as many distinct ones as in the crawl.
stand_in stand_in_for(const crawl& c, std::string_view holdings) {
    kith::tagged_options options{.users = c.users,
                                 .groups = c.groups,
                                 .follows = c.follows / c.users,
                                 .noise_tags = 200'000};
    for (;; options.noise += 0.1) {
        stand_in net{kith::generate_tagged(options), holdings};
        net.tags = holdings == "even" ? net.tags : thinned(net.tags);
        if (net.tags.tag_count() >= c.tags) {
            return net;
        }
    }
}

/// At theta 0 nearly every user gains nearly every tag, and larger networks take long.
constexpr kith::node_id most_users_at_theta_zero = 100;

void cut_tags(const stand_in& net, std::string_view sweep, const kith::expansion_options& expansion,
              double gamma) {
    const kith::tag_sets tags = kith::expand_tags(net.tags, expansion);
    const kith::tag_cut_result found =
        kith::tag_cut(net.graph, tags, {.as_printed = true, .gamma = gamma});
    const kith::tag_quality_result quality = kith::tag_quality(net.graph, tags, found.cover);
    net.heading("tag_sweep")
        .add("sweep", sweep)
        .add("theta", expansion.theta)
        .add("alpha", expansion.alpha)
        .add("gamma", gamma)
        .add("gained", tags.holding_count() - net.tags.holding_count())
        .add("communities", found.cover.community_count())
        .add("cohesion", quality.cohesion)
        .add("coupling", quality.coupling)
        .print();
}

/// As in figure 6, the paper's scores count only the ten largest communities.
void score_rival(const stand_in& net, std::string_view method, const kith::cover& found) {
    constexpr kith::community_id counted = 10;
    const std::vector<kith::community_id> rank = kith::ranks_by_size(found);
    std::vector<kith::membership> kept(found.memberships().begin(), found.memberships().end());
    std::erase_if(kept, [&](const kith::membership& m) { return rank[m.community] >= counted; });
    const kith::tag_quality_result quality =
        kith::tag_quality(net.graph, net.tags, kith::cover(found.node_count(), kept));
    net.heading("tag_rival")
        .add("method", method)
        .add("f1", kith::f1(found, net.truth))
        .add("cohesion", quality.cohesion)
        .add("coupling", quality.coupling)
        .add("quality", quality.quality)
        .print();
}

void experiment_on(const crawl& c, const stand_in& net) {
    const double paper_gamma = kith::tag_cut_options().gamma;
    const kith::tag_cut_options printed{.as_printed = true, .expansion = kith::expansion_options()};
    score_rival(net, "printed", kith::tag_cut(net.graph, net.tags, printed).cover);
    score_rival(net, "default", kith::tag_cut(net.graph, net.tags).cover);
    score_rival(net, "links", kith::link_clustering(net.graph, {.tags = &net.tags}).cover);
    unsigned groups = 0;
    for (const auto& step :
         kith::tag_cut(net.graph, net.tags, {.k = 20, .as_printed = true}).steps) {
        groups += step.merged ? 0 : 1;
        net.heading("tag_step").add("k", groups).add("quality", step.quality.quality).print();
    }
    for (int step = 0; step <= 10; ++step) {
        const double value = step / 10.0;
        if (step > 0 || c.users <= most_users_at_theta_zero) {
            cut_tags(net, "theta", {.theta = value}, paper_gamma);
        }
        cut_tags(net, "alpha", {.alpha = value}, paper_gamma);
        cut_tags(net, "gamma", {}, value);
    }
}

} // namespace

void run_core_tags(const std::filesystem::path& /*folder*/) {
    for (const crawl& c : crawls) {
        for (const std::string_view holdings : {"uneven", "even"}) {
            experiment_on(c, stand_in_for(c, holdings));
        }
    }
}

} // namespace papers
