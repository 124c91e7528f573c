// Simulates more cores than this machine has. usage: kith_cores GRAPH...
//
// Every task runs alone and is timed. On p cores a step then takes at least its longest task, and
// at least its tasks' total over p. That bounds the speed-up from above: it leaves out memory
// bandwidth and the cost of sharing tasks.
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>

namespace kith::bench {

inline constexpr std::array<double, 3> core_counts{8, 32, 128};

struct step_times {
    double in_steps = 0;
    double in_lone_tasks = 0;
    std::array<double, core_counts.size()> on_cores{};
};

inline step_times recorded;

inline double now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

template <class Task>
bool timed_step(std::size_t count, const Task& task, unsigned /*workers*/) {
    const double start = now();
    double last = start;
    double longest = 0;
    for (std::size_t index = 0; index < count; ++index) {
        task(index, 0U);
        const double end = now();
        longest = std::max(longest, end - last);
        last = end;
    }
    recorded.in_steps += last - start;
    recorded.in_lone_tasks += count == 1 ? last - start : 0;
    for (std::size_t i = 0; i < core_counts.size(); ++i) {
        recorded.on_cores[i] += std::max(longest, (last - start) / core_counts[i]);
    }
    return true;
}

} // namespace kith::bench

#define KITH_DETAIL_OWN_STEP kith::bench::timed_step

#include <kith/detect/leiden.hpp>
#include <kith/detect/lpa.hpp>
#include <kith/io/read_graph.hpp>

namespace kith::bench {

/// The run with the best bound of three, since one task that is held up spoils a whole step.
template <class Run>
void report(const char* graph, const char* name, const Run& run) {
    std::array<double, 1 + core_counts.size()> best{};
    for (int round = 0; round < 3; ++round) {
        recorded = {};
        const double start = now();
        run();
        const double all = now() - start;
        const double between_steps = all - recorded.in_steps;
        std::array<double, 1 + core_counts.size()> figures{
            100 * (between_steps + recorded.in_lone_tasks) / all};
        std::ranges::transform(recorded.on_cores, figures.begin() + 1,
                               [&](double steps) { return all / (between_steps + steps); });
        best = figures[2] > best[2] ? figures : best;
    }
    std::printf("| %s | %s | %.1f%% | %.1f | %.1f | %.1f |\n", graph, name, best[0], best[1],
                best[2], best[3]);
}

} // namespace kith::bench

int main(int argc, char** argv) try {
    std::puts("| graph | work | on one thread | simulated bound at 8 cores | at 32 | at 128 "
              "|\n|---|---|---|---|---|---|");
    for (const char* path : std::span(argv, argv + argc).subspan(1)) {
        const std::string name = std::filesystem::path(path).stem().string();
        kith::csr_graph g;
        kith::bench::report(name.c_str(), "reading",
                            [&] { g = kith::read_graph(path, {.threads = 32}).graph; });
        kith::bench::report(name.c_str(), "lpa", [&] { kith::lpa(g, {.threads = 32}); });
        kith::bench::report(name.c_str(), "leiden", [&] { kith::leiden(g, {.threads = 32}); });
    }
} catch (const std::exception& failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return 1;
}
