// An objective that is the weight inside communities, less the weight that chance would put there.
//
// Each node has one mass or two, such as its volume, and a community keeps their sums. Between two
// communities chance puts resolution * total_weight * factor * mass * mass for each mass, where
// masses are shares of a whole. If the model is `crossed`, each mass meets the other one.
#pragma once

#include <kith/community/partition.hpp>
#include <kith/detail/jagged.hpp>
#include <kith/engine/objectives/assignment.hpp>
#include <kith/engine/volumes.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <utility>

namespace kith::detail {

/// A label with less of the graph's volume is charged under a thousandth of a node's degree.
inline constexpr double small_share = 1e-3;

template <std::size_t Masses>
class null_model {
public:
    using sums = std::array<double, Masses>;
    static constexpr bool keeps_inner_weight = false;
    static constexpr bool has_costly_scores = false;

    /// `masses` has those of node 0, then those of node 1, and so on. None is negative.
    null_model(buffer<volume_units> masses, double total_weight, sums factors, bool crossed = false)
        : masses_(std::move(masses)), total_weight_(total_weight), factors_(factors),
          crossed_(crossed) {}

    [[nodiscard]] double total_weight() const { return total_weight_; }

    [[nodiscard]] double usual_resolution() const {
        const double factor = crossed_ ? factors_[0] / 2 : factors_[0];
        const bool is_signed = Masses > 1 && !crossed_; // and then may have no positive weight
        return 1 / (is_signed || factor == 0 ? std::max(factor, small_share) : factor);
    }

    /// First labels ignore the charges, so those of a few nodes together must not count.
    [[nodiscard]] bool allows_first_labels(double resolution) const {
        constexpr double few_nodes = 10;
        return static_cast<double>(masses_.size()) / Masses * free_share(resolution) > few_nodes;
    }

    [[nodiscard]] sums of(node_id v) const {
        sums own;
        for (std::size_t k = 0; k < Masses; ++k) {
            own[k] = as_share(mass(v, k));
        }
        return own;
    }

    static sums joined(sums a, const sums& b, double /*link*/) {
        for (std::size_t k = 0; k < Masses; ++k) {
            a[k] += b[k];
        }
        return a;
    }

    static sums parted(sums whole, const sums& part, double /*link*/) {
        for (std::size_t k = 0; k < Masses; ++k) {
            whole[k] -= part[k];
        }
        return whole;
    }

    [[nodiscard]] double gain(const sums& a, const sums& b, double link, double resolution) const {
        // Under CPM the resolution is a weight, so its product with the total alone could vanish.
        constexpr double most = std::numeric_limits<double>::max();
        return link - std::clamp(resolution * expected(a, b) * total_weight_, -most, most);
    }

    [[nodiscard]] null_model coarsened(const graph_view& /*coarse*/, const jagged<node_id>& members,
                                       thread_team& team) const {
        buffer<volume_units> masses(Masses * members.size());
        parallel_rows(team, members, 1, [&](node_id first, node_id last, unsigned) {
            for (std::size_t i = Masses * first; i < Masses * last; ++i) {
                volume_units sum = 0;
                for (const node_id v : members[i / Masses]) {
                    sum += mass(v, i % Masses);
                }
                masses[i] = sum;
            }
        });
        return {std::move(masses), total_weight_, factors_, crossed_};
    }

    /// For plain modularity this is its value. Of another model it is the value over m, but for a
    /// constant.
    [[nodiscard]] double total(const graph_view& g, const partition& p, double cut,
                               double resolution, thread_team& team) const {
        const community_id count = p.community_count();
        const community_state communities(*this, {&g, p.labels(), count, count, resolution}, team);
        const double by_chance = parallel_sum(team, count, [&](node_id c) {
            const sums own = communities.shares(c, {});
            return expected(own, own);
        });
        return total_weight_ > 0 ? 1 - (2 * (cut / total_weight_)) - (resolution * by_chance) : 0;
    }

    class community_state;

private:
    [[nodiscard]] volume_units mass(node_id v, std::size_t k) const {
        return masses_[(Masses * v) + k];
    }

    [[nodiscard]] std::size_t partner(std::size_t k) const {
        return Masses > 1 && crossed_ ? 1 - k : k;
    }

    [[nodiscard]] double expected(const sums& a, const sums& b) const {
        double sum = factors_[0] * a[partner(0)] * b[0];
        for (std::size_t k = 1; k < Masses; ++k) {
            sum += factors_[k] * a[partner(k)] * b[k];
        }
        return sum;
    }

    [[nodiscard]] double free_share(double resolution) const {
        return small_share / (resolution * factors_[0]);
    }

    buffer<volume_units> masses_;
    double total_weight_;
    sums factors_;
    bool crossed_;
};

/// In a rough state, the first small share of a label's mass is not counted. While labels are many
/// and small, that spares a cache miss on each, since one bit shows that a label counts as empty.
template <std::size_t Masses>
class null_model<Masses>::community_state {
    using units = std::array<volume_units, Masses>;

public:
    struct node_gains {
        units masses;
        sums prices; // in votes, for a whole share of each mass
        static constexpr double worth = 1;

        [[nodiscard]] double bonus() const {
            return Masses > 1 ? std::max(-prices.back(), 0.0) : 0;
        }
    };

