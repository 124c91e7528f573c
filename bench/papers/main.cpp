// kith_papers [EXPERIMENT...] runs the named experiments, or all of them, on one thread.
#include "experiments.hpp"

#include <algorithm>
#include <array>
#include <exception>
#include <iostream>
#include <string_view>
#include <vector>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace {

struct experiment {
    std::string_view name;
    void (*run)();
};

constexpr std::array experiments{
    experiment{"stable-propagation", papers::run_stable_propagation},
    experiment{"node-similarity", papers::run_node_similarity},
    experiment{"block-model", papers::run_block_model},
    experiment{"core-tags", papers::run_core_tags},
    experiment{"thesis", papers::run_thesis},

};

bool is_experiment(std::string_view name) {
    return std::ranges::find(experiments, name, &experiment::name) != experiments.end();
}

void print_usage() {
    std::cerr << "usage: kith_papers [EXPERIMENT...]\nexperiments:";
    for (const experiment& e : experiments) {
        std::cerr << ' ' << e.name;
    }
    std::cerr << '\n';
}

} // namespace

int main(int argc, char** argv) try {
    const std::vector<std::string_view> wanted(argv + 1, argv + argc);
    if (!std::ranges::all_of(wanted, is_experiment)) {
        print_usage();
        return 2;
    }
#ifdef _OPENMP
    omp_set_num_threads(1); // so that CPU time counts no waiting threads
#endif
    for (const experiment& e : experiments) {
        if (wanted.empty() || std::ranges::find(wanted, e.name) != wanted.end()) {
            std::cerr << "running " << e.name << '\n';
            e.run();
        }
    }
    return 0;
} catch (const std::exception& error) {
    std::cerr << "kith_papers: " << error.what() << '\n';
    return 1;
}
