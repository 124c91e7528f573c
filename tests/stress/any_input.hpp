// Makes a small graph and options of any bytes, runs methods on them, and checks what must always
// hold. The fuzzer and the seeded test share it.
#pragma once

#include "support/methods.hpp"

#include <kith/metrics/overlapping_modularity.hpp>

#include <array>
#include <cmath>
#include <span>
#include <stdexcept>

namespace kith::test {

/// A caller's CSR arrays, weighted or not, so that one build of the methods serves every input.
class own_arrays {
public:
    own_arrays(const weighted_lists& lists, bool weighted) {
        for (const auto& row : lists) {
            for (const auto& [target, weight] : row) {
                targets_.push_back(target);
                weights_.insert(weights_.end(), weighted ? 1 : 0, weight);
            }
            offsets_.push_back(targets_.size());
        }
    }

    [[nodiscard]] auto view() const { return csr_view(offsets_, targets_, weights_); }

private:
    std::vector<std::size_t> offsets_{0};
    std::vector<int> targets_;
    std::vector<double> weights_;
};

class any_input {
public:
    explicit any_input(std::span<const std::uint8_t> bytes) : bytes_(bytes) {
        const unsigned shape = next();
        lists_.resize(next() % 25);
        symmetric_ = shape % 4 != 0;
        seed_ = next();
        std::ranges::generate(choices_, [&] { return next(); });
        const double unit = weights[next() % weights.size()];
        while (!bytes_.empty() && !lists_.empty()) {
            const std::size_t from = next() % lists_.size();
            const std::size_t to = next() % lists_.size();
            const unsigned pick = next();
            const double weight =
                shape / 4 % 2 == 0 ? weights[pick % weights.size()] : unit * (pick % 4);
            lists_[from].emplace_back(to, std::min(weight, 1e290));
            if (symmetric_ && from != to) {
                lists_[to].emplace_back(from, std::min(weight, 1e290));
            }
        }
        unweighted_ = shape / 8 % 4 == 0;
        for (const auto& row : lists_) {
            const auto [neighbour, weight] = row.empty() ? std::pair(0, std::nan("")) : row[0];
            features_.push_back(
                std::array{1.0 * neighbour, weight, neighbour % 3 == 0 ? -weight : 0});
        }
    }

    /// Throws std::logic_error, with the method's name and what it broke.
    void check(const method_info& m) const {
        const own_arrays arrays(lists_, !unweighted_);
        const auto g = arrays.view();
        const tag_sets tags = tags_by_neighbours(g);
        method_settings settings = settings_for(m, tags);
        detection found;
        try {
            found = detect(g, m.name, settings);
        } catch (const error&) {
            if (m.name == "leiden" && std::ranges::any_of(settings.options, [](const auto& option) {
                    return may_be_refused(option.first);
                })) {
                return;
            }
            throw;
        }
        const auto require = [&](bool holds, const char* what) {
            if (!holds) {
                throw std::logic_error(detail::message(m.name, ": ", what));
            }
        };
        require(found.cover.node_count() == lists_.size() &&
                    found.partition.node_count() == lists_.size(),
                "a node is lost");
        require(found.cover.uncovered_count() == 0 || needs_tags(m), "a node has no community");
        require(found.cover.overlapping_count() == 0 || m.overlapping, "communities overlap");
        require(found.stopped != stop_reason::cancelled, "it says that it was cancelled");
        require(std::ranges::all_of(
                    found.cover.memberships(),
                    [](const membership& x) { return x.strength > 0 && x.strength <= 1; }),
                "a strength is out of range");
        const double score = overlapping_modularity(g, found.cover);
        require(symmetric_ ? std::abs(score) <= 1.000001 : !std::isnan(score),
                "the modularity is out of range");
        require(figures_are_finite(found), "a figure of the result is not finite");
        const auto given = [&](const char* option) { return settings.options.contains(option); };
        if (symmetric_ && m.connected && !given("fix") && !given("tags") && !given("features") &&
            !(given("k") && (given("max_size") || m.name == "auto"))) {
            require(all_connected(to_csr(g), found.cover), "a community is not connected");
        }
        if (const auto cap = settings.options.find("max_size"); cap != settings.options.end()) {
            require(std::cmp_less_equal(std::ranges::max(found.partition.sizes()),
                                        std::get<std::int64_t>(cap->second.held)),
                    "a community is above max_size");
        }
        settings.threads = 3;
        require(detect(g, m.name, settings).cover == found.cover, "threads change the result");
    }

private:
    static constexpr std::array weights{1.0,    2.0,    0.0,    0.3,    0.1 + 0.2, 1e-12, 1e12,
                                        5e-324, 1e-309, 1e-300, 1e-160, 1e160,     1e290};

