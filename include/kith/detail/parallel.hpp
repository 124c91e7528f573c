// Parallel loops over a team. Ranges are cut by size alone, never by the number of threads, so
// anything combined range by range comes out the same at any thread count.
#pragma once

#include <kith/detail/team.hpp>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

namespace kith::detail {

inline constexpr std::size_t default_grain = 2048;

constexpr std::size_t divide_up(std::size_t count, std::size_t size) {
    return (count + size - 1) / size;
}

/// Calls body(begin, end, worker) on ranges of `grain` indices that together cover [0, count).
template <class Index, class Body>
void parallel_ranges(thread_team& team, Index count, std::size_t grain, const Body& body) {
    team.run(divide_up(count, grain), [&](std::size_t range, unsigned worker) {
        body(static_cast<Index>(range * grain),
             static_cast<Index>(std::min<std::size_t>(count, (range + 1) * grain)), worker);
    });
}

/// Calls body(index) for each index below `count`.
template <class Index, class Body>
void parallel_for(thread_team& team, Index count, const Body& body) {
    parallel_ranges(team, count, default_grain, [&](Index begin, Index end, unsigned) {
        for (Index index = begin; index < end; ++index) {
            body(index);
        }
    });
}

/// The sum of term(index) over the indices below `count`, added in a fixed order.
template <class Index, class Term>
auto parallel_sum(thread_team& team, Index count, const Term& term) {
    using sum_type = std::invoke_result_t<const Term&, Index>;
    std::vector<sum_type> parts(divide_up(count, default_grain));
    parallel_ranges(team, count, default_grain, [&](Index begin, Index end, unsigned) {
        sum_type part{};
        for (Index index = begin; index < end; ++index) {
            part += term(index);
        }
        parts[begin / default_grain] = part;
    });
    sum_type sum{};
    for (const sum_type& part : parts) {
        sum += part;
    }
    return sum;
}

/// Calls body(row, worker) for each row of a jagged list, in tasks of about equal numbers of items.
template <class Rows, class Body>
void parallel_rows(thread_team& team, const Rows& rows, const Body& body) {
    constexpr std::size_t task_items = 512;
    std::vector<std::uint32_t> starts;
    for (std::uint32_t row = 0; row < rows.size(); ++row) {
        if (starts.empty() || rows.start(row) - rows.start(starts.back()) >= task_items) {
            starts.push_back(row);
        }
    }
    starts.push_back(static_cast<std::uint32_t>(rows.size()));
    team.run(starts.size() - 1, [&](std::size_t task, unsigned worker) {
        for (std::uint32_t row = starts[task]; row < starts[task + 1]; ++row) {
            body(row, worker);
        }
    });
}

/// Sorts by splitting at medians until each worker has a part. Equal items end in any order.
template <class T, class Before>
void parallel_sort(thread_team& team, std::span<T> items, const Before& before) {
    std::size_t parts = 1;
    const auto edge = [&](std::size_t part, std::size_t of) {
        return items.data() + (part * items.size() / of);
    };
    for (; parts < team.size() && items.size() / parts > default_grain; parts *= 2) {
        team.run(parts, [&](std::size_t p, unsigned) {
            std::nth_element(edge(p, parts), edge((2 * p) + 1, 2 * parts), edge(p + 1, parts),
                             before);
        });
    }
    team.run(parts, [&](std::size_t p, unsigned) {
        std::sort(edge(p, parts), edge(p + 1, parts), before);
    });
}

/// Scratch space for each worker, on cache lines of its own.
template <class T>
class per_worker {
public:
    explicit per_worker(const thread_team& team, const T& initial = T())
        : slots_(team.size(), slot{initial}) {}

    T& operator[](unsigned worker) { return slots_[worker].value; }
    [[nodiscard]] unsigned size() const { return static_cast<unsigned>(slots_.size()); }

private:
    struct alignas(128) slot {
        T value;
    };
    std::vector<slot> slots_;
};

// For plain arrays that several tasks of one step touch, where any order gives the same outcome.

template <class T>
T load_relaxed(T& place) {
    return std::atomic_ref<T>(place).load(std::memory_order_relaxed);
}

template <class T>
void store_relaxed(T& place, std::type_identity_t<T> value) {
    std::atomic_ref<T>(place).store(value, std::memory_order_relaxed);
}

} // namespace kith::detail
