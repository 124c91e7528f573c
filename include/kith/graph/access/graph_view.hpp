// The one graph type that the methods are compiled for. It points into a checked graph of any
// other type, and learns the layout of that graph's rows at run time. See source.hpp.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detail/memory.hpp>
#include <kith/detail/team.hpp>
#include <kith/graph/csr_graph.hpp>

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

namespace kith {

namespace detail {

/// Where a node's first id and first weight lie. The view knows the steps to the next ones.
struct arc_row {
    const void* ids;
    const void* weights;
    std::size_t size;
};

/// Holds one row of a graph whose rows are not arrays, while that row is read.
class row_buffer {
public:
    row_buffer() {} // NOLINT(modernize-use-equals-default): the arrays stay uninitialised
    row_buffer(const row_buffer&) = delete;
    row_buffer& operator=(const row_buffer&) = delete;
    KITH_DETAIL_INLINE ~row_buffer() {
        if (spilled_ != nullptr) {
            drop_spilled();
        }
    }

    /// The row of the arcs that produce(put) lists by put(id, weight).
    template <class Produce>
    KITH_DETAIL_INLINE arc_row fill(const Produce& produce) {
        places into{ids_, weights_, usual_size};
        std::size_t size = 0;
        produce([&](node_id id, double weight) {
            if (size == into.size) {
                into = spill(size);
            }
            into.ids[size] = id;
            into.weights[size++] = weight;
        });
        return {into.ids, into.weights, size};
    }

private:
    static constexpr std::size_t usual_size = 128;

    struct places {
        node_id* ids;
        double* weights;
        std::size_t size;
    };

    struct long_row {
        buffer<node_id> ids;
        buffer<double> weights;
    };

    KITH_DETAIL_COLD places spill(std::size_t used) {
        if (spilled_ == nullptr) {
            spilled_ = new long_row{{ids_, ids_ + used}, {weights_, weights_ + used}};
        }
        spilled_->ids.resize(4 * used);
        spilled_->weights.resize(4 * used);
        return {spilled_->ids.data(), spilled_->weights.data(), 4 * used};
    }

    KITH_DETAIL_COLD void drop_spilled() { delete spilled_; }

    long_row* spilled_ = nullptr;
    node_id ids_[usual_size];
    double weights_[usual_size];
};

class distributed_rows;

/// No row has an entry of weight 0, and an undirected graph lists each edge at both ends. What it
/// points to must outlive it.
struct graph_view {
    /// Without room, only the size need be given, and it may be too high.
    using row_finder = arc_row (*)(const void* source, node_id v, row_buffer* room);

    node_id nodes = 0;
    arc_index entries = 0; // of all rows

    // Rows come from the first of these three that is set.
    const arc_index* offsets = nullptr; // into `all`
    arc_row all{};
    const arc_row* table = nullptr; // of the held nodes, and then an empty row for all others
    row_finder find_row = nullptr;
    const void* source = nullptr;
    bool decodes_rows = false; // whether find_row copies each row to its room

    std::size_t id_step = sizeof(node_id); // in bytes; only the low 32 bits of an id are read
    std::size_t weight_step = 0;           // 0 in an unweighted graph
    bool float_weights = false;            // or else double

    bool directed = false;
    bool has_loops = true;
    bool has_negative = false;
    const csr_graph* sorted = nullptr; // the graph itself, if it is one

    /// Up to this many nodes and arcs, threads would mostly wait for each other's cache lines, so
    /// the nodes move one at a time. Graphs made from this one inherit it. See mover.hpp.
    arc_index sequential_cutoff = tiny_tasks ? 100 : 200'000;
    /// Above this many arcs, or a few hundred megabytes, saving memory is worth some time. Levels
    /// inherit it too.
    arc_index vast_size = tiny_tasks ? 2000 : 32'000'000;

    const distributed_rows* distributed = nullptr; // see distributed_rows.hpp
    node_id first_held = 0;
    node_id held = none;

    graph_view() = default;

