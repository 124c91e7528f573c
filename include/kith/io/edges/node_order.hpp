// Numbers an edge list's nodes: by value if every name is an integer, and otherwise by bytes.
//
// While the file is read, a node is a code: a small plain integer stands for itself, with no
// look-up at all, and any other name for its place in a table.
#pragma once

#include <kith/graph/node_names.hpp>
#include <kith/io/edge_collector.hpp>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string_view>
#include <tuple>
#include <utility>

namespace kith::detail {

/// Integers of any length, by value; spellings of one value, such as 7 and 007, by bytes.
inline bool integer_before(std::string_view a, std::string_view b) {
    const auto magnitude = [](std::string_view x) {
        x.remove_prefix(std::min(x.size(), x.find_first_not_of("+-0")));
        return std::pair(x.size(), x);
    };
    const auto x = magnitude(a);
    const auto y = magnitude(b);
    const bool negative = a[0] == '-' && x.first != 0;
    if (negative != (b[0] == '-' && y.first != 0)) {
        return negative;
    }
    return x == y ? a < b : (x < y) != negative;
}

/// The indices of the names, in the order in which they are to be numbered.
inline buffer<node_id> sorted_order(const node_names& names) {
    const bool integers = all_integers(names);
    buffer<node_id> order = identity(names.size());
    std::sort(order.begin(), order.end(), [&](node_id a, node_id b) {
        return integers ? integer_before(names[a], names[b]) : names[a] < names[b];
    });
    return order;
}

class node_coder {
public:
    static constexpr std::size_t plain_digits = 9;

    /// A code that holds until settle() turns it into a lasting one.
    node_id draft(std::string_view name) {
        if (name.size() <= plain_digits && (name[0] != '0' || name.size() == 1)) {
            if (const auto value = parse_count(name)) {
                saw_plain(static_cast<node_id>(*value));
                return static_cast<node_id>(*value);
            }
        }
        drafts_.push_back(name);
        return text_flag | (drafts_.size() - 1);
    }

    /// Looks up all the drafts together, and calls use(lasting), where lasting(draft) is a code.
    template <class Use>
    void settle(const Use& use) {
        if (drafts_.size() != 0) {
            table_.intern_all(drafts_, places_);
            drafts_.clear();
        }
        use([&](node_id draft) {
            return draft < text_flag ? draft : text_flag | places_[draft - text_flag];
        });
    }

    /// Tells of plain codes that were made elsewhere.
    void saw_plain(node_id largest) { plain_end_ = std::max(plain_end_, largest + 1); }

    [[nodiscard]] bool saw_only_plain() const { return table_.size() == 0; }

    /// Keeps a node that may have no edge.
    void keep(node_id code) { kept_.push_back(code); }

    /// Renumbers the edges from codes to nodes, and returns the nodes' names.
    node_names finish(edge_collector& edges, std::uint64_t rows, thread_team& team) {
        return table_.size() == 0 && plain_end_ <= (8 * rows) + 4096
                   ? number_plain(edges, rows, team)
                   : number_by_table(edges, team);
    }

private:
    static constexpr node_id text_flag = node_id{1} << 31U;

    /// A bit for each plain code, set if a node has it.
    buffer<std::uint64_t> codes_in_use(edge_collector& edges, thread_team& team) const {
        // Each worker has bits of its own: on shared ones, they would fight over the cache lines.
        per_worker<buffer<std::uint64_t>> used(team,
                                               buffer<std::uint64_t>(divide_up(plain_end_, 64), 0));
        const auto mark = [](std::uint64_t* bits, node_id code) {
            bits[code / 64] |= std::uint64_t{1} << (code % 64);
        };
        edges.for_each_batch(team, [&](const edge_batch& batch, unsigned worker) {
            std::uint64_t* bits = used[worker].data();
            for (const endpoints e : batch.ends) {
                mark(bits, e.from);
                mark(bits, e.to);
            }
        });
        std::ranges::for_each(kept_, [&](node_id code) { mark(used[0].data(), code); });
        for (unsigned worker = 1; worker < used.size(); ++worker) {
            std::ranges::transform(used[0], used[worker], used[0].begin(), std::bit_or());
        }
        return std::move(used[0]);
    }

    node_names number_plain(edge_collector& edges, std::uint64_t rows, thread_team& team) const {
        thread_team alone; // where the workers' bits together would outweigh the edges
        const auto used = codes_in_use(
            edges, std::uint64_t{plain_end_} * team.size() <= 16 * rows ? team : alone);
        node_names names;
        buffer<node_id> node(plain_end_);
        for (node_id code = 0; code < plain_end_; ++code) {
            node[code] = names.size();
            if (((used[code / 64] >> (code % 64)) & 1U) != 0) {
                names.push_number(code);
            }
        }
        if (const node_id first = plain_end_ - names.size();
            first == plain_end_ || node[first] != 0) {
            edges.renumber(team, [&](node_id code) { return node[code]; });
        } else if (first != 0) { // one unbroken run of numbers
            edges.renumber(team, [first](node_id code) { return code - first; });
        }
        return names;
    }

    node_names number_by_table(edge_collector& edges, thread_team& team) {
        const auto place = [&](node_id code) {
            return code >= text_flag ? code - text_flag : table_.intern(message(code));
        };
        std::ranges::for_each(kept_, place);
        thread_team alone;
        edges.renumber(alone, place);
        node_names names;
        buffer<node_id> node(table_.size());
        for (const node_id index : sorted_order(table_.names())) {
            node[index] = names.size();
            names.push_back(table_.names()[index]);
        }
        table_ = {};
        edges.renumber(team, [&](node_id index) { return node[index]; });
        return names;
    }

    name_table table_;
    node_names drafts_;
    std::vector<std::uint32_t> places_; // of the drafts, in the table
    std::vector<node_id> kept_;
    node_id plain_end_ = 0;
};

} // namespace kith::detail
