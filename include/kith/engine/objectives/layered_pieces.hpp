// The sums of the refinement's pieces under a layered_model. They are lists of any length, so they
// lie in one store, and each piece notes what is expected between it and its whole community.
#pragma once

#include <kith/engine/objectives/layered_model.hpp>
#include <kith/engine/objectives/piece_sums.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

namespace kith::detail {

template <class IfUsed>
class piece_sums<layered_model<IfUsed>> {
    using model = layered_model<IfUsed>;

public:
    struct sums {
        std::size_t first; // in the store
        std::uint32_t size;
        std::uint32_t room;
        double with_itself;
        double with_whole;
    };

    piece_sums(const model& nodes, double resolution)
        : nodes_(&nodes), price_(nodes.price(resolution)), whole_(nodes.column_count(), 0) {}

    void start_community() {
        std::ranges::for_each(store_, [&](const column_mass& entry) { whole_[entry.column] = 0; });
        store_.clear();
    }

    void count_member(node_id v, double /*link*/) {
        for (const auto [column, mass] : nodes_->of(v)) {
            whole_[column] += mass;
        }
    }

    sums of(node_id v) {
        const std::span<const column_mass> own = nodes_->of(v);
        const auto size = static_cast<std::uint32_t>(own.size());
        const std::size_t first = store_.size();
        std::ranges::for_each(own, [&](const column_mass& entry) { store_.push_back(entry); });
        return {first, size, size, nodes_->expected(own, own),
                nodes_->expected(own, [&](std::uint32_t c) { return as_share(whole_[c]); })};
    }

    void absorb(sums& piece, const sums& node, double /*link*/) {
        piece.with_itself += node.with_itself + (2 * nodes_->expected(list(node), list(piece)));
        piece.with_whole += node.with_whole;
        for (std::size_t i = 0; i < node.size; ++i) {
            add(piece, store_[node.first + i]);
        }
    }

    [[nodiscard]] double gain(const sums& node, const sums& piece, double link) const {
        return link - (price_ * nodes_->expected(list(node), list(piece)));
    }

    [[nodiscard]] double gain_with_rest(const sums& piece, double link) const {
        return link - (price_ * (piece.with_whole - piece.with_itself));
    }

private:
    [[nodiscard]] std::span<const column_mass> list(const sums& piece) const {
        return {store_.data() + piece.first, piece.size};
    }

    void add(sums& piece, column_mass entry) {
        const auto before = static_cast<std::size_t>(model::place_in(list(piece), entry.column) -
                                                     list(piece).data());
        if (before != piece.size && store_[piece.first + before].column == entry.column) {
            store_[piece.first + before].mass += entry.mass;
            return;
        }
        if (piece.size == piece.room) {
            const std::size_t end = store_.size();
            piece.room = (2 * piece.room) + 1;
            store_.resize(end + piece.room, entry);
            std::copy_n(store_.data() + piece.first, piece.size, store_.data() + end);
            piece.first = end;
        }
        column_mass* first = store_.data() + piece.first;
        std::copy_backward(first + before, first + piece.size, first + piece.size + 1);
        first[before] = entry;
        ++piece.size;
    }

    const model* nodes_;
    double price_;
    buffer<volume_units> whole_; // by column
    buffer<column_mass> store_;
};

} // namespace kith::detail
