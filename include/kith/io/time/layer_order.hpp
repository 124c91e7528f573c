// Turns the distinct values of a column into layers or slices, in their order.
#pragma once

#include <kith/io/time/column_times.hpp>
#include <kith/io/time/slice_width.hpp>
#include <kith/notes.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace kith::detail {

struct layer_order {
    std::vector<node_id> layer_of; // each value
    node_names names;
    note_list notes;
};

/// With zeros before each number, so that wave2 sorts before wave10.
inline std::string with_long_numbers(std::string_view text) {
    constexpr std::size_t digits = 24;
    std::string key;
    for (std::size_t at = 0, end = 0; at < text.size(); at = std::max(end, at + 1)) {
        end = std::min(text.find_first_not_of("0123456789", at), text.size());
        key.append(end == at ? 0 : digits - std::min(digits, end - at), '0');
        key += text.substr(at, std::max<std::size_t>(end - at, 1));
    }
    return key;
}

/// Whether the values are one text, but for one whole number in it.
inline bool differ_in_a_number(const node_names& values) {
    if (values.size() < 2) {
        return true;
    }
    const std::string_view first = values[0];
    const auto same =
        static_cast<std::size_t>(std::ranges::mismatch(first, values[1]).in1 - first.begin());
    const std::string_view before =
        first.substr(0, first.substr(0, same).find_last_not_of("0123456789") + 1);
    const std::string_view after =
        first.substr(std::min(first.find_first_not_of("0123456789", before.size()), first.size()));
    bool numbered =
        !(before.size() > 1 && before.back() == '.' && is_digit(before[before.size() - 2]));
    for (node_id i = 0; numbered && i < values.size(); ++i) {
        const std::string_view v = values[i];
        numbered = v.size() > before.size() + after.size() && v.starts_with(before) &&
                   v.ends_with(after) &&
                   std::ranges::all_of(
                       v.substr(before.size(), v.size() - before.size() - after.size()), is_digit);
    }
    return numbered;
}

/// Values with equal keys are one layer. name_of(value) is asked for the first of those by text.
template <class Key, class Name>
layer_order ordered_by(const node_names& values, const std::vector<Key>& keys,
                       const Name& name_of) {
    buffer<node_id> order = identity(values.size());
    std::sort(order.begin(), order.end(), [&](node_id a, node_id b) {
        return keys[a] != keys[b] ? keys[a] < keys[b] : values[a] < values[b];
    });
    layer_order layers{std::vector<node_id>(values.size()), {}, {}};
    for (std::size_t i = 0; i < order.size(); ++i) {
        if (i == 0 || keys[order[i]] != keys[order[i - 1]]) {
            layers.names.push_back(name_of(order[i]));
        }
        layers.layer_of[order[i]] = layers.names.size() - 1;
    }
    return layers;
}

inline layer_order in_order_of_names(const node_names& values) {
    std::vector<std::string> keys;
    keys.reserve(values.size());
    for (node_id i = 0; i < values.size(); ++i) {
        keys.push_back(message(with_long_numbers(values[i]), '\0', values[i]));
    }
    return ordered_by(values, keys, [&](node_id i) { return values[i]; });
}

/// Labels such as "before" and "after", or "Term 2 2023" and "Term 1 2024", have no order but the
/// file's.
inline layer_order in_order_of_labels(const node_names& values) {
    if (differ_in_a_number(values)) {
        return in_order_of_names(values);
    }
    const buffer<node_id> places = identity(values.size());
    return {
        {places.begin(), places.end()},
        values,
        {message("the slices are neither numbers nor dates, so they come as they first appear: ",
                 quote(values[0]), ", ", quote(values[1]), values.size() > 2 ? ", ..." : "")}};
}

inline std::string number_text(double x) {
    if (x == std::floor(x) && std::abs(x) < 0x1p63) {
        return message(static_cast<std::int64_t>(x));
    }
    std::array<char, 32> digits{};
    return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), x,
                                         std::chars_format::general, 15)
                               .ptr};
}

inline layer_order in_bins(const node_names& values, column_times& times, const slice_width& width,
                           const value_refusal& refuse) {
    using enum column_times::kind;
    using enum slice_width::unit_kind;
    if (times.form == numbers && width.unit != unstated) {
        read_as_time(times, width.unit == months);
    }
    const bool dated = times.form == dates;
    if (times.form == labels || (dated ? width.unit == unstated : width.unit == months)) {
        refuse(0, phrase("the time ", quote(values[0]),
                         dated ? " is a date, so `slice_width` needs a unit, as in 1h or 1d"
                         : times.form == labels
                             ? " is neither a number nor a date, so `slice_width` cannot bin it"
                             : " is not a date, so `slice_width` cannot count months"));
    }
    for (double& time : times.of) {
        time = dated ? width.start_of_date(time) : width.start_of_number(time);
    }
    return ordered_by(values, times.of, [&](node_id i) {
        return dated ? width.name_of_date(times.of[i], times.has_year, times.has_day)
                     : number_text(times.of[i]);
    });
}

/// Nanoseconds since 1970 have more digits than a double, so those break its ties.
inline layer_order one_for_each_time(const node_names& values, const column_times& times) {
    std::vector<std::pair<double, std::uint64_t>> keys;
    keys.reserve(values.size());
    for (node_id i = 0; i < values.size(); ++i) {
        keys.emplace_back(times.of[i],
                          times.of[i] >= 0x1p53 ? parse_count(values[i]).value_or(0) : 0);
    }
    return ordered_by(values, keys, [&](node_id i) { return values[i]; });
}

inline layer_order in_order_of_time(const node_names& values, const read_options& options,
                                    const value_refusal& refuse) {
    column_times times = times_of(values, options.date_order, refuse);
    layer_order slices = !options.slice_width.empty() && values.size() != 0
                             ? in_bins(values, times, slice_width(options.slice_width), refuse)
                         : times.form == column_times::kind::labels
                             ? in_order_of_labels(values)
                             : one_for_each_time(values, times);
    if (!times.note.empty()) {
        slices.notes.add(times.note);
    }
    if (times.has_day && !times.has_year && slices.names.size() > 1) {
        slices.notes.add("the dates have no year, so ", quote(slices.names[0]),
                         " comes first; a year needs four digits here");
    }
    return slices;
}

/// `values` are in the order of their first appearance among so many rows.
inline layer_order order_layers(const node_names& values, std::uint64_t rows,
                                const read_options& options, const value_refusal& refuse) {
    constexpr std::uint64_t few_rows = 10;
    const bool sliced = !options.slices.empty();
    layer_order layers =
        sliced ? in_order_of_time(values, options, refuse) : in_order_of_names(values);
    if (rows >= few_rows && layers.names.size() > rows - (rows / 10)) {
        refuse(0, phrase("the ", rows, " edges fall into ", layers.names.size(),
                         !sliced ? " layers, so `multiplex` names an id or a measure, and no kind"
                         : options.slice_width.empty()
                             ? " slices, nearly each into its own; `slice_width` bins the times"
                             : " slices, nearly each into its own; raise `slice_width`"));
    }
    return layers;
}

} // namespace kith::detail
