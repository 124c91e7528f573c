// Parallel loops over a team. Ranges are cut by size alone, never by the number of threads, so
// anything combined range by range comes out the same at any thread count.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/team.hpp>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>

namespace kith::detail {

inline constexpr std::size_t default_grain = tiny_tasks ? 4 : 2048;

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
    team.run(divide_up(count, default_grain), [&](std::size_t range, unsigned) {
        const auto end =
            static_cast<Index>(std::min<std::size_t>(count, (range + 1) * default_grain));
        for (auto index = static_cast<Index>(range * default_grain); index < end; ++index) {
            body(index);
        }
    });
}

/// The sums of term(index) over each range of default_grain indices.
template <class Index, class Term>
auto range_sums(thread_team& team, Index count, const Term& term) {
    using sum_type = decltype(term(count));
    buffer<sum_type> parts(divide_up(count, default_grain));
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
    decltype(term(count)) sum{};
    for (const auto& part : range_sums(team, count, term)) {
        sum += part;
    }
    return sum;
}

KITH_DETAIL_IF_USED
KITH_DETAIL_OUT_OF_LINE double sum_of(std::span<const double> values, thread_team& team) {
    return parallel_sum(team, values.size(), [&](std::size_t i) { return values[i]; });
}

/// Calls visit(index, the sum of term over the indices before it), and returns the sum of all.
template <class Index, class Term, class Visit>
auto parallel_scan(thread_team& team, Index count, const Term& term, const Visit& visit) {
    using sum_type = decltype(term(count));
    buffer<sum_type> sums = range_sums(team, count, term);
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
auto tabulate(thread_team& team, std::size_t count, const Value& value,
              std::size_t grain = 4 * default_grain) {
    buffer<decltype(value(0U))> values(count);
    parallel_ranges(team, count, grain,
                    [&, out = values.data()](std::size_t begin, std::size_t end, unsigned) {
                        for (std::size_t index = begin; index < end; ++index) {
                            out[index] = value(static_cast<std::uint32_t>(index));
                        }
                    });
    return values;
}

template <class T>
KITH_DETAIL_OUT_OF_LINE buffer<T> filled(thread_team& team, std::size_t count, T value) {
    return tabulate(team, count, [value](std::uint32_t) { return value; });
}

/// A copy of the values.
template <class T>
KITH_DETAIL_OUT_OF_LINE buffer<T> copied(thread_team& team, std::span<const T> values) {
    return tabulate(team, values.size(),
                    [from = values.data()](std::uint32_t i) { return from[i]; });
}

using range_task = callback<std::uint32_t, std::uint32_t, unsigned>;

/// Calls body(first, last, worker) on runs of the rows [begin, end) of a jagged list, in tasks of
/// about equal numbers of items. An item takes about `item_cost` steps.
template <class Rows>
KITH_DETAIL_OUT_OF_LINE void parallel_rows(thread_team& team, const Rows& rows, std::uint32_t begin,
                                           std::uint32_t end, std::size_t item_cost,
                                           range_task body) {
    const std::size_t task_items = divide_up(2 * default_grain, item_cost);
    const auto first_row = [&](std::size_t task) {
        const std::size_t first_item = rows.start(begin) + (task * task_items);
        std::uint32_t low = begin;
        for (std::uint32_t high = end; low < high;) {
            const std::uint32_t middle = low + ((high - low) / 2);
            rows.start(middle) < first_item ? low = middle + 1 : high = middle;
        }
        return low;
    };
    team.run(((rows.start(end) - rows.start(begin)) / task_items) + 1,
             [&](std::size_t task, unsigned worker) {
                 body(first_row(task), first_row(task + 1), worker);
             });
}

template <class Rows>
void parallel_rows(thread_team& team, const Rows& rows, std::size_t item_cost, range_task body) {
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
    explicit per_worker(const thread_team& team) : slots_(team.size()) {}

    T& operator[](unsigned worker) { return slots_[worker].value; }
    [[nodiscard]] unsigned size() const { return static_cast<unsigned>(slots_.size()); }

private:
    struct alignas(128) slot {
        T value{};
    };
    fixed_array<slot> slots_;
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

template <class T>
T add_relaxed(T& place, std::type_identity_t<T> amount) {
    return std::atomic_ref<T>(place).fetch_add(amount, std::memory_order_relaxed);
}

} // namespace kith::detail
