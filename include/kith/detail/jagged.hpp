// Many short lists in two flat arrays.
#pragma once

#include <kith/detail/memory.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <numeric>
#include <span>
#include <utility>

namespace kith::detail {

template <class T>
class jagged {
public:
    jagged() = default;
    jagged(buffer<std::size_t> ends, buffer<T> items)
        : ends_(std::move(ends)), items_(std::move(items)) {}

    /// Calls produce(put) twice, to count and then to fill. put(row, item) appends to a row.
    template <class Produce>
    static jagged collect(std::size_t rows, const Produce& produce) {
        jagged lists;
        auto& ends = lists.ends_;
        ends.assign(rows, 0);
        produce([&](std::size_t row, const T&) { ++ends[row]; });
        lists.items_.resize(std::accumulate(ends.begin(), ends.end(), std::size_t{0}));
        std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), std::size_t{0});
        produce([&](std::size_t row, const T& item) { lists.items_[ends[row]++] = item; });
        return lists;
    }

    /// From items that are already in the order of their rows.
    template <class RowOf>
    static jagged from_sorted(std::size_t rows, std::span<const T> items, const RowOf& row_of) {
        jagged lists;
        lists.ends_.assign(rows, 0);
        for (const T& item : items) {
            ++lists.ends_[std::invoke(row_of, item)];
        }
        std::partial_sum(lists.ends_.begin(), lists.ends_.end(), lists.ends_.begin());
        lists.items_.assign(items.begin(), items.end());
        return lists;
    }

    void reserve(std::size_t rows, std::size_t items) {
        ends_.reserve(rows);
        items_.reserve(items);
    }

    /// Adds to the row that end_row will close.
    void push(const T& item) { items_.push_back(item); }
    void end_row() { ends_.push_back(items_.size()); }

    [[nodiscard]] std::size_t size() const { return ends_.size(); }
    [[nodiscard]] std::span<const T> items() const { return items_; }
    buffer<T> take_items() && { return std::move(items_); }
    [[nodiscard]] std::size_t start(std::size_t row) const { return row == 0 ? 0 : ends_[row - 1]; }

    std::span<const T> operator[](std::size_t row) const {
        return {items_.data() + start(row), items_.data() + ends_[row]};
    }
    std::span<T> operator[](std::size_t row) {
        return {items_.data() + start(row), items_.data() + ends_[row]};
    }

    friend bool operator==(const jagged&, const jagged&) = default;

private:
    buffer<std::size_t> ends_;
    buffer<T> items_;
};

} // namespace kith::detail
