// A team that runs each step's tasks one by one, in an order that the test chooses and on any
// worker. On two cores real threads keep nearly to the usual order, which would hide a dependence
// on it.
//
// The build includes this before anything else, since it changes the team for the whole program.
#pragma once

#include <kith/detail/random.hpp>

#include <cstddef>
#include <numeric>
#include <vector>

namespace kith::test {

enum class task_order { by_threads, reversed, shuffled };

inline task_order chosen_order = task_order::by_threads;

template <class Task>
bool run_in_chosen_order(std::size_t count, const Task& task, unsigned workers) {
    if (chosen_order == task_order::by_threads) {
        return false;
    }
    static detail::random_source random(1);
    std::vector<std::size_t> order(count);
    std::iota(order.rbegin(), order.rend(), std::size_t{0});
    if (chosen_order == task_order::shuffled) {
        random.shuffle(order);
    }
    for (const std::size_t index : order) {
        task(index, random.below(workers));
    }
    return true;
}

/// Returns run(), with the tasks in this order.
template <class Run>
auto in_order(task_order order, const Run& run) {
    struct choice {
        explicit choice(task_order order) { chosen_order = order; }
        ~choice() { chosen_order = task_order::by_threads; }
    };
    const choice made(order);
    return run();
}

} // namespace kith::test

#define KITH_DETAIL_OWN_STEP kith::test::run_in_chosen_order
