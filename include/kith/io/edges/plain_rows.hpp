// The threaded path of the readers of edges: rows whose fields need no second look. It stops at the
// first row that is anything else, and leaves that to the general path.
#pragma once

#include <kith/graph/access/check.hpp>
#include <kith/io/edges/node_order.hpp>
#include <kith/io/text/fields.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

struct plain_layout {
    char delimiter = blanks;
    std::size_t width = 2;
    std::size_t source = 0;
    std::size_t target = 1;
    std::optional<std::size_t> weight{};
    std::optional<std::size_t> type{}; // a column that must hold type_text
    std::string type_text{};
    std::string source_heading{};        // a row that has it may repeat the header
    std::optional<node_id> node_count{}; // if so, nodes are the numbers from 1 to this, and no text
    bool integer_names = false;
    std::optional<std::size_t> layer{};
};

/// Reads an integer without sign or leading zeros. Returns null if there is none. The text must
/// end in a line break.
inline const char* scan_plain(const char* at, const char* end, node_id& value) {
    if constexpr (std::endian::native == std::endian::little) {
        if (end - at >= 8) { // up to seven digits at once, without a branch on each
            std::uint64_t word = 0;
            std::memcpy(&word, at, 8);
            word ^= 0x3030303030303030;
            const std::uint64_t others = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
            const auto digits = static_cast<unsigned>(std::countr_zero(others)) / 8;
            if (digits - 1 < 7 && *at != '0') {
                word <<= 64 - (8 * digits);
                word = ((word * 10) + (word >> 8U)) & 0x00ff00ff00ff00ff;
                word = ((word * 100) + (word >> 16U)) & 0x0000ffff0000ffff;
                value = static_cast<node_id>((word * 10000) + (word >> 32U));
                return at + digits;
            }
        }
    }
    std::size_t digits = 0;
    for (value = 0; is_digit(at[digits]); ++digits) {
        value = (value * 10) + static_cast<node_id>(at[digits] - '0');
    }
    return digits == 1 || (digits > 1 && digits <= node_coder::plain_digits && *at != '0')
               ? at + digits
               : nullptr;
}

/// The first of a, b or a line break. The text must end in a line break.
inline const char* find_either(const char* at, const char* end, char a, char b) {
    constexpr std::uint64_t ones = 0x0101010101010101;
    for (; std::endian::native == std::endian::little && end - at >= 8; at += 8) {
        std::uint64_t word = 0;
        std::memcpy(&word, at, 8);
        const auto match = [word](char c) {
            const std::uint64_t difference = word ^ (ones * static_cast<unsigned char>(c));
            return (difference - ones) & ~difference & (ones << 7U);
        };
        if (const std::uint64_t found = match(a) | match(b) | match('\n'); found != 0) {
            return at + (std::countr_zero(found) / 8);
        }
    }
    while (*at != a && *at != b && *at != '\n') {
        ++at;
    }
    return at;
}

/// The rows of one piece of text, up to the first that is not plain.
class alignas(128) plain_rows {
public:
    std::vector<endpoints> ends; // codes of a node_coder, or nodes if the layout has their count
    std::vector<double> weights;
    std::vector<std::string_view> layers;
    std::size_t bytes = 0; // how much of the text these rows took
    node_id plain_end = 0; // above the codes that are integers

    void scan(std::string_view text, const plain_layout& layout, const node_coder& coder) {
        ends.clear();
        weights.clear();
        layers.clear();
        names_.clear();
        plain_end = 0;
        const char* row = text.data();
        for (const char* const end = row + text.size(); row != end;) {
            const char* next = scan_row(row, end, layout);
            if (next == nullptr) {
                break;
            }
            row = next;
        }
        bytes = static_cast<std::size_t>(row - text.data());
        coder.find_all(names_, codes_);
        unknown_.clear();
        for (std::size_t i = 0; !names_.empty() && i < ends.size(); ++i) {
            look_up(ends[i].from);
            look_up(ends[i].to);
        }
    }

    /// Gives codes to the names that the coder did not know.
    void add_new_names(node_coder& coder) const {
        constexpr std::size_t lookahead = 8;
        const auto name_at = [&](std::size_t i) {
            return names_[*unknown_[i] - node_coder::text_flag];
        };
        for (std::size_t i = 0; i < unknown_.size(); ++i) {
            coder.expect(name_at(std::min(i + lookahead, unknown_.size() - 1)));
            *unknown_[i] = coder.code_of(name_at(i));
        }
    }

private:
    /// A field that is taken as it stands, or stands in quotes. Returns its end, or null.
    static const char* scan_field(const char* at, const char* end, char delimiter, char other,
                                  std::string_view& field) {
        const bool quoted = *at == '"';
        const char* stop =
            quoted ? find_either(at + 1, end, '"', '"') : find_either(at, end, delimiter, other);
        field = {at + (quoted ? 1 : 0), stop};
        if (quoted) {
            return *stop == '"' ? stop + 1 : nullptr;
        }
        const bool special = opens_bracket(*at) || *at == '#' || *at == '%' ||
                             (field.empty() && delimiter == blanks);
        const auto is_graphic = [](char c) { return c > ' ' && c < '\x7f'; };
        const bool bare = field.empty() ||
                          (is_graphic(field.front()) && is_graphic(field.back())) ||
                          trim(field).size() == field.size();
        return special || !bare ? nullptr : stop;
    }

