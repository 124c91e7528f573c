// kith_papers EXPERIMENT [FOLDER] runs the experiments of one paper, on one thread.
#include "experiments.hpp"

#include <algorithm>
#include <array>
#include <exception>
#include <iostream>
#include <string_view>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace {

struct experiment {
    std::string_view name;
    void (*run)(const std::filesystem::path& folder);
};

constexpr std::array experiments{
    experiment{"stable-propagation", papers::run_stable_propagation},
    experiment{"node-similarity", papers::run_node_similarity},
    experiment{"block-model", papers::run_block_model},
    experiment{"core-tags", papers::run_core_tags},
    experiment{"thesis", papers::run_thesis},
};

void print_usage() {
    std::cerr << "usage: kith_papers EXPERIMENT [FOLDER]\nexperiments:";
    for (const experiment& e : experiments) {
        std::cerr << ' ' << e.name;
    }
    std::cerr << '\n';
}

} // namespace

int main(int argc, char** argv) try {
    const auto* wanted = std::ranges::find(experiments, argc > 1 ? argv[1] : "", &experiment::name);
    if (wanted == experiments.end() || argc > 3) {
        print_usage();
        return 2;
    }
#ifdef _OPENMP
    omp_set_num_threads(1); // so that CPU time counts no waiting threads
#endif
    wanted->run(argc > 2 ? argv[2] : "");
    return 0;
} catch (const std::exception& error) {
    std::cerr << "kith_papers: " << error.what() << '\n';
    return 1;
}
