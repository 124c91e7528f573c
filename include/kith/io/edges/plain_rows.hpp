// The fast path of the edge-list reader: rows of two plain integers and perhaps a weight. It stops
// at the first row that is anything else, and leaves that to the general path.
#pragma once

#include <kith/graph/assemble.hpp>
#include <kith/graph/check.hpp>
#include <kith/io/edges/node_order.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <vector>

namespace kith::detail {

struct plain_layout {
    char delimiter;
    bool weighted;
};

struct alignas(128) plain_rows {
    std::vector<endpoints> ends;
    std::vector<double> weights;
    std::size_t bytes = 0; // how much of the text these rows took
    node_id largest = 0;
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

inline void scan_plain_rows(std::string_view text, plain_layout layout, plain_rows& rows) {
    rows.ends.clear();
    rows.weights.clear();
    const char other = layout.delimiter == blanks ? '\t' : layout.delimiter;
    const auto past_delimiter = [&](const char* at) {
        return at != nullptr && (*at == layout.delimiter || *at == other) ? at + 1 : nullptr;
    };
    const char* row = text.data();
    const char* const end = row + text.size();
    node_id largest = 0;
    while (row != end) {
        endpoints e{};
        const char* at = past_delimiter(scan_plain(row, end, e.from));
        at = at == nullptr ? nullptr : scan_plain(at, end, e.to);
        if (layout.weighted) {
            at = past_delimiter(at);
            const char* stop = at == nullptr ? nullptr : std::find(at, end, '\n');
            const double weight = parse_number({at, stop}).value_or(0);
            if (weight == 0 || !is_valid_weight(weight)) {
                break;
            }
            rows.weights.push_back(weight);
            at = stop;
        }
        at = at != nullptr && *at == ' ' ? at + 1 : at;
        if (at == nullptr || *at != '\n') {
            break;
        }
        rows.ends.push_back(e);
        largest = std::max({largest, e.from, e.to});
        row = at + 1;
    }
    rows.largest = largest;
    rows.bytes = static_cast<std::size_t>(row - text.data());
}

class plain_row_reader {
public:
    plain_row_reader(plain_layout layout, thread_team& team) : layout_(layout), team_(&team) {}

    /// Consumes the plain rows at the front of the block in hand, and passes each run of them to
    /// use.
    template <class Use>
    void read(text_reader& text, const Use& use) {
        constexpr std::size_t piece_bytes = std::size_t{1} << 17U;
        std::vector<std::string_view> pieces;
        for (std::string_view rest = text.peek(); !rest.empty();
             rest.remove_prefix(pieces.back().size())) {
            pieces.push_back(
                rest.substr(0, rest.find('\n', std::min(piece_bytes, rest.size() - 1)) + 1));
        }
        rows_.resize(std::max(rows_.size(), pieces.size()));
        team_->run(pieces.size(),
                   [&](std::size_t p, unsigned) { scan_plain_rows(pieces[p], layout_, rows_[p]); });
        for (std::size_t p = 0; p < pieces.size(); ++p) {
            use(rows_[p]);
            text.skip(rows_[p].bytes, rows_[p].ends.size());
            if (rows_[p].bytes != pieces[p].size()) {
                break;
            }
        }
    }

private:
    plain_layout layout_;
    thread_team* team_;
    std::vector<plain_rows> rows_;
};

} // namespace kith::detail
