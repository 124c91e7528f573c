// Races methods on graphs whose communities are known, over several seeds.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/methods.hpp>
#include <kith/metrics/stability.hpp>
#include <kith/trials/trial.hpp>

#include <concepts>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

namespace kith {

/// A method in a race: a row of kith::methods(), or any function.
struct trial_method {
    std::string name; ///< what its rows are called
    /// It gets the graph, and the seed, threads and stop token of the run.
    std::function<cover(const csr_graph&, const method_settings&)> run;

    /// One of kith's, at its defaults. Throws argument_error if there is none of that name.
    template <std::convertible_to<std::string> Name>
    trial_method(const Name& method) : trial_method(method, method, {}) {}

    /// The same with options, under another name: `{"fine", "leiden", {{"resolution", 2}}}`.
    template <std::convertible_to<std::string> Name>
    trial_method(std::string shown, const Name& method, decltype(method_settings::options) options)
        : name(std::move(shown)) {
        const method_info& row = method_named(std::string(method));
        detail::check_settings(row, {options});
        run = [&row, options = std::move(options)](const auto& g, method_settings settings) {
            settings.options = options;
            return detect(g, row.name, settings).cover;
        };
    }

    /// Your own: method(graph, seed) returns a partition, a cover, or any method's result.
    template <std::invocable<const csr_graph&, std::uint64_t> Method>
    trial_method(std::string shown, Method method)
        : name(std::move(shown)),
          run([method = std::move(method)](const csr_graph& g, const method_settings& settings) {
              return cover(detail::communities_in(method(g, settings.seed)));
          }) {}
};

/// For kith::run_trials.
struct trial_options {
    std::uint64_t runs = 10; ///< of each method on each graph, one for each seed
    std::uint64_t seed = 0;  ///< the first; the others count up from it
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
};

/// Runs each method on each graph, one run at a time, and returns a row for each pair, graph by
/// graph. After a stop request it returns the rows that are complete.
///
/// Throws what a method throws, and argument_error for no runs, or for a truth or a result that is
/// of another number of nodes than its graph.
KITH_DETAIL_COMPILED std::vector<trial_row> run_trials(const std::vector<trial_method>& methods,
                                                       const std::vector<trial_graph>& graphs,
                                                       const trial_options& options = {});

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_TRIALS)
#include <kith/metrics/ami.hpp>
#include <kith/metrics/nmi.hpp>
#include <kith/metrics/overlapping_nmi.hpp>

#include <chrono>

namespace kith {

namespace detail {

/// Scores the runs of one method on one graph.
class trial_scorer {
public:
    trial_scorer(const trial_method& method, const trial_graph& known, unsigned threads)
        : known_(&known), truth_(known.truth.strongest()), threads_(threads),
          row_{known.name, known.parameter, known.value, method.name} {}

    void add(const cover& found, double seconds) {
        check_same_nodes(known_->graph.node_count(), found.node_count(),
                         message(known_->name, " and the result of ", row_.method));
        partition latest = found.strongest();
        if (truth_.node_count() != 0) {
            row_.nmi.add(nmi(latest, truth_));
            row_.ami.add(ami(latest, truth_));
            row_.overlapping_nmi.add(overlapping_nmi(found, known_->truth));
            row_.jaccard.add(jaccard(latest, truth_));
            row_.f_same.add(f_same(latest, truth_));
        }
        for (const partition& other : earlier_) {
            row_.jaccard_between_runs.add(jaccard(latest, other));
            row_.f_same_between_runs.add(f_same(latest, other));
        }
        row_.modularity.add(overlapping_modularity(known_->graph, found, {.threads = threads_}));
        row_.communities.add(found.community_count());
        row_.seconds.add(seconds);
        earlier_.push_back(std::move(latest));
    }

    [[nodiscard]] const trial_row& row() const { return row_; }

private:
    const trial_graph* known_;
    partition truth_;
    unsigned threads_;
    trial_row row_;
    std::vector<partition> earlier_;
};

} // namespace detail

KITH_DETAIL_COMPILED std::vector<trial_row> run_trials(const std::vector<trial_method>& methods,
                                                       const std::vector<trial_graph>& graphs,
                                                       const trial_options& options) {
    using clock = std::chrono::steady_clock;
    detail::check_range("runs", static_cast<double>(options.runs), 1);
    for (const trial_graph& known : graphs) {
        if (known.truth.node_count() != 0) {
            detail::check_same_nodes(known.graph.node_count(), known.truth.node_count(),
                                     detail::message(known.name, " and its truth"));
        }
    }
    std::vector<trial_row> rows;
    progress_report done{"run", 0, graphs.size() * methods.size() * options.runs};
    for (const trial_graph& known : graphs) {
        for (const trial_method& method : methods) {
            detail::trial_scorer scorer(method, known, options.threads);
            for (std::uint64_t run = 0; run < options.runs; ++run) {
                const clock::time_point start = clock::now();
                const cover found = method.run(
                    known.graph, {{}, options.seed + run, options.threads, options.stop});
                if (options.stop.stop_requested()) {
                    return rows;
                }
                scorer.add(found, std::chrono::duration<double>(clock::now() - start).count());
                ++done.done;
                if (options.progress) {
                    options.progress(done);
                }
            }
            rows.push_back(scorer.row());
        }
    }
    return rows;
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
