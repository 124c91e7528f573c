// Edges between a caller's keys, on their way into a graph.
#pragma once

#include <kith/graph/building/assemble.hpp>
#include <kith/graph/keys/key_table.hpp>
#include <kith/graph/keys/key_types.hpp>

#include <cmath>
#include <cstddef>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace kith::detail {

/// For a message.
template <class Key>
std::string key_in_words([[maybe_unused]] const Key& key) {
    if constexpr (text_type<Key>) {
        return message('\'', key, '\'');
    } else if constexpr (std::is_arithmetic_v<Key>) {
        return message(+key);
    } else {
        return "(a key)";
    }
}

/// The caller's range is read once, by one thread, so it may be of any kind. Its keys are copied to
/// a block, which the whole team then looks up.
template <class Key>
class keyed_edges {
public:
    keyed_edges(key_table<Key>& table, const assembly_options& options, thread_team& team)
        : table_(&table), options_(options), team_(&team) {}

    /// Weight 0 adds only the nodes.
    template <class From, class To>
    void add(const From& from, const To& to, double weight = 1) {
        if (!is_valid_weight(std::abs(weight))) {
            throw graph_error(describe_bad_weight(key_in_words(from), key_in_words(to), weight));
        }
        hold(from, 2 * weights_.size());
        hold(to, (2 * weights_.size()) + 1);
        weights_.push_back(weight);
        if (weights_.size() == block_edges) {
            number_block();
        }
    }

    csr_graph build() && {
        number_block();
        const buffer<node_id> numbers = table_->sort(*team_);
        team_->run(buffer_.batches().size(), [&](std::size_t b, unsigned) {
            for (endpoints& edge : buffer_.batches()[b].ends) {
                edge = {numbers[edge.from], numbers[edge.to]};
            }
        });
        merge_report unused;
        return assemble_signed(static_cast<node_id>(numbers.size()), buffer_.take(), options_,
                               *team_, unused);
    }

private:
    static constexpr std::size_t block_edges = 4 * default_grain;

    /// Assigning to a string that was used before needs no new memory.
    template <class Given>
    void hold(const Given& key, std::size_t place) {
        if constexpr (std::is_pointer_v<Given> && text_type<Given>) {
            if (key == nullptr) {
                throw graph_error("a key is a null pointer, and not a string");
            }
        }
        if (place == block_.size()) {
            block_.emplace_back(key);
        } else if constexpr (text_type<Given> || std::is_same_v<Given, Key>) {
            block_[place] = key;
        } else {
            block_[place] = static_cast<Key>(key);
        }
    }

    void number_block() {
        numbers_.resize(2 * weights_.size());
        table_->intern_all(std::span(block_).first(numbers_.size()), numbers_, *team_);
        for (std::size_t i = 0; i < weights_.size(); ++i) {
            const node_id from = numbers_[2 * i];
            const node_id to = numbers_[(2 * i) + 1];
            if (weights_[i] != 0) {
                options_.weighted ? buffer_.add(from, to, weights_[i]) : buffer_.add(from, to);
            }
        }
        weights_.clear();
    }

    key_table<Key>* table_;
    assembly_options options_;
    thread_team* team_;
    std::vector<Key> block_; // the two ends of each edge in turn
    buffer<double> weights_;
    buffer<node_id> numbers_;
    edge_buffer buffer_;
};

} // namespace kith::detail
