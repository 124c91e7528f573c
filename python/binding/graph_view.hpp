// The one graph type that the binding compiles the methods for. It reads a csr_graph, or SciPy's
// arrays in place, whose widths it learns at run time: a type for each would multiply the build.
#pragma once

#include <kith/graph/csr_graph.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace kith::python {

template <class T>
KITH_DETAIL_INLINE T load(const std::byte* at) {
    T value;
    std::memcpy(&value, at, sizeof value);
    return value;
}

/// Some of an array of 4-byte or 8-byte items. Of an 8-byte id, which must be known to fit, only
/// the low half is read.
template <class Value>
class row {
public:
    struct iterator {
        using value_type = Value;
        using difference_type = std::ptrdiff_t;

        const std::byte* at = nullptr;
        std::size_t width = 0;

        KITH_DETAIL_INLINE Value operator*() const {
            if constexpr (std::is_same_v<Value, double>) {
                return width == sizeof(float) ? double{load<float>(at)} : load<double>(at);
            } else {
                return load<node_id>(std::endian::native == std::endian::big ? at + width - 4 : at);
            }
        }
        KITH_DETAIL_INLINE iterator& operator++() {
            at += width;
            return *this;
        }
        iterator operator++(int) { return std::exchange(*this, {at + width, width}); }
        KITH_DETAIL_INLINE bool operator==(const iterator& other) const { return at == other.at; }
    };

    row() = default;
    row(const void* first, std::size_t size, std::size_t width)
        : first_(static_cast<const std::byte*>(first)), size_(size), width_(width) {}

    [[nodiscard]] KITH_DETAIL_INLINE iterator begin() const { return {first_, width_}; }
    [[nodiscard]] KITH_DETAIL_INLINE iterator end() const { return {at(size_), width_}; }
    [[nodiscard]] KITH_DETAIL_INLINE std::size_t size() const { return size_; }
    [[nodiscard]] KITH_DETAIL_INLINE row between(std::size_t from, std::size_t to) const {
        return {at(from), to - from, width_};
    }

    /// The weights themselves if they are doubles, or else a copy in `room`.
    KITH_DETAIL_INLINE const double* packed(std::vector<double>& room) const
        requires std::is_same_v<Value, double>
    {
        if (width_ == sizeof(double)) {
            return reinterpret_cast<const double*>(first_);
        }
        room.resize(std::max(room.size(), size_));
        std::copy_n(reinterpret_cast<const float*>(first_), size_, room.data());
        return room.data();
    }

    KITH_DETAIL_INLINE void prefetch() const {
        for (const std::size_t place : {0U, 8U, 16U}) {
            detail::prefetch(at(std::min(size_, place)));
        }
    }

private:
    [[nodiscard]] KITH_DETAIL_INLINE const std::byte* at(std::size_t place) const {
        return first_ + (place * width_);
    }

    const std::byte* first_ = nullptr;
    std::size_t size_ = 0;
    std::size_t width_ = 0;
};

/// The arrays must meet csr_graph's conditions, and outlive the view.
struct graph_view {
    std::span<const arc_index> starts;
    row<node_id> targets;
    row<double> weights;
    arc_index self_loops = 0;
    bool weighted = false;
    bool directed = false;
    bool has_negative = false;

    graph_view() = default;

    explicit graph_view(const csr_graph& g)
        : starts(g.offsets()), targets(g.targets().data(), g.targets().size(), sizeof(node_id)),
          weights(g.node_count() == 0 ? nullptr : g.weights(0).data(),
                  g.is_weighted() ? g.targets().size() : 0, g.is_weighted() ? sizeof(double) : 0),
          self_loops(g.self_loop_count()), weighted(g.is_weighted()), directed(g.is_directed()),
          has_negative(g.is_signed()) {}

    // What the library asks of a csr_graph for its fast paths.
    [[nodiscard]] std::span<const arc_index> offsets() const { return starts; }
    [[nodiscard]] arc_index self_loop_count() const { return self_loops; }
    [[nodiscard]] bool is_directed() const { return directed; }
    [[nodiscard]] bool is_signed() const { return has_negative; }
};

} // namespace kith::python

namespace kith {

template <>
inline constexpr bool detail::has_positive_weights<python::graph_view> = true;

template <>
inline constexpr bool detail::has_runtime_widths<python::graph_view> = true;

template <>
struct graph_traits<python::graph_view> {
    using view = python::graph_view;

    static std::size_t node_count(const view& g) {
        return g.starts.empty() ? 0 : g.starts.size() - 1;
    }
    static arc_index arc_count(const view& g) { return g.targets.size(); }
    static KITH_DETAIL_INLINE auto neighbours(const view& g, node_id v) {
        return g.targets.between(g.starts[v], g.starts[std::size_t{v} + 1]);
    }
    static KITH_DETAIL_INLINE auto weights(const view& g, node_id v) {
        return g.weights.between(g.starts[v], g.starts[std::size_t{v} + 1]);
    }
    static bool is_weighted(const view& g) { return g.weighted; }
    static bool is_directed(const view& g) { return g.directed; }
};

} // namespace kith
