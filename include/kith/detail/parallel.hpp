// Parallel loops over a team. Ranges are cut by size alone, never by the number of threads, so
// anything combined range by range comes out the same at any thread count.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/team.hpp>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <ranges>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace kith::detail {

inline constexpr std::size_t default_grain = tiny_tasks ? 4 : 2048;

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

/// The sums of term(index) over each range of default_grain indices.
template <class Index, class Term>
auto range_sums(thread_team& team, Index count, const Term& term) {
    using sum_type = std::invoke_result_t<const Term&, Index>;
    std::vector<sum_type> parts(divide_up(count, default_grain));
    parallel_ranges(team, count, default_grain, [&](Index begin, Index end, unsigned) {
        sum_type part{};
        for (Index index = begin; index < end; ++index) {
            part += term(index);
        }
        parts[begin / default_grain] = part;
    });
    return parts;
}

/// The sum of term(index) over the indices below `count`, added in a fixed order.
template <class Index, class Term>
auto parallel_sum(thread_team& team, Index count, const Term& term) {
    std::invoke_result_t<const Term&, Index> sum{};
    for (const auto& part : range_sums(team, count, term)) {
        sum += part;
    }
    return sum;
}

/// Calls visit(index, the sum of term over the indices before it), and returns the sum of all.
template <class Index, class Term, class Visit>
auto parallel_scan(thread_team& team, Index count, const Term& term, const Visit& visit) {
    using sum_type = std::invoke_result_t<const Term&, Index>;
    std::vector<sum_type> sums = range_sums(team, count, term);
    sum_type total{};
    for (sum_type& sum : sums) {
        total += std::exchange(sum, total);
    }
    parallel_ranges(team, count, default_grain, [&](Index begin, Index end, unsigned) {
        sum_type before = sums[begin / default_grain];
        for (Index index = begin; index < end; ++index) {
            const sum_type own = term(index);
            visit(index, before);
            before += own;
        }
    });
    return total;
}

/// value(0), value(1), ... value(count - 1).
template <class Value>
auto tabulate(thread_team& team, std::size_t count, const Value& value) {
    buffer<std::invoke_result_t<const Value&, std::uint32_t>> values(count);
    parallel_ranges(team, count, 4 * default_grain,
                    [&, out = values.data()](std::size_t begin, std::size_t end, unsigned) {
                        for (std::size_t index = begin; index < end; ++index) {
                            out[index] = value(static_cast<std::uint32_t>(index));
                        }
                    });
    return values;
}

template <class T>
buffer<T> filled(thread_team& team, std::size_t count, T value) {
    return tabulate(team, count, [value](std::uint32_t) { return value; });
}

/// Calls body(first, last, worker) on runs of the rows [begin, end) of a jagged list, in tasks of
/// about equal numbers of items. An item takes about `item_cost` steps.
template <class Rows, class Body>
void parallel_rows(thread_team& team, const Rows& rows, std::uint32_t begin, std::uint32_t end,
                   std::size_t item_cost, const Body& body) {
    const std::size_t task_items = divide_up(2 * default_grain, item_cost);
    const auto all = std::views::iota(begin, end);
    const auto items_before = [&](std::uint32_t row) {
        return rows.start(row) - rows.start(begin);
    };
    const auto first_row = [&](std::size_t task) {
        const auto is_earlier = [&](std::uint32_t row) {
            return items_before(row) < task * task_items;
        };
        return begin + static_cast<std::uint32_t>(std::ranges::partition_point(all, is_earlier) -
                                                  all.begin());
    };
    team.run((items_before(end) / task_items) + 1, [&](std::size_t task, unsigned worker) {
        body(first_row(task), first_row(task + 1), worker);
    });
}

template <class Rows, class Body>
void parallel_rows(thread_team& team, const Rows& rows, std::size_t item_cost, const Body& body) {
    parallel_rows(team, rows, 0, static_cast<std::uint32_t>(rows.size()), item_cost, body);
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
