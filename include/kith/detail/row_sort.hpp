// Sorts items into rows in parallel, and keeps their order within a row.
//
// Writing each item straight to its row would miss the cache every time. So they are first dealt
// into bands of rows, and each band is then sorted within the cache.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/parallel.hpp>

#include <bit>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

template <class T>
class sorted_items {
public:
    /// produce(part, last, put) calls put(item) for the items of one of the `parts`. It is called
    /// twice for each, the second time with `last`.
    template <class Produce, class RowOf>
    sorted_items(std::size_t rows, std::size_t parts, const Produce& produce, const RowOf& row_of,
                 thread_team& team)
        : starts_(rows + 1) {
        const auto shift = static_cast<unsigned>(
            std::bit_width(rows / std::clamp<std::size_t>(4 * parts, 1, 512)));
        const std::size_t bands = (rows >> shift) + 1;
        const std::size_t stride = bands + 16; // keeps the parts off each other's cache lines
        std::vector<std::size_t> cursors(parts * stride);
        team.run(parts, [&](std::size_t part, unsigned) {
            produce(part, false, [&, counts = &cursors[part * stride]](const T& item) {
                ++counts[row_of(item) >> shift];
            });
        });
        std::vector<std::size_t> band_starts(bands + 1);
        for (std::size_t band = 0, place = 0; band < bands; band_starts[++band] = place) {
            for (std::size_t part = 0; part < parts; ++part) {
                place += std::exchange(cursors[(part * stride) + band], place);
            }
        }
        items_.resize(starts_[rows] = band_starts.back());
        team.run(parts, [&](std::size_t part, unsigned) {
            produce(part, true,
                    [&, places = &cursors[part * stride], out = items_.data()](const T& item) {
                        out[places[row_of(item) >> shift]++] = item;
                    });
        });
        per_worker<buffer<T>> copies(team);
        team.run(bands, [&](std::size_t band, unsigned worker) {
            copies[worker].resize(band_starts[band + 1] - band_starts[band]);
            std::copy_n(items_.data() + band_starts[band], copies[worker].size(),
                        copies[worker].data());
            sort_band(band << shift, std::min(rows, (band + 1) << shift), band_starts[band],
                      copies[worker], row_of);
        });
    }

    [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
    [[nodiscard]] std::size_t start(std::size_t row) const { return starts_[row]; }
    [[nodiscard]] std::span<const T> items() const { return items_; }
    buffer<T> take_items() && { return std::move(items_); }

    std::span<const T> operator[](std::size_t row) const {
        return {items_.data() + starts_[row], items_.data() + starts_[row + 1]};
    }
    std::span<T> operator[](std::size_t row) {
        return {items_.data() + starts_[row], items_.data() + starts_[row + 1]};
    }

private:
    template <class RowOf>
    void sort_band(std::size_t first, std::size_t last, std::size_t start, const buffer<T>& items,
                   const RowOf& row_of) {
        const std::span<std::size_t> ends(starts_.data() + first, last - first);
        std::ranges::fill(ends, 0);
        for (const T& item : items) {
            ++starts_[row_of(item)];
        }
        std::inclusive_scan(ends.begin(), ends.end(), ends.begin(), std::plus(), start);
        for (std::size_t i = items.size();
             i-- > 0;) { // filled from its end, a row ends up at its start
            items_[--starts_[row_of(items[i])]] = items[i];
        }
    }

    buffer<std::size_t> starts_;
    buffer<T> items_;
};

/// Sorts item(0), item(1), ... item(count - 1).
template <class T, class Item, class RowOf>
sorted_items<T> sort_into_rows(std::size_t count, const Item& item, std::size_t rows,
                               const RowOf& row_of, thread_team& team) {
    const std::size_t grain = std::max(default_grain, divide_up(count, 128));
    const auto produce = [&](std::size_t part, bool /*last*/, const auto& put) {
        for (std::size_t i = part * grain, end = std::min(count, i + grain); i < end; ++i) {
            put(item(i));
        }
    };
    return {rows, divide_up(count, grain), produce, row_of, team};
}

/// Row r lists, in rising order, the indices whose label is r.
inline sorted_items<std::uint32_t> group_by_label(std::span<const std::uint32_t> labels,
                                                  std::size_t rows, thread_team& team) {
    return sort_into_rows<std::uint32_t>(
        labels.size(), [](std::size_t i) { return static_cast<std::uint32_t>(i); }, rows,
        [labels](std::uint32_t i) { return labels[i]; }, team);
}

} // namespace kith::detail
