// Numbers an edge list's nodes: by value if every name is an integer, and otherwise by bytes.
//
// While the file is read, a node is a code: a small plain integer stands for itself, with no
// look-up at all, and any other name for its place in a table.
#pragma once

#include <kith/detail/ranked_order.hpp>
#include <kith/graph/node_names.hpp>
#include <kith/io/building/edge_collector.hpp>

#include <algorithm>
#include <atomic>
#include <bit>
#include <charconv>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace kith::detail {

/// The value of a name that is a 64-bit integer, written without a plus or leading zeros.
inline std::optional<std::int64_t> integer_named(std::string_view name) {
    std::int64_t value = 0;
    const auto [end, failure] = std::from_chars(name.data(), name.data() + name.size(), value);
    const bool whole = failure == std::errc() && end == name.data() + name.size();
    return whole && (name[name[0] == '-' ? 1 : 0] != '0' || name.size() == 1) ? std::optional(value)
                                                                              : std::nullopt;
}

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
inline buffer<node_id> sorted_order(const node_names& names, thread_team& team) {
    if (!all_integers(names)) {
        return order_by_bytes(names, team);
    }
    const auto rank = [&](node_id v) -> std::uint64_t {
        const std::string_view name = names[v];
        return name[0] == '-'
                   ? 0
                   : parse_count(name.substr(name[0] == '+' ? 1 : 0)).value_or(~std::uint64_t{0});
    };
    return order_by_rank(
        names.size(), rank,
        [&](node_id a, node_id b) { return integer_before(names[a], names[b]); }, team);
}

/// The names that write(index, list) adds for each index below `count`, `grain` indices a task.
template <class Write>
node_names names_in_parallel(node_id count, std::size_t grain, thread_team& team,
                             const Write& write) {
    std::vector<node_names> lists(divide_up(count, grain));
    parallel_ranges(team, count, grain, [&](node_id begin, node_id end, unsigned) {
        node_names list;
        for (node_id index = begin; index < end; ++index) {
            write(index, list);
        }
        lists[begin / grain] = std::move(list);
    });
    return name_table::joined(lists, team);
}

class node_coder {
public:
    static constexpr std::size_t plain_digits = 9;
    static constexpr node_id text_flag = node_id{1} << 31U;

    static std::optional<node_id> plain_code(std::string_view name) {
        const bool plain = name.size() <= plain_digits && is_digit(name[0]) &&
                           (name[0] != '0' || name.size() == 1);
        const auto value = plain ? parse_count(name) : std::nullopt;
        return value ? std::optional(static_cast<node_id>(*value)) : std::nullopt;
    }

    node_id code_of(std::string_view name) {
        const auto plain = plain_code(name);
        saw_plain_below(plain ? *plain + 1 : 0);
        return plain ? *plain : text_flag | table_.intern(name);
    }

    /// The codes of names that are not plain, or kith::none for new ones. Many tasks may ask at
    /// once.
    void find_all(std::span<const std::string_view> names, std::vector<node_id>& codes) const {
        table_.find_all(names, codes);
        std::ranges::for_each(codes, [](node_id& code) { code |= text_flag; });
    }

    void expect(std::string_view name) const { table_.expect(name); }

    /// Tells of plain codes that were made elsewhere.
    void saw_plain_below(node_id end) { plain_end_ = std::max(plain_end_, end); }

    [[nodiscard]] bool saw_only_plain() const { return table_.size() == 0; }

    /// Keeps a node that may have no edge.
    void keep(node_id code) { kept_.push_back(code); }

    /// Renumbers the edges from codes to nodes, and returns the nodes' names.
    node_names finish(edge_collector& edges, std::uint64_t rows, thread_team& team) {
        const bool bits_fit = plain_end_ <= (128 * rows) + 4096;
        return table_.size() == 0 && bits_fit ? number_plain(edges, team)
                                              : number_by_table(edges, team);
    }

private:
    /// 64 plain codes.
    struct code_word {
        std::uint64_t in_use;
        node_id before; // the codes in use below these
    };

    node_names number_plain(edge_collector& edges, thread_team& team) const {
        buffer<code_word> words = filled(team, divide_up(plain_end_, 64), code_word{0, 0});
        const auto mark = [words = words.data()](node_id code) {
            const std::atomic_ref bits(words[code / 64].in_use);
            if (const std::uint64_t bit = std::uint64_t{1} << (code % 64);
                (bits.load(std::memory_order_relaxed) & bit) == 0) {
                bits.fetch_or(bit, std::memory_order_relaxed);
            }
        };
        edges.for_each_batch(team, false, [&](const edge_batch& batch, unsigned) {
            for (const endpoints e : batch.ends) {
                mark(e.from);
                mark(e.to);
            }
        });
        std::ranges::for_each(kept_, mark);
        node_id first = none;
        for (node_id w = 0, before = 0; w < words.size(); ++w) {
            if (before == 0 && words[w].in_use != 0) {
                first = (64 * w) + static_cast<node_id>(std::countr_zero(words[w].in_use));
            }
            words[w].before = before;
            before += static_cast<node_id>(std::popcount(words[w].in_use));
        }
        node_names names = names_in_parallel(
            static_cast<node_id>(words.size()), divide_up(default_grain, 32), team,
            [&](node_id w, node_names& list) {
                for (std::uint64_t bits = words[w].in_use; bits != 0; bits &= bits - 1) {
                    list.push_number((64 * w) + static_cast<node_id>(std::countr_zero(bits)));
                }
            });
        if (plain_end_ - first != names.size()) {
            edges.renumber(team, [words = words.data()](node_id code) {
                const code_word& word = words[code / 64];
                return word.before + static_cast<node_id>(std::popcount(
                                         word.in_use & ((std::uint64_t{1} << (code % 64)) - 1)));
            });
        } else if (first != 0) { // one unbroken run of numbers
            edges.renumber(team, [first](node_id code) { return code - first; });
        }
        return names;
    }

    node_names number_by_table(edge_collector& edges, thread_team& team) {
        if (plain_end_ != 0) {
            const auto as_text = [&](node_id code) {
                return code >= text_flag ? code : text_flag | table_.intern(message(code));
            };
            std::ranges::for_each(kept_, as_text);
            thread_team alone;
            edges.renumber(alone, as_text);
        }
        const buffer<node_id> order = sorted_order(table_.names(), team);
        buffer<node_id> node(order.size());
        node_names names =
            names_in_parallel(table_.size(), default_grain, team, [&](node_id v, node_names& list) {
                node[order[v]] = v;
                list.push_back(table_.names()[order[v]]);
            });
        table_ = {};
        edges.renumber(team, [&](node_id code) { return node[code - text_flag]; });
        return names;
    }

    name_table table_;
    std::vector<node_id> kept_;
    node_id plain_end_ = 0;
};

} // namespace kith::detail
