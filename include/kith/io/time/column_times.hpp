// Reads a whole column as numbers or as dates. Only the whole column tells days from months.
#pragma once

#include <kith/graph/node_names.hpp>
#include <kith/io/text/decimal.hpp>
#include <kith/io/time/slice_width.hpp>
#include <kith/io/time/written_date.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace kith::detail {

/// Throws, with the cause and the place of the value at fault.
using value_refusal = std::function<void(node_id value, const phrase& cause)>;

struct column_times {
    enum class kind : std::uint8_t { labels, numbers, dates };

    kind form = kind::labels;
    std::vector<double> of{}; // each value's number, or its seconds since 1970
    bool has_year = true;
    bool has_day = true;
    std::string note{};
    bool has_zones = false; // other than UTC
};

/// Empty unless parse gives most values something. It is then an error that it gives one nothing.
template <class Parse>
auto parsed_column(const node_names& values, const Parse& parse, const char* what,
                   const value_refusal& refuse) {
    std::vector<typename decltype(parse(values[0]))::value_type> parsed;
    node_id stray = none;
    for (node_id i = 0; i < values.size() && 2 * (i - parsed.size()) <= values.size(); ++i) {
        if (const auto value = parse(values[i])) {
            parsed.push_back(*value);
        } else {
            stray = std::min(stray, i);
        }
    }
    parsed.resize(2 * parsed.size() > values.size() ? parsed.size() : 0);
    if (!parsed.empty() && stray != none) {
        refuse(stray,
               phrase("the time ", quote(values[stray]), " is not ", what, ", as others are"));
    }
    return parsed;
}

/// The one order in which all the dates exist.
inline date_order order_of(const std::vector<written_date>& dates, const node_names& values,
                           const value_refusal& refuse) {
    using enum date_order;
    const auto first_where = [&](const auto& holds) {
        const auto found = std::ranges::find_if(dates, holds);
        return found == dates.end() ? none : static_cast<node_id>(found - dates.begin());
    };
    const auto first_against = [&](date_order order) {
        return first_where(
            [&](const written_date& d) { return d.order_is_open && !d.instant(order); });
    };
    const node_id not_dmy = first_against(dmy);
    const node_id not_mdy = first_against(mdy);
    if (not_dmy == none && not_mdy == none) {
        if (const node_id open =
                first_where([](const written_date& d) { return d.instant(dmy) != d.instant(mdy); });
            open != none) {
            refuse(open, phrase("in the date ", quote(values[open]),
                                " the day or the month may come first, and no other date shows "
                                "which; pass `date_order=dmy` or `date_order=mdy`"));
        }
    } else if (not_dmy != none && not_mdy != none) {
        if (first_against(ymd) == none) {
            return ymd;
        }
        if (dates[not_dmy].instant(mdy) && dates[not_mdy].instant(dmy)) {
            refuse(std::max(not_dmy, not_mdy),
                   phrase("the date ", quote(values[not_mdy]), " has the day first, but ",
                          quote(values[not_dmy]), " has the month first"));
        }
    }
    return not_dmy >= not_mdy ? dmy : mdy;
}

/// Settles what only the whole column shows, and returns a note if some doubt is left. Offsets
/// differ by an hour at most, so many different ones are the ends of ranges.
inline std::string settle_forms(std::vector<written_date>& dates, const node_names& values) {
    const auto is_no_month = [](const written_date& d) {
        return d.fields[1] < 1 || d.fields[1] > 12;
    };
    const bool seasons = std::ranges::all_of(dates, &written_date::may_be_season) &&
                         std::ranges::any_of(dates, is_no_month);
    const bool ranges = std::ranges::all_of(dates, &written_date::may_be_range) &&
                        std::ranges::any_of(dates, [&](const written_date& d) {
                            return !d.has_day || d.offset < -12 * 3600 ||
                                   std::abs(d.offset - dates[0].offset) > 3600;
                        });
    for (written_date& d : dates) {
        d.fields[1] = seasons ? 1 : d.fields[1];
        d.seconds += ranges ? std::exchange(d.offset, 0) : 0;
    }
    return !dates.empty() && std::ranges::all_of(dates, &written_date::may_be_day)
               ? message(quote(values[0]), " was read as a month and a year; if the number is a "
                                           "day, write it without the hyphen")
               : "";
}

/// Such as 12.2019, which is also a number.
inline bool are_months_with_points(const node_names& values) {
    bool all = values.size() != 0;
    for (node_id i = 0; all && i < values.size(); ++i) {
        std::string_view year = values[i];
        const std::uint64_t month = parse_count(take_until(year, '.')).value_or(0);
        all = month >= 1 && month <= 12 && year.size() == 4 && parse_count(year) >= 1900U &&
              parse_count(year) <= 2100U;
    }
    return all;
}

