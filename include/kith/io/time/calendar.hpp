// Days and months of the Gregorian calendar, counted from the start of 1970.
#pragma once

#include <kith/detail/message.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>

namespace kith::detail {

inline constexpr double seconds_a_day = 86'400;

struct calendar_day {
    int year;
    int month; // from 1
    int day;   // from 1
};

constexpr int days_in_month(int year, int month) {
    constexpr std::array<int, 12> usual{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return usual.at(static_cast<std::size_t>(month - 1)) + (month == 2 && leap ? 1 : 0);
}

constexpr bool exists(calendar_day d) {
    return d.year >= 1 && d.year <= 9999 && d.month >= 1 && d.month <= 12 && d.day >= 1 &&
           d.day <= days_in_month(d.year, d.month);
}

constexpr int day_number(calendar_day d) {
    constexpr int days_before_1970 = 719'162;
    const int past = d.year - 1;
    int days = (365 * past) + (past / 4) - (past / 100) + (past / 400) + d.day - 1;
    for (int month = 1; month < d.month; ++month) {
        days += days_in_month(d.year, month);
    }
    return days - days_before_1970;
}

/// Days since Monday.
constexpr int weekday_of(int day) {
    return (((day + 3) % 7) + 7) % 7;
}

inline calendar_day day_at(double seconds) {
    const auto number = static_cast<int>(std::floor(seconds / seconds_a_day));
    calendar_day d{1970 + (number / 365) + 1, 1, 1};
    while (d.year > 1 && day_number(d) > number) {
        --d.year;
    }
    for (d.day += number - day_number(d); d.day > days_in_month(d.year, d.month); ++d.month) {
        d.day -= days_in_month(d.year, d.month);
    }
    return d;
}

inline std::string zero_filled(std::int64_t number, std::size_t digits = 2) {
    const std::string text = message(number);
    return std::string(digits - std::min(digits, text.size()), '0') + text;
}

/// Such as 09:30, with the seconds if they are `wanted`.
inline std::string clock_text(double seconds, bool wanted) {
    const std::int64_t micros =
        std::llround(1e6 * (seconds - (seconds_a_day * std::floor(seconds / seconds_a_day))));
    const std::int64_t whole = micros / 1'000'000;
    return message(zero_filled(whole / 3600), ':', zero_filled(whole / 60 % 60),
                   wanted ? ':' + zero_filled(whole % 60) : "",
                   micros % 1'000'000 != 0 ? '.' + zero_filled(micros % 1'000'000, 6) : "");
}

} // namespace kith::detail