    community_state(const null_model& nodes, const assignment& given, thread_team& team)
        : resolution_(given.resolution),
          free_(in_units(
              given.rough ? std::min(nodes.free_share(resolution_), 1.0) : given.free_share, 1)),
          masses_(filled(team, Masses * given.room, volume_units{0})),
          counted_(divide_up(given.room, 64), free_ == 0 ? ~std::uint64_t{0} : 0) {
        parallel_ranges(team, given.labels.size(), 4 * default_grain,
                        [&](std::size_t begin, std::size_t end, unsigned) {
                            count(nodes, given, static_cast<node_id>(begin),
                                  static_cast<node_id>(end));
                        });
    }

    [[nodiscard]] KITH_DETAIL_INLINE node_gains gains_of(const null_model& nodes, node_id v,
                                                         double /*own_votes*/,
                                                         double units_a_weight) const {
        constexpr double most = std::numeric_limits<double>::max() / 4;
        node_gains made;
        for (std::size_t k = 0; k < Masses; ++k) {
            made.masses[k] = nodes.mass(v, k);
            const double weight =
                as_share(nodes.mass(v, nodes.partner(k))) * nodes.total_weight_ * nodes.factors_[k];
            made.prices[k] = std::clamp(resolution_ * weight * units_a_weight, -most, most);
        }
        return made;
    }

    [[nodiscard]] KITH_DETAIL_INLINE double stay(const node_gains& b, node_id label,
                                                 double votes) const {
        return votes - charge(b, label, b.masses);
    }

    [[nodiscard]] KITH_DETAIL_INLINE double join(const node_gains& b, node_id label,
                                                 double votes) const {
        return votes - charge(b, label, {});
    }

    [[nodiscard]] bool is_empty(node_id label) const {
        return masses_[Masses * label] == 0 && masses_[(Masses * label) + Masses - 1] == 0;
    }

    /// Whether any of its mass is counted.
    [[nodiscard]] KITH_DETAIL_INLINE bool is_charged(node_id label) const {
        return was_large(label) && shares(label, {}) != sums{};
    }

    [[nodiscard]] bool charges_any() const {
        for (std::size_t word = 0; word < counted_.size(); ++word) {
            for (std::uint64_t left = counted_[word]; left != 0; left &= left - 1) {
                const std::size_t label =
                    (64 * word) + static_cast<std::size_t>(std::countr_zero(left));
                if (Masses * label < masses_.size() && is_charged(static_cast<node_id>(label))) {
                    return true;
                }
            }
        }
        return false;
    }

    void prefetch_labels(node_id a, node_id b) const {
        prefetch(&masses_[Masses * a]);
        prefetch(&masses_[Masses * b]);
    }

    void move(const null_model& nodes, node_id v, node_id from, node_id to, double /*lost*/,
              double /*gained*/) {
        for (std::size_t k = 0; k < Masses; ++k) {
            if (const volume_units mass = nodes.mass(v, k); mass != 0) {
                add_relaxed(masses_[(Masses * from) + k], -mass);
                add((Masses * to) + k, mass);
            }
        }
    }

    /// The counted shares of a label's masses, without those of a node that holds it.
    [[nodiscard]] KITH_DETAIL_INLINE sums shares(node_id label, const units& without) const {
        sums counted;
        for (std::size_t k = 0; k < Masses; ++k) {
            counted[k] = as_share(
                std::max<volume_units>(masses_[(Masses * label) + k] - without[k] - free_, 0));
        }
        return counted;
    }

private:
    [[nodiscard]] KITH_DETAIL_INLINE bool was_large(node_id label) const {
        return ((counted_[label / 64] >> (label % 64)) & 1U) != 0;
    }

    [[nodiscard]] KITH_DETAIL_INLINE double charge(const node_gains& b, node_id label,
                                                   const units& without) const {
        if (free_ != 0 && !was_large(label)) {
            return 0;
        }
        const sums counted = shares(label, without);
        double sum = b.prices[0] * counted[0];
        for (std::size_t k = 1; k < Masses; ++k) {
            sum += b.prices[k] * counted[k];
        }
        return sum;
    }

    /// Tasks would fight over a few labels, so then each sums its own range first.
    void count(const null_model& nodes, const assignment& given, node_id begin, node_id end) {
        const bool few = given.used <= default_grain;
        buffer<volume_units> own(few ? Masses * given.used : 0, 0);
        for (node_id v = begin; v < end; ++v) {
            prefetch(&masses_[Masses * given.labels[v + std::min(16U, end - 1 - v)]]);
            for (std::size_t k = 0; k < Masses; ++k) {
                if (const std::size_t place = (Masses * given.labels[v]) + k; few) {
                    own[place] += nodes.mass(v, k);
                } else if (nodes.mass(v, k) != 0) {
                    add(place, nodes.mass(v, k));
                }
            }
        }
        for (std::size_t place = 0; place < own.size(); ++place) {
            add(place, own[place]);
        }
    }

    /// Whether a label's bit is set may depend on the order of the tasks. It is then one that has
    /// no counted share either way.
    void add(std::size_t place, volume_units amount) {
        const volume_units before = add_relaxed(masses_[place], amount);
        if (before < free_ && before + amount >= free_) {
            const std::size_t label = place / Masses;
            std::atomic_ref(counted_[label / 64])
                .fetch_or(std::uint64_t{1} << (label % 64), std::memory_order_relaxed);
        }
    }

    double resolution_;
    volume_units free_;
    buffer<volume_units> masses_;
    buffer<std::uint64_t> counted_; // a bit a label: whether a mass of it has ever passed free_
};

} // namespace kith::detail
