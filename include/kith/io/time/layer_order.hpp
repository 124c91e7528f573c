// Turns the distinct values of a column into layers or slices, in their order.
#pragma once

#include <kith/io/limits.hpp>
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

/// From one value to another, or from one slice to another. `none` leaves that end open.
struct time_span {
    node_id first;
    node_id last;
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

/// With `every_bin`, those between the values are slices too.
inline layer_order in_bins(node_names values, column_times& times, const slice_width& width,
                           bool every_bin, const value_refusal& refuse) {
    using enum column_times::kind;
    using enum slice_width::unit_kind;
    if (times.form == numbers && width.unit != unstated) {
        read_as_time(times, values, width, refuse);
    }
    const bool dated = times.form == dates;
    if (times.form == labels || (dated ? width.unit == unstated : width.unit == months)) {
        refuse(0, phrase("the time ", quote(values[0]),
                         dated ? " is a date, so `slice_width` needs a unit, as in 1h or 1d"
                         : times.form == labels
                             ? " is neither a number nor a date, so `slice_width` cannot bin it"
                             : " is not a date, so `slice_width` cannot count months"));
    }
    const auto start_of = [&](double time) {
        return dated ? width.start_of_date(time) : width.start_of_number(time);
    };
    std::ranges::transform(times.of, times.of.begin(), start_of);
    constexpr node_id most_bins = 1'000'000;
    const auto [first, last] = std::ranges::minmax(times.of);
    const double stride =
        width.unit == months ? ((31 * width.size) + 1) * seconds_a_day : 1.5 * width.size;
    double bin = first;
    for (node_id count = 0; every_bin && bin < last; ++count, bin = start_of(bin + stride)) {
        if (count == most_bins) {
            refuse(0,
                   phrase("the edges span more than ", most_bins, " slices; raise `slice_width`"));
        }
        times.of.push_back(bin);
        values.push_back("");
    }
    if (times.has_zones) {
        times.note += times.note.empty() ? "" : "; ";
        times.note += "times with a zone were turned to UTC, in which the slices begin";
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
                                    bool spanned, const value_refusal& refuse) {
    column_times times = times_of(values, options.date_order, refuse);
    layer_order slices =
        !options.slice_width.empty() && values.size() != 0
            ? in_bins(values, times, slice_width(options.slice_width), spanned, refuse)
        : times.form == column_times::kind::labels ? in_order_of_labels(values)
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

/// Turns spans of values into spans of slices, and drops the slices that none of them reaches.
KITH_DETAIL_COLD inline void place_spans(layer_order& slices, std::span<time_span> spans,
                                         const node_names& values, const value_refusal& refuse) {
    buffer<std::int64_t> opened(slices.names.size() + 1, 0);
    std::uint64_t copies = 0;
    for (time_span& span : spans) {
        const time_span given = span;
        span = {given.first == none ? 0 : slices.layer_of[given.first],
                given.last == none ? slices.names.size() - 1 : slices.layer_of[given.last]};
        if (span.last < span.first) {
            refuse(std::max(given.first, given.last),
                   phrase("an edge ends at ", quote(values[given.last]), ", before its start at ",
                          quote(values[given.first])));
        }
        ++opened[span.first];
        --opened[span.last + 1];
        copies += span.last - span.first + 1;
    }
    if (copies > limits::spanned_edges + (limits::spanned_ratio * spans.size())) {
        refuse(0, phrase("the ", spans.size(), " edges span so many slices that they would need ",
                         copies, " copies; `slice_width` makes the slices wider"));
    }
    node_names kept;
    buffer<node_id> number(slices.names.size());
    std::int64_t open = 0;
    for (node_id slice = 0; slice < number.size(); ++slice) {
        number[slice] = kept.size();
        open += opened[slice];
        if (open != 0) {
            kept.push_back(slices.names[slice]);
        }
    }
    std::ranges::for_each(spans,
                          [&](time_span& span) { span = {number[span.first], number[span.last]}; });
    slices.names = std::move(kept);
}

/// `values` are in the order of their first appearance among so many rows. If the rows have `spans`
/// of values, those become spans of slices, and take the place of the result's layer_of.
inline layer_order order_layers(const node_names& values, std::uint64_t rows,
                                const read_options& options, const value_refusal& refuse,
                                std::span<time_span> spans = {}) {
    constexpr std::uint64_t few_rows = 10;
    const bool sliced = !options.slices.empty();
    // If no edge has an end, the starts are moments, as Gephi's timeline often has them.
    const bool spanned =
        std::ranges::any_of(spans, [](time_span span) { return span.last != none; });
    for (time_span& span : spans) {
        span.last = spanned ? span.last : span.first;
    }
    layer_order layers =
        sliced ? in_order_of_time(values, options, spanned, refuse) : in_order_of_names(values);
    if (!spans.empty()) {
        place_spans(layers, spans, values, refuse);
    }
    if (!spanned && rows >= few_rows && layers.names.size() > rows - (rows / 10)) {
        refuse(0, phrase("the ", rows, " edges fall into ", layers.names.size(),
                         !sliced ? " layers, so `multiplex` names an id or a measure, and no kind"
                         : options.slice_width.empty()
                             ? " slices, nearly each into its own; `slice_width` bins the times"
                             : " slices, nearly each into its own; raise `slice_width`"));
    }
    return layers;
}

} // namespace kith::detail
