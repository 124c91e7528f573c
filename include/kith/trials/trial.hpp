// The graphs that kith::run_trials takes, and the rows that it returns.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>
#include <kith/graph/csr_graph.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>

namespace kith {

/// A graph to race methods on.
struct trial_graph {
    std::string name; ///< what its rows are called
    csr_graph graph;  ///< kith::to_csr makes one from any other type
    cover truth{};    ///< or a partition. Without it, the measures against the truth stay empty
    std::string parameter{}; ///< in a series of graphs, what varies, such as "mu"
    double value = 0;        ///< and this graph's value of it
};

/// One measure over several runs.
class spread {
public:
    /// Takes one more value into account.
    void add(double value) {
        least_ = count_ == 0 ? value : std::min(least_, value);
        most_ = count_ == 0 ? value : std::max(most_, value);
        const double step = value - mean_;
        mean_ += step / static_cast<double>(++count_);
        squares_ += step * (value - mean_);
    }

    /// The number of values. If it is 0, so are the other figures.
    [[nodiscard]] std::uint64_t count() const { return count_; }
    /// Their mean.
    [[nodiscard]] double mean() const { return mean_; }
    /// Their sample standard deviation, and 0 for a single value.
    [[nodiscard]] double deviation() const {
        return count_ < 2 ? 0 : std::sqrt(squares_ / static_cast<double>(count_ - 1));
    }
    /// The lowest of them.
    [[nodiscard]] double least() const { return least_; }
    /// The highest of them.
    [[nodiscard]] double most() const { return most_; }

private:
    std::uint64_t count_ = 0;
    double mean_ = 0;
    double squares_ = 0;
    double least_ = 0;
    double most_ = 0;
};

/// How one method did on one graph. Measures of partitions take each node's strongest community.
struct trial_row {
    std::string graph;             ///< its name
    std::string parameter;         ///< as in its trial_graph
    double value = 0;              ///< likewise
    std::string method;            ///< its name
    spread nmi{};                  ///< with the truth
    spread ami{};                  ///< likewise
    spread overlapping_nmi{};      ///< likewise
    spread jaccard{};              ///< likewise
    spread f_same{};               ///< likewise
    spread jaccard_between_runs{}; ///< over all pairs of runs: how little the seed matters
    spread f_same_between_runs{};  ///< likewise
    spread modularity{};           ///< or the overlapping modularity of a cover
    spread communities{};          ///< how many were found
    spread seconds{};              ///< of the method alone
};

/// A measure that every trial_row has.
struct trial_measure {
    std::string_view name;  ///< that of the member, and of its columns in CSV
    std::string_view title; ///< for the axis of a plot
    spread trial_row::* of; ///< as in `row.*measure.of`
};

/// All of them, in the order of the members.
inline constexpr std::array<trial_measure, 10> trial_measures{{
    {"nmi", "NMI", &trial_row::nmi},
    {"ami", "AMI", &trial_row::ami},
    {"overlapping_nmi", "overlapping NMI", &trial_row::overlapping_nmi},
    {"jaccard", "Jaccard index with the truth", &trial_row::jaccard},
    {"f_same", "f_same with the truth", &trial_row::f_same},
    {"jaccard_between_runs", "Jaccard index between runs", &trial_row::jaccard_between_runs},
    {"f_same_between_runs", "f_same between runs", &trial_row::f_same_between_runs},
    {"modularity", "modularity", &trial_row::modularity},
    {"communities", "communities", &trial_row::communities},
    {"seconds", "seconds", &trial_row::seconds},
}};

/// One of those. Throws argument_error, with the names that there are, if there is none.
inline const trial_measure& measure_named(std::string_view name) {
    for (const trial_measure& measure : trial_measures) {
        if (measure.name == name) {
            return measure;
        }
    }
    throw argument_error(detail::message("there is no measure '", name, "'; choose from ",
                                         detail::joined(trial_measures, &trial_measure::name)));
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
