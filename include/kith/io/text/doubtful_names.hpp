// Names are kept as typed. These checks find those that were probably not meant as they stand.
#pragma once

#include <kith/detail/parallel.hpp>
#include <kith/graph/node_names.hpp>
#include <kith/io/text/case_folding.hpp>
#include <kith/io/text/text_reader.hpp>

#include <algorithm>
#include <atomic>
#include <bit>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace kith::detail {

/// Without case, the commonest accents, spaces, full-width forms or a final stop.
inline std::string bare_letters(std::string_view name) {
    constexpr std::string_view from_a_grave = "aaaaaa?ceeeeiiii?nooooo??uuuuy?y";
    const bool ascii = std::ranges::all_of(name, [](char c) { return (c & 0x80) == 0; });
    const std::string folded = ascii ? lower_case(name) : fold_case(name);
    std::string bare;
    for (std::string_view rest = folded; !rest.empty();) {
        auto [code, bytes] = first_character(rest);
        rest.remove_prefix(std::max<std::size_t>(bytes, 1));
        if (code >= 0xff01 && code <= 0xff5e) {
            code -= 0xff01 - '!';
        } else if (code == 0x2018 || code == 0x2019) {
            code = '\'';
        } else if (code - 0xe0 < from_a_grave.size() && from_a_grave[code - 0xe0] != '?') {
            code = static_cast<unsigned char>(from_a_grave[code - 0xe0]);
        }
        const bool accent = code >= 0x300 && code <= 0x36f;
        if (!accent && code > ' ' && code != 0xa0 && code != 0x3000) {
            append_utf8(bare, code);
        }
    }
    bare.resize(bare.size() - (bare.ends_with('.') ? 1 : 0));
    return bare;
}

/// What names that look alike have in common. Whole numbers, such as 7.0 and 007, go by value.
inline std::string likeness_key(std::string_view name) {
    std::string key = bare_letters(name);
    const double value = !key.empty() && is_digit(key[0]) ? parse_number(key).value_or(0.5) : 0.5;
    return value < 1e15 && value == std::floor(value) ? message(std::llround(value)) : key;
}

/// The few names that may be doubtful, in order. Keys are compared by their hashes here.
inline buffer<node_id> suspect_names(const node_names& names, thread_team& team) {
    constexpr std::size_t places_a_name = 16;
    const std::size_t mask = std::bit_ceil(places_a_name * (std::size_t{names.size()} + 1)) - 1;
    buffer<std::uint8_t> met =
        filled(team, (mask / 4) + 1, std::uint8_t{0}); // once, twice: two bits a place
    buffer<std::uint32_t> places(names.size());
    const auto once = [&](node_id v) {
        return static_cast<std::uint8_t>(1U << (2 * (places[v] % 4)));
    };
    const auto twice = [&](node_id v) { return static_cast<std::uint8_t>(2 * once(v)); };
    parallel_for(team, names.size(), [&](node_id v) {
        const std::string key = likeness_key(names[v]);
        places[v] = static_cast<std::uint32_t>(hash_of_text(key) & mask);
        const std::atomic_ref bits(met[places[v] / 4]);
        if ((bits.fetch_or(once(v), std::memory_order_relaxed) & once(v)) != 0 ||
            marks_missing(key) || contains(names[v], "\n")) {
            bits.fetch_or(twice(v), std::memory_order_relaxed);
        }
    });
    buffer<node_id> suspects = identity(names.size());
    suspects.keep_if([&](node_id v) { return (met[places[v] / 4] & twice(v)) != 0; });
    return suspects;
}

/// Notes the first name that may stand for a missing value, the first that holds a line break, and
/// the first two that look alike. `kind` is what they name, such as "node".
inline void note_doubtful_names(text_reader& text, const node_names& names, std::string_view kind,
                                thread_team& team) {
    const buffer<node_id> suspects = suspect_names(names, team);
    name_table keys; // of the names that are not their own key
    std::vector<node_id> owners;
    node_id missing = none;
    node_id broken = none;
    node_id first = none;
    node_id second = none;
    for (const node_id v : suspects) {
        const std::string key = likeness_key(names[v]);
        if (missing == none && marks_missing(key)) {
            missing = v;
        }
        if (broken == none && contains(names[v], "\n")) {
            broken = v;
        }
        if (first != none || key == names[v]) {
            continue;
        }
        if (const node_id place = keys.intern(key); place == owners.size()) {
            owners.push_back(v);
        } else {
            first = owners[place];
            second = v;
        }
    }
    for (const node_id v : suspects) {
        if (const node_id place = keys.find(names[v]); first == none && place != none) {
            first = v;
            second = owners[place];
        }
    }
    if (missing != none) {
        text.note(quote(names[missing]), " may mark a missing value, but was read as a ", kind);
    }
    if (broken != none) {
        text.note("the ", kind, " ", quote(names[broken]),
                  " spans several lines; if those are rows, remove the stray quotes around them");
    }
    if (first != none && first != second) {
        text.note(quote(names[first]), " and ", quote(names[second]), " look alike, but each is a ",
                  kind, " of its own");
    }
}

/// One word among many numbers is rather a slip, a total or a header than a node.
inline void note_word_among_numbers(text_reader& text, const node_names& names) {
    constexpr node_id many = 20;
    node_id word = none;
    for (node_id v = 0; v < names.size(); ++v) {
        if (!is_integer(names[v]) && std::exchange(word, v) != none) {
            return;
        }
    }
    if (word != none && names.size() >= many && !marks_missing(names[word])) {
        text.note("every node is a whole number but ", quote(names[word]));
    }
}

inline void note_doubtful_names(text_reader& text, const node_names& names, std::string_view kind) {
    thread_team alone;
    note_doubtful_names(text, names, kind, alone);
}

} // namespace kith::detail