    const char* scan_name(const char* at, const char* end, const plain_layout& layout, char other,
                          bool is_source, node_id& code) {
        std::string_view name;
        at = layout.node_count ? nullptr : scan_field(at, end, layout.delimiter, other, name);
        if (at == nullptr || name.empty() || name.size() > limits::name_bytes ||
            name == layout.source_heading || (layout.integer_names && !integer_named(name))) {
            return nullptr;
        }
        if (const auto plain = node_coder::plain_code(name)) {
            code = *plain;
        } else {
            // Files are often sorted, so that a source is that of the row before.
            if (!is_source || last_source_ >= names_.size() || names_[last_source_] != name) {
                last_source_ = is_source ? names_.size() : last_source_;
                names_.push_back(name);
            }
            code = node_coder::text_flag |
                   static_cast<node_id>(is_source ? last_source_ : names_.size() - 1);
        }
        return at;
    }

    /// Returns the start of the next row, or null.
    KITH_DETAIL_INLINE const char* scan_row(const char* at, const char* end,
                                            const plain_layout& layout) {
        const char other = layout.delimiter == blanks ? '\t' : layout.delimiter;
        const auto ends_field = [&](char c) { return c == layout.delimiter || c == other; };
        endpoints edge{};
        double weight = 1;
        std::string_view layer;
        for (std::size_t column = 0;; ++at) {
            if (column == layout.source || column == layout.target) {
                node_id& code = column == layout.source ? edge.from : edge.to;
                if (const char* stop = scan_plain(at, end, code);
                    stop != nullptr && (ends_field(*stop) || *stop == '\n')) {
                    at = stop;
                } else {
                    at = scan_name(at, end, layout, other, column == layout.source, code);
                }
            } else {
                std::string_view field;
                at = layout.node_count && *at == '"'
                         ? nullptr
                         : scan_field(at, end, layout.delimiter, other, field);
                weight = column == layout.weight ? parse_number(field).value_or(0) : weight;
                layer = column == layout.layer ? field : layer;
                at = column == layout.type && field != layout.type_text ? nullptr : at;
            }
            if (at == nullptr || ++column == layout.width || !ends_field(*at)) {
                at = column == layout.width ? at : nullptr;
                break;
            }
        }
        at = at != nullptr && *at == ' ' ? at + 1 : at;
        const bool in_range =
            !layout.node_count || std::max(--edge.from, --edge.to) < *layout.node_count;
        if (at == nullptr || *at != '\n' || !in_range || weight == 0 || !is_valid_weight(weight)) {
            return nullptr;
        }
        ends.push_back(edge);
        plain_end = std::max({plain_end, edge.from < node_coder::text_flag ? edge.from + 1 : 0,
                              edge.to < node_coder::text_flag ? edge.to + 1 : 0});
        if (layout.weight) {
            weights.push_back(weight);
        }
        if (layout.layer) {
            layers.push_back(layer);
        }
        return at + 1;
    }

    void look_up(node_id& end) {
        if (end >= node_coder::text_flag) {
            const node_id code = codes_[end - node_coder::text_flag];
            if (code == none) {
                unknown_.push_back(&end);
            } else {
                end = code;
            }
        }
    }

    std::vector<std::string_view> names_;
    std::vector<node_id> codes_;
    std::vector<node_id*> unknown_;
    std::size_t last_source_ = 0; // among names_
};

/// Reads all rows. general() reads one, or returns false at the end; layout() gives the plain form,
/// if there is one; and use(rows) adds each run of rows in that form to `edges`, for later.
template <class General, class Layout, class Use>
void read_edge_rows(text_reader& text, node_coder& coder, edge_collector& edges, thread_team& team,
                    const General& general, const Layout& layout, const Use& use) {
    constexpr std::size_t piece_bytes = 32 * default_grain;
    std::vector<std::string_view> pieces;
    std::vector<plain_rows> rows;
    // Each try that fails early doubles the wait for the next.
    for (std::uint64_t wait = 1;;) {
        for (std::uint64_t row = 0; row < wait; ++row) {
            if (!general()) {
                return;
            }
        }
        const std::optional<plain_layout> plain = layout();
        pieces.clear();
        for (std::string_view rest = plain ? text.peek() : ""; !rest.empty();
             rest.remove_prefix(pieces.back().size())) {
            pieces.push_back(
                rest.substr(0, rest.find('\n', std::min(piece_bytes, rest.size() - 1)) + 1));
        }
        rows.resize(std::max(rows.size(), pieces.size()));
        team.run(pieces.size(),
                 [&](std::size_t p, unsigned) { rows[p].scan(pieces[p], *plain, coder); });
        std::size_t whole = 0;
        for (bool more = true; more && whole < pieces.size(); whole += more ? 1 : 0) {
            rows[whole].add_new_names(coder);
            use(rows[whole]);
            text.skip(rows[whole].bytes, rows[whole].ends.size());
            more = rows[whole].bytes == pieces[whole].size();
        }
        edges.copy_in(team);
        wait = 4 * whole > pieces.size() ? 1 : 2 * wait;
    }
}

} // namespace kith::detail
