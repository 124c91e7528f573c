// Sorts items into rows in parallel, and keeps their order within a row.
//
// Writing each item straight to its row would miss the cache every time. So they are first dealt
// into bands of rows, and each band is then sorted within the cache.
#pragma once

#include <kith/detail/jagged.hpp>
#include <kith/detail/parallel.hpp>

#include <bit>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// produce(part, last, put) calls put(item) for the items of one of the `parts`. It is called twice
/// for each, the second time with `last`.
template <class T, class Produce, class RowOf>
jagged<T> sort_parts_into_rows(std::size_t rows, std::size_t parts, const Produce& produce,
                               const RowOf& row_of, thread_team& team) {
    const auto shift =
        static_cast<unsigned>(std::bit_width(rows / std::clamp<std::size_t>(4 * parts, 1, 512)));
    const std::size_t bands = (rows >> shift) + 1;
    const std::size_t stride = bands + 16; // keeps the parts off each other's cache lines
    buffer<std::size_t> cursors(parts * stride, 0);
    team.run(parts, [&](std::size_t part, unsigned) {
        produce(part, false, [&, counts = &cursors[part * stride]](const T& item) {
            ++counts[row_of(item) >> shift];
        });
    });
    buffer<std::size_t> band_starts(bands + 1, 0);
    for (std::size_t band = 0, place = 0; band < bands; band_starts[++band] = place) {
        for (std::size_t part = 0; part < parts; ++part) {
            place += std::exchange(cursors[(part * stride) + band], place);
        }
    }
    buffer<T> items(band_starts.back());
    team.run(parts, [&](std::size_t part, unsigned) {
        produce(part, true,
                [&, places = &cursors[part * stride], out = items.data()](const T& item) {
                    out[places[row_of(item) >> shift]++] = item;
                });
    });
    buffer<std::size_t> ends(rows);
    per_worker<buffer<T>> copies(team);
    team.run(bands, [&, places = ends.data(), out = items.data()](std::size_t band,
                                                                  unsigned worker) {
        buffer<T>& copy = copies[worker];
        copy.resize(band_starts[band + 1] - band_starts[band]);
        std::copy_n(out + band_starts[band], copy.size(), copy.data());
        const std::span own(places + (band << shift), places + std::min(rows, (band + 1) << shift));
        std::fill(own.begin(), own.end(), 0);
        for (const T& item : copy) {
            ++places[row_of(item)];
        }
        std::exclusive_scan(own.begin(), own.end(), own.begin(), band_starts[band]);
        for (const T& item : copy) {
            out[places[row_of(item)]++] = item;
        }
    });
    return {std::move(ends), std::move(items)};
}

/// Sorts item(0), item(1), ... item(count - 1).
template <class T, class Item, class RowOf>
jagged<T> sort_into_rows(std::size_t count, const Item& item, std::size_t rows, const RowOf& row_of,
                         thread_team& team) {
    const std::size_t grain = std::max(default_grain, divide_up(count, 128));
    const auto produce = [&](std::size_t part, bool /*last*/, const auto& put) {
        for (std::size_t i = part * grain, end = std::min(count, i + grain); i < end; ++i) {
            put(item(i));
        }
    };
    return sort_parts_into_rows<T>(rows, divide_up(count, grain), produce, row_of, team);
}

/// Sorts by rising key(item), a 32-bit number, and keeps the order of equals: a radix sort.
template <class T, class Key>
void sort_by_key(buffer<T>& items, const Key& key, thread_team& team) {
    const unsigned bits = items.size() < 4096 ? 8 : 11;
    const std::size_t digits = std::size_t{1} << bits;
    const std::size_t grain = std::max(8 * default_grain, divide_up(items.size(), team.size()));
    const std::size_t parts = divide_up(items.size(), grain);
    buffer<std::size_t> places(parts * digits);
    buffer<T> sorted(items.size());
    for (unsigned shift = 0; shift < 32; shift += bits) {
        const auto for_each_place = [&](const auto& visit) {
            parallel_ranges(team, items.size(), grain,
                            [&](std::size_t begin, std::size_t end, unsigned) {
                                std::size_t* own = &places[begin / grain * digits];
                                for (const T& item : std::span(items).subspan(begin, end - begin)) {
                                    visit(item, own[(key(item) >> shift) & (digits - 1)]);
                                }
                            });
        };
        std::fill(places.begin(), places.end(), 0);
        for_each_place([](const T&, std::size_t& count) { ++count; });
        for (std::size_t digit = 0, place = 0; digit < digits; ++digit) {
            for (std::size_t part = 0; part < parts; ++part) {
                place += std::exchange(places[(part * digits) + digit], place);
            }
        }
        for_each_place([&](const T& item, std::size_t& place) { sorted[place++] = item; });
        items.swap(sorted);
    }
}

/// 0, 1, ... by falling score, and equals by rising number. No score is negative.
KITH_DETAIL_IF_USED
buffer<std::uint32_t> order_by_falling(std::span<const double> scores, thread_team& team) {
    struct keyed {
        std::uint32_t key;
        std::uint32_t index;
    };
    buffer<keyed> items = tabulate(team, scores.size(), [&](std::uint32_t i) {
        return keyed{~std::bit_cast<std::uint32_t>(static_cast<float>(scores[i])), i};
    });
    sort_by_key(items, [](const keyed& item) { return item.key; }, team);
    auto order = tabulate(team, items.size(), [&](std::uint32_t i) { return items[i].index; });
    const auto before = [&](std::uint32_t a, std::uint32_t b) {
        return std::pair(scores[b], a) < std::pair(scores[a], b);
    };
    for (std::size_t first = 0, last = 0; first < items.size(); first = last) {
        while (last < items.size() && items[last].key == items[first].key) {
            ++last;
        }
        if (!std::is_sorted(order.data() + first, order.data() + last, before)) {
            std::sort(order.data() + first, order.data() + last, before);
        }
    }
    return order;
}

/// Row r lists, in rising order, the indices whose label is r.
KITH_DETAIL_IF_USED
jagged<std::uint32_t> group_by_label(std::span<const std::uint32_t> labels, std::size_t rows,
                                     thread_team& team) {
    return sort_into_rows<std::uint32_t>(
        labels.size(), [](std::size_t i) { return static_cast<std::uint32_t>(i); }, rows,
        [labels](std::uint32_t i) { return labels[i]; }, team);
}

} // namespace kith::detail