    unsigned next() {
        const unsigned byte = bytes_.empty() ? 0 : bytes_[0];
        bytes_ = bytes_.subspan(bytes_.empty() ? 0 : 1);
        return byte;
    }

    /// Leiden's options that can clash with another, or with the graph.
    static bool may_be_refused(std::string_view option) {
        return option == "bipartite" || option == "use_direction" || option == "max_size" ||
               option == "min_size" || option == "fix" || option == "split_above";
    }

    static bool figures_are_finite(const detection& found) {
        if (const auto* own = found.as<fgsb_result>()) {
            return std::isfinite(own->log_likelihood) && std::isfinite(own->description_length);
        }
        if (const auto* own = found.as<map_equation_result>()) {
            return std::isfinite(own->codelength);
        }
        const auto* own = found.as<leiden_result>();
        return own == nullptr || std::isfinite(own->modularity);
    }

    /// Any value in the option's range; counts stay small, and within the node count.
    [[nodiscard]] option_value value_for(const option_info& option, unsigned choice) const {
        constexpr std::array numbers{0.0, 1e-300, 0.001, 0.5, 1.0, 2.0, 50.0, 1e300};
        option_value::labels labels(lists_.size());
        switch (option.type) {
        case option_type::count:
            return std::llround(
                std::clamp<double>(choice % (std::min<unsigned>(node_count(lists_), 6) + 1),
                                   option.least, option.most));
        case option_type::number:
            return std::clamp(numbers[choice % numbers.size()], option.least, option.most);
        case option_type::word: return std::string(option.words[choice % option.words.size()]);
        case option_type::labels:
            std::ranges::generate(labels, [random = detail::random_source(choice)]() mutable {
                return random.below(4U) - 1;
            });
            return labels;
        case option_type::sizes: return std::vector<double>(lists_.size(), (choice % 2) + 1);
        default: return true;
        }
    }

    [[nodiscard]] method_settings settings_for(const method_info& m, const tag_sets& tags) const {
        method_settings settings{.seed = seed_, .threads = 1};
        for (std::size_t i = 0; i < m.options.size(); ++i) {
            const option_info& option = m.options[i];
            const unsigned choice = choices_[i % choices_.size()] >> (i / choices_.size());
            // Left to choose their restarts, the block models would take most of the time.
            const bool given = (choice % (may_be_refused(option.name) ? 4 : 2) == 1 ||
                                (option.name == "restarts" && !m.connected)) &&
                               !lists_.empty();
            if (option.type == option_type::tags && (given || option.required)) {
                settings.options.emplace(option.name, &tags);
            } else if (option.type == option_type::features && given) {
                settings.options.emplace(option.name, &features_);
            } else if (given) {
                settings.options.emplace(option.name, value_for(option, choice / 2));
            }
        }
        return settings;
    }

    std::span<const std::uint8_t> bytes_;
    weighted_lists lists_;
    feature_table features_{3};
    std::array<unsigned, 8> choices_{};
    unsigned seed_ = 0;
    bool symmetric_ = true;
    bool unweighted_ = false;
};

} // namespace kith::test
