// The width of a slice of time: a number, perhaps with a unit.
#pragma once

#include <kith/error.hpp>
#include <kith/io/text/strings.hpp>
#include <kith/io/time/calendar.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>

namespace kith::detail {

struct slice_width {
    enum class unit_kind : std::uint8_t { unstated, seconds, weeks, months };

    double size = 0; // in seconds, also for weeks; in months; or in the column's own unit
    unit_kind unit = unit_kind::unstated;

    /// Throws argument_error unless the text is like 10, 30min or "2 weeks".
    explicit slice_width(std::string_view text) {
        using enum unit_kind;
        struct known_unit {
            std::string_view brief;
            std::string_view word;
            double size;
            unit_kind kind;
        };
        constexpr auto units = std::to_array<known_unit>({{"", "", 1, unstated},
                                                          {"s", "seconds", 1, seconds},
                                                          {"min", "minutes", 60, seconds},
                                                          {"h", "hours", 3600, seconds},
                                                          {"d", "days", seconds_a_day, seconds},
                                                          {"w", "weeks", 7 * seconds_a_day, weeks},
                                                          {"mo", "months", 1, months},
                                                          {"q", "quarters", 3, months},
                                                          {"y", "years", 12, months}});
        const std::size_t digits = text.find_last_of("0123456789") + 1;
        const std::string name = lower_case(trim(text.substr(digits)));
        const auto found = std::ranges::find_if(units, [&](const known_unit& known) {
            return name == known.brief || (name.size() >= 3 && known.word.starts_with(name));
        });
        if (found != units.end()) {
            size =
                found->size * (digits == 0 ? 1 : parse_number(text.substr(0, digits)).value_or(0));
            unit = found->kind;
        }
        if (!(size > 0) || !std::isfinite(size) || (unit == months && size != std::floor(size))) {
            throw argument_error(phrase("`slice_width` is ", quote(text),
                                        ", but must be a positive number, or a time such as 30s, "
                                        "15min, 1h, 1d, 1w, 1mo or 1y"));
        }
    }

    /// Of the slice that holds this number. Slices start at whole multiples of the width.
    [[nodiscard]] double start_of_number(double x) const {
        constexpr double rounding = 1e-15; // 0.3 / 0.1 is a little below 3
        return std::floor((x / size) + (std::abs(x / size) * rounding)) * size;
    }

    /// The same for seconds since 1970. Weeks start on Mondays.
    [[nodiscard]] double start_of_date(double seconds) const {
        if (unit != unit_kind::months) {
            const double origin = unit == unit_kind::weeks ? -3 * seconds_a_day : 0;
            return std::max(start_of_number(seconds - origin) + origin,
                            seconds_a_day * day_number({1, 1, 1}));
        }
        const calendar_day d = day_at(seconds);
        const int month =
            std::max(static_cast<int>(start_of_number((12 * d.year) + d.month - 1)), 12);
        return seconds_a_day * day_number({month / 12, (month % 12) + 1, 1});
    }

    /// In ISO's form, and only as fine as the width.
    [[nodiscard]] std::string name_of_date(double start, bool has_year, bool has_day) const {
        const calendar_day d = day_at(start);
        const bool by_month = unit == unit_kind::months;
        const auto is_multiple = [&](double of) { return std::fmod(size, of) == 0; };
        std::string name =
            !has_day ? ""
            : by_month && is_multiple(12)
                ? zero_filled(d.year, 4)
                : message(has_year ? zero_filled(d.year, 4) + '-' : "", zero_filled(d.month),
                          by_month ? "" : '-' + zero_filled(d.day));
        if (!has_day || (!by_month && !is_multiple(seconds_a_day))) {
            name += message(has_day ? " " : "", clock_text(start, !is_multiple(60)));
        }
        return name;
    }
};

} // namespace kith::detail
