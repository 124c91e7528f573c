// The orders and tie rules that lpa-classic, lpa-entropy and stable-lpa are made of.
#pragma once

#include <kith/analysis/core_numbers.hpp>
#include <kith/engine/in_place/propagation.hpp>
#include <kith/metrics/nmi.hpp>

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

class random_order {
public:
    const schedule& next(std::span<const node_id> labels, std::uint64_t seed) {
        plan_.nodes = identity(labels.size());
        random_source(seed).shuffle(plan_.nodes);
        return plan_;
    }

private:
    schedule plan_;
};

/// By rising entropy of the labels on a node and its neighbours, equal entropies in random order.
template <class G>
class entropy_order {
public:
    /// With `shuffled_parts`, the order is then cut into that many parts and each is shuffled.
    entropy_order(const G& g, std::size_t shuffled_parts, thread_team& team)
        : graph_(&g), parts_(shuffled_parts), team_(&team) {}

    const schedule& next(std::span<const node_id> labels, std::uint64_t seed) {
        buffer<scored> nodes = entropies(labels);
        random_source random(seed);
        parallel_sort(*team_, std::span(nodes),
                      [](const scored& a, const scored& b) { return a.entropy < b.entropy; });
        settle_ties(
            nodes.begin(), nodes.end(), [](const scored& s) { return s.entropy; },
            [&](auto first, auto last) {
                std::sort(first, last,
                          [](const scored& a, const scored& b) { return a.node < b.node; });
                random.shuffle(std::span(first, last));
            });
        plan_.nodes.resize(nodes.size());
        std::ranges::transform(nodes, plan_.nodes.begin(), &scored::node);
        for (std::size_t part = 0, n = nodes.size(); part < parts_; ++part) {
            random.shuffle(std::span(plan_.nodes.data() + (part * n / parts_),
                                     plan_.nodes.data() + ((part + 1) * n / parts_)));
        }
        return plan_;
    }

private:
    struct scored {
        double entropy;
        node_id node;
    };

    [[nodiscard]] buffer<scored> entropies(std::span<const node_id> labels) const {
        buffer<scored> nodes(labels.size());
        per_worker<label_counter> counters(*team_);
        parallel_ranges(*team_, static_cast<node_id>(labels.size()), default_grain,
                        [&](node_id begin, node_id end, unsigned worker) {
                            label_counter& counter = counters[worker];
                            for (node_id v = begin; v < end; ++v) {
                                counter.reset(listed_count(*graph_, v) + 1);
                                counter.add(labels[v], 1);
                                double count = 1;
                                for_each_link(*graph_, v, [&](node_id u, double) {
                                    counter.add(labels[u], 1);
                                    ++count;
                                });
                                const double once = entropy_term(1, count);
                                nodes[v] = {0, v};
                                for (const auto& total : counter.totals()) {
                                    nodes[v].entropy += total.weight == 1
                                                            ? once
                                                            : entropy_term(total.weight, count);
                                }
                            }
                        });
        return nodes;
    }

    const G* graph_;
    std::size_t parts_;
    thread_team* team_;
    schedule plan_;
};

/// Any of the tied labels. On paths and grids that could go on almost for ever, so after a while
/// a node keeps its own label if that is among them.
class random_tie {
public:
    struct scratch {};

    bool roams(std::uint64_t sweep) { return roams_ = sweep < 100; }

    node_id choose(const neighbourhood& here, std::span<const node_id> tied,
                   scratch& /*space*/) const {
        return !roams_ && std::ranges::count(tied, here.label) != 0 ? here.label
                                                                    : random_label(tied, here.salt);
    }

    static void moved(const neighbourhood& /*here*/, node_id /*label*/) {}

private:
    bool roams_ = true;
};

/// The own label if it is tied; else the label that is commonest among the other neighbours of
/// those who hold it; else any. Each node's count of like neighbours is kept up to date, so the
/// second ring is never walked, and a node that is reached twice counts twice.
template <class G>
class second_ring_tie {
public:
    using scratch = label_counter;

    second_ring_tie(const G& g, std::span<const node_id> labels, thread_team& team)
        : graph_(&g), degree_(link_counts(g, team)), alike_(labels.size(), 0) {
        parallel_for(team, kith::node_count(g), [&](node_id v) {
            for_each_link(g, v, [&](node_id u, double) {
                alike_[v] += static_cast<node_id>(labels[u] == labels[v]);
            });
        });
    }

    static bool roams(std::uint64_t /*sweep*/) { return false; }

    node_id choose(const neighbourhood& here, std::vector<node_id>& tied, scratch& ring) {
        if (std::ranges::count(tied, here.label) != 0) {
            return here.label;
        }
        ring.reset(here.around.size());
        holders_.reset(here.around.size());
        for_each_vote(*graph_, here, [&](node_id u, node_id label, double) {
            ring.add(label, degree_[u] - 1.0);
            holders_.add(label, alike_[u]);
        });
        const auto share = [&](node_id label) {
            return ring[label] > 0 ? holders_[label] / ring[label] : 0;
        };
        const double top = share(std::ranges::max(tied, {}, share));
        // Shares are ratios of whole numbers, so equal ones come out equal.
        std::erase_if(tied, [&](node_id label) { return share(label) < top; });
        return random_label(tied, here.salt);
    }

    void moved(const neighbourhood& here, node_id to) {
        alike_[here.node] = 0;
        for_each_vote(*graph_, here, [&](node_id u, node_id label, double) {
            alike_[u] +=
                static_cast<node_id>(label == to) - static_cast<node_id>(label == here.label);
            alike_[here.node] += static_cast<node_id>(label == to);
        });
    }

private:
    const G* graph_;
    buffer<node_id> degree_;
    buffer<node_id> alike_;
    label_counter holders_;
};

} // namespace kith::detail
