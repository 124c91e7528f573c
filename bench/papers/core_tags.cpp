// Ma, Xie, He and Lin (2017), table 2 and figures 1 to 5: Tag Cut as k, theta, alpha and gamma
// vary.
#include "experiments.hpp"
#include "record.hpp"

#include <kith/detect/tag_cut.hpp>
#include <kith/generate/tagged.hpp>
#include <kith/metrics/f1.hpp>

#include <array>
#include <string_view>

namespace papers {

namespace {

/// The users and follows of the paper's three crawls, and the groups it settles on for each.
struct crawl {
    kith::node_id users;
    double follows;
    kith::community_id groups;
};

constexpr std::array crawls{crawl{85, 950, 3}, crawl{598, 6463, 5}, crawl{1265, 11695, 13}};

/// At theta 0 nearly every user gains nearly every tag, and larger networks take long.
constexpr kith::node_id most_users_at_theta_zero = 100;

void cut_tags(const kith::tagged_result& net, std::string_view sweep,
              const kith::expansion_options& expansion, double gamma) {
    const kith::tag_sets tags = kith::expand_tags(net.tags, expansion);
    for (const bool as_printed : {true, false}) {
        const kith::tag_cut_result found =
            kith::tag_cut(net.graph, tags, {.as_printed = as_printed, .gamma = gamma});
        const kith::tag_quality_result quality = kith::tag_quality(net.graph, tags, found.cover);
        record("tag_sweep")
            .add("users", net.graph.node_count())
            .add("sweep", sweep)
            .add("rule", as_printed ? "printed" : "default")
            .add("theta", expansion.theta)
            .add("alpha", expansion.alpha)
            .add("gamma", gamma)
            .add("gained", tags.holding_count() - net.tags.holding_count())
            .add("communities", found.cover.community_count())
            .add("f1", kith::f1(found.cover, net.truth))
            .add("cohesion", quality.cohesion)
            .add("coupling", quality.coupling)
            .print();
    }
}

} // namespace

void run_core_tags() {
    const double paper_gamma = kith::tag_cut_options().gamma;
    for (const crawl& c : crawls) {
        const kith::tagged_result net = kith::generate_tagged(
            {.users = c.users, .groups = c.groups, .follows = c.follows / c.users});
        record("tag_network")
            .add("users", c.users)
            .add("groups", c.groups)
            .add("follows", net.graph.edge_count())
            .add("tags", net.tags.tag_count())
            .add("holdings", net.tags.holding_count())
            .print();
        unsigned groups = 0;
        for (const auto& step :
             kith::tag_cut(net.graph, net.tags, {.k = 20, .as_printed = true}).steps) {
            groups += step.merged ? 0 : 1;
            record("tag_step")
                .add("users", c.users)
                .add("k", groups)
                .add("quality", step.quality.quality)
                .print();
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
}

} // namespace papers