inline column_times times_of(const node_names& values, date_order order,
                             const value_refusal& refuse) {
    using enum column_times::kind;
    const auto number = [](std::string_view text) {
        const auto value = parse_decimal(text, mark_shown_by(text));
        return value && std::isfinite(*value) ? value : std::nullopt;
    };
    column_times times{numbers, parsed_column(values, number, "a number", refuse)};
    if (!times.of.empty() && !are_months_with_points(values)) {
        return times;
    }
    std::vector<written_date> written = parsed_column(values, date_parser::parse, "a date", refuse);
    times.of.clear();
    times.note = settle_forms(written, values);
    times.form = written.empty() ? labels : dates;
    if (order == date_order::automatic) {
        order = order_of(written, values, refuse);
        if (std::ranges::any_of(written, &written_date::order_is_open)) {
            times.note = message("dates were read with the ",
                                 order == date_order::dmy   ? "day"
                                 : order == date_order::mdy ? "month"
                                                            : "year",
                                 " first");
        }
    }
    for (node_id i = 0; i < written.size(); ++i) {
        const std::optional<double> instant = written[i].instant(order);
        if (!instant) {
            refuse(i, phrase("there is no such date as ", quote(values[i])));
        }
        times.has_year = written[0].has_year;
        times.has_day = written[0].has_day;
        if (written[i].has_year != times.has_year || written[i].has_day != times.has_day) {
            refuse(i, phrase("the times ", quote(values[0]), " and ", quote(values[i]),
                             " cannot be ordered, as only one has a ",
                             written[i].has_day != times.has_day ? "day" : "year"));
        }
        times.of.push_back(*instant);
        times.has_zones = times.has_zones || written[i].offset != 0;
    }
    return times;
}

/// The seconds since 1970 of a number such as 20240131, perhaps with 09, 0930 or 093000 after it.
/// With `by_months`, also of 202401 and 2024.
inline std::optional<double> compact_date(double x, bool by_months) {
    if (x < 1000 || x >= 1e14 || x != std::floor(x)) {
        return std::nullopt;
    }
    std::string digits = message(static_cast<std::int64_t>(x));
    const std::size_t size = digits.size();
    if (size % 2 != 0 || (size == 10 && x < 1.9e9) || (size < 8 && !by_months)) { // or a Unix time
        return std::nullopt;
    }
    digits += std::string_view("0101000000").substr(size - 4);
    const auto field = [&](std::size_t at, std::size_t width = 2) {
        return static_cast<int>(*parse_count(std::string_view(digits).substr(at, width)));
    };
    const calendar_day d{field(0, 4), field(4), field(6)};
    return exists(d) && field(8) < 24 && field(10) < 60 && field(12) < 61
               ? std::optional((seconds_a_day * day_number(d)) + (3600 * field(8)) +
                               (60 * field(10)) + field(12))
               : std::nullopt;
}

/// For numbers that are to be cut by a unit of time. They are compact dates, a spreadsheet's days,
/// or seconds or their thousandths since 1970. Others stay numbers, which count seconds.
inline void read_as_time(column_times& times, const node_names& values, const slice_width& width,
                         const value_refusal& refuse) {
    const bool by_months = width.unit == slice_width::unit_kind::months;
    std::vector<double>& of = times.of;
    if (std::ranges::all_of(of, [&](double x) { return compact_date(x, by_months).has_value(); })) {
        std::ranges::for_each(of, [&](double& x) { x = *compact_date(x, by_months); });
        times.form = column_times::kind::dates;
        return;
    }
    const auto [least, most] = std::ranges::minmax(of);
    // These days are from 1954 to 2118. As seconds, they would hardly fill a slice.
    if (least >= 20'000 && most < 80'000 &&
        (by_months || (most - least < width.size && width.size >= 3600))) {
        constexpr double days_until_1970 = 25'569;
        std::ranges::for_each(
            of, [](double& x) { x = std::round((x - days_until_1970) * seconds_a_day); });
        times.note = "the times were read as a spreadsheet's days since 1900; a width without a "
                     "unit keeps them as numbers";
        times.form = column_times::kind::dates;
        return;
    }
    constexpr double early = 1e8; // 1973
    constexpr double late = 1e11; // the same in milliseconds
    double scale = 1;
    while (scale < 1e9 && most / scale >= late) {
        scale *= 1000;
    }
    const bool since_1970 = least / scale >= early && most / scale < late;
    const auto is_early = [last = most](double x) { return x < 0.8 * last; };
    if (!since_1970 && most / scale >= 5 * early && least <= 0 && of.size() > 2 &&
        std::ranges::count_if(of, is_early) == 1) {
        const auto stray = static_cast<node_id>(std::ranges::find(of, least) - of.begin());
        refuse(stray, phrase("the time ", quote(values[stray]),
                             " lies decades before the others, which count from 1970; it may stand "
                             "for a missing one"));
    }
    times.note = !since_1970 ? "the times were read as seconds"
                             : message("the times were read as ",
                                       scale == 1     ? ""
                                       : scale == 1e3 ? "milli"
                                       : scale == 1e6 ? "micro"
                                                      : "nano",
                                       "seconds since 1970, in UTC");
    if (since_1970) {
        std::ranges::for_each(of, [&](double& x) { x /= scale; });
        times.form = column_times::kind::dates;
    }
}

} // namespace kith::detail