    graph_view(const csr_graph& g)
        : nodes(g.node_count()), entries(g.targets().size()), offsets(g.offsets().data()),
          all{g.targets().data(), all_weights(g).data(), g.targets().size()},
          weight_step(g.is_weighted() ? sizeof(double) : 0), directed(g.is_directed()),
          has_loops(g.self_loop_count() != 0), has_negative(g.is_signed()), sorted(&g) {}

    [[nodiscard]] bool is_weighted() const { return weight_step != 0; }

    /// Whether the weights of a row are an array of double.
    [[nodiscard]] bool has_packed_weights() const {
        return weight_step == sizeof(double) && !float_weights;
    }

    [[nodiscard]] bool holds(node_id v) const { return v - first_held < held; }

    [[nodiscard]] KITH_DETAIL_INLINE arc_row row(node_id v, row_buffer* room) const {
        if (offsets != nullptr) {
            const arc_index start = offsets[v];
            return {after(all.ids, start * id_step), after(all.weights, start * weight_step),
                    offsets[std::size_t{v} + 1] - start};
        }
        if (table != nullptr) {
            return table[holds(v) ? v - first_held : held];
        }
        return find_row(source, v, room);
    }

    /// Calls visit(neighbour, weight) for each arc of one of its rows.
    template <class Visit>
    KITH_DETAIL_INLINE void read(arc_row listed, const Visit& visit) const {
        static constexpr double one = 1;
        const std::size_t to_next_id = id_step;
        const std::size_t to_next_weight = weight_step;
        const bool narrow = float_weights;
        const void* weight = to_next_weight == 0 ? &one : listed.weights;
        for (const void *id = listed.ids, *end = after(id, listed.size * to_next_id); id != end;
             id = after(id, to_next_id), weight = after(weight, to_next_weight)) {
            visit(load<node_id>(id), narrow ? double{load<float>(weight)} : load<double>(weight));
        }
    }

    [[nodiscard]] KITH_DETAIL_INLINE node_id id_at(arc_row listed, std::size_t arc) const {
        return load<node_id>(after(listed.ids, arc * id_step));
    }

    /// Only in a weighted graph.
    [[nodiscard]] KITH_DETAIL_INLINE double weight_at(arc_row listed, std::size_t arc) const {
        const void* weight = after(listed.weights, arc * weight_step);
        return float_weights ? double{load<float>(weight)} : load<double>(weight);
    }

    static KITH_DETAIL_INLINE const void* after(const void* start, std::size_t bytes) {
        return static_cast<const std::byte*>(start) + bytes;
    }

    template <class T>
    static KITH_DETAIL_INLINE T load(const void* from) {
        T value;
        std::memcpy(&value, from, sizeof value);
        return value;
    }
};

/// Calls loop(g), in a second copy if g has the layout of a csr_graph, which that copy then knows
/// at compile time. It pays for short loops over rows of a few arcs, within a KITH_DETAIL_KERNEL.
template <class Loop>
KITH_DETAIL_INLINE void with_known_layout(const graph_view& g, const Loop& loop) {
    if (graph_view plain = g; plain.offsets != nullptr && plain.id_step == sizeof(node_id)) {
        plain.id_step = sizeof(node_id);
        plain.decodes_rows = false;
        loop(plain);
    } else {
        loop(g);
    }
}

/// Rows that kith has made, in any layout.
class stored_graph {
public:
    virtual ~stored_graph() = default;
    [[nodiscard]] virtual graph_view view() const = 0;
    /// The rows of the nodes whose group is below `end` will not be read again, and may be freed.
    virtual void forget_rows(std::span<const node_id> /*group*/, node_id /*end*/,
                             thread_team& /*team*/) {}
};

} // namespace detail

template <>
struct graph_traits<detail::graph_view> {
    static std::size_t node_count(const detail::graph_view& g) { return g.nodes; }
    static arc_index arc_count(const detail::graph_view& g) { return g.entries; }
    static bool is_weighted(const detail::graph_view& g) { return g.is_weighted(); }
    static bool is_directed(const detail::graph_view& g) { return g.directed; }
};

} // namespace kith

#include <kith/detail/restore_macros.hpp>
