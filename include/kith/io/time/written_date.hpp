// One date or time as people write it: 2024-01-31T09:30Z, 31/1/24, "Jan 31st, 2024 9:30 pm",
// 2024-W05, Q1 2024, March, 09:30 and the like.
#pragma once

#include <kith/io/network.hpp>
#include <kith/io/text/strings.hpp>
#include <kith/io/time/calendar.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace kith::detail {

struct written_date {
    static constexpr int no_year = 2000; // a leap year, which has every day

    std::array<int, 3> fields{no_year, 1, 1}; // year, month and day, unless the order is open
    bool order_is_open = false;               // as in 01/02/24
    bool has_year = false;
    bool has_day = false;       // or at least a month or a weekday
    double seconds = 0;         // of the day, in UTC if there was an offset
    double offset = 0;          // that one, in seconds
    bool may_be_range = false;  // as 11:00-12:00, where the offset is rather the end
    bool may_be_season = false; // as 2010-11, which may go on into the next year
    bool may_be_day = false;    // as Jan-05, whose year may be a day

    /// In seconds since 1970. Empty if there is no such day.
    [[nodiscard]] std::optional<double> instant(date_order order) const {
        const auto [a, b, c] = fields;
        const calendar_day d = !order_is_open             ? calendar_day{a, b, c}
                               : order == date_order::dmy ? calendar_day{full_year(c), b, a}
                               : order == date_order::mdy ? calendar_day{full_year(c), a, b}
                                                          : calendar_day{full_year(a), b, c};
        return exists(d) ? std::optional((seconds_a_day * day_number(d)) + seconds) : std::nullopt;
    }

    /// Two digits are read as POSIX reads them.
    static int full_year(int year) { return year + (year >= 100 ? 0 : year >= 69 ? 1900 : 2000); }
};

class date_parser {
public:
    /// Empty unless the text has the form of a date. Its day need not exist.
    static std::optional<written_date> parse(std::string_view text) {
        date_parser parser;
        return parser.split(text) && parser.take_clock() && parser.take_words() && parser.take_day()
                   ? std::optional(parser.date_)
                   : std::nullopt;
    }

private:
    struct token {
        std::string text; // digits, or letters in lower case
        char before;      // the last mark before it that is no blank, or else a blank or 0
        int value;        // -1 for a word
    };

    /// Gives ISO's basic form, 20240131t093000, the marks of its usual one.
    static std::string with_marks(std::string text) {
        const std::size_t clock = std::min(text.find_first_not_of("0123456789", 9), text.size());
        if (text.find_first_not_of("0123456789") == 8 && text[8] == 't' &&
            (clock == 13 || clock == 15)) {
            text.insert(13, clock == 15 ? ":" : "").insert(11, ":").insert(6, "-").insert(4, "-");
        }
        return text;
    }

    bool split(std::string_view written) {
        constexpr std::size_t longest = 60;
        const bool has_remark =
            written.ends_with(')') && contains(written, " ("); // as e-mail's (PDT)
        std::string text = with_marks(
            lower_case(written.substr(0, has_remark ? written.rfind(" (") : longest + 1)));
        for (const auto& [part, with] : {std::pair("a.m.", "am"),
                                         {"p.m.", "pm"},
                                         {"年", "-"},
                                         {"月", "-"},
                                         {"日", " "},
                                         {"\xe2\x80\xaf", " "},
                                         {"\xc2\xa0", " "},
                                         {"\xe2\x80\x93", "-"}}) {
            text = contains(text, part) ? replace_all(text, part, with) : std::move(text);
        }
        char before = 0;
        for (std::size_t at = 0, end = 0; at < text.size(); at = std::max(end, at + 1)) {
            const bool digits = is_digit(text[at]);
            end = std::min(
                text.size(),
                text.find_first_not_of(digits ? "0123456789" : "abcdefghijklmnopqrstuvwxyz", at));
            if (end != at) {
                const std::string word = text.substr(at, end - at);
                tokens_.push_back(
                    {word, std::exchange(before, 0),
                     digits ? static_cast<int>(*parse_count(word.substr(0, 9))) : -1});
            } else if (contains(" -/.,:+'_", {&text[at], 1})) {
                before = text[at] == ' ' && before != 0 ? before : text[at];
            } else {
                return false;
            }
        }
        return written.size() <= longest && !tokens_.empty();
    }

    [[nodiscard]] bool is_number(std::size_t i, std::string_view after) const {
        return i < tokens_.size() && tokens_[i].value >= 0 &&
               contains(after, {&tokens_[i].before, 1});
    }

    [[nodiscard]] bool is_word(std::size_t i, std::initializer_list<std::string_view> words) const {
        return i < tokens_.size() && is_one_of(tokens_[i].text, words);
    }

    bool take_clock() {
        std::size_t first = 0;
        while (first < tokens_.size() &&
               !(tokens_[first].value >= 0 && tokens_[first].text.size() <= 2 &&
                 (is_number(first + 1, ":") || is_word(first + 1, {"am", "pm"})))) {
            ++first;
        }
        if (first == tokens_.size()) {
            return true;
        }
        std::size_t i = first;
        int hour = tokens_[i++].value;
        const int minute = is_number(i, ":") ? tokens_[i++].value : 0;
        double second = is_number(i, ":") ? tokens_[i++].value : 0;
        if (i == first + 3 && is_number(i, ".,") && tokens_[i].text.size() != 4) {
            second += parse_number("0." + tokens_[i++].text).value_or(0);
        } else if (i == first + 3 && is_number(i, ".")) {
            second += tokens_[i++].value / 1e4;
        }
        if (is_word(i, {"am", "pm"}) && hour <= 12) {
            hour = (hour % 12) + (tokens_[i++].text == "pm" ? 12 : 0);
        }
        const bool is_iso = first != 0 && tokens_[first - 1].text == "t";
        date_.may_be_range =
            !is_iso && i == first + 2 && is_number(i, "-") && is_number(i + 1, ":");
        date_.offset = take_zone(i);
        date_.seconds = (3600.0 * hour) + (60.0 * minute) + second - date_.offset;
        tokens_.erase(tokens_.begin() + static_cast<std::ptrdiff_t>(first),
                      tokens_.begin() + static_cast<std::ptrdiff_t>(i));
        return hour <= 24 && minute < 60 && second < 61;
    }

    /// The offset in seconds. A zone's name, such as CET, means different offsets in different
    /// countries, so the time then stays as written.
    double take_zone(std::size_t& i) const {
        const std::string_view name = i < tokens_.size() ? tokens_[i].text : std::string_view();
        const bool named = name.size() >= 3 && name.size() <= 4 && name.ends_with('t') &&
                           !is_one_of(name, {"sat", "oct", "sept"});
        i += named || is_one_of(name, {"z", "utc"}) ? 1U : 0U;
        if (!is_number(i, "+-") || tokens_[i].text.size() > 4) {
            return 0;
        }
        const token& hours = tokens_[i++];
        const int minutes = hours.text.size() > 2 ? (hours.value / 100 * 60) + (hours.value % 100)
                            : is_number(i, ":")   ? (hours.value * 60) + tokens_[i++].value
                                                  : hours.value * 60;
        return (hours.before == '-' ? -60.0 : 60.0) * minutes;
    }

    /// From 1, or 0 if the word starts none of the names.
    static int place_among(std::string_view word, std::initializer_list<std::string_view> names) {
        const auto* found = std::ranges::find_if(names, [&](std::string_view name) {
            return word.size() >= 3 && name.starts_with(word);
        });
        return found == names.end() ? 0 : static_cast<int>(found - names.begin()) + 1;
    }

    bool take_words() {
        for (std::size_t i = 0; i < tokens_.size(); ++i) {
            const std::string& word = tokens_[i].text;
            const int month =
                place_among(word, {"january", "february", "march", "april", "may", "june", "july",
                                   "august", "september", "october", "november", "december"});
            const int weekday = place_among(word, {"monday", "tuesday", "wednesday", "thursday",
                                                   "friday", "saturday", "sunday"});
            if (tokens_[i].value >= 0) {
                numbers_.push_back(tokens_[i]);
            } else if (is_word(i, {"q", "w"}) && i + 1 < tokens_.size() &&
                       tokens_[i + 1].value > 0) {
                (word == "q" ? quarter_ : week_) = tokens_[i + 1].value;
                ++i;
            } else if (month != 0 || weekday != 0) {
                (month != 0 ? month_ : weekday_) = month + weekday;
            } else if (i == 0 || !is_word(i, {"t", "at", "of", "st", "nd", "rd", "th"})) {
                return false;
            }
        }
        return std::ranges::all_of(numbers_, [](const token& t) { return t.text.size() <= 4; });
    }

    [[nodiscard]] bool is_year(std::size_t i) const { return numbers_[i].text.size() == 4; }

    bool set(int year, int month, int day, bool has_year = true) {
        date_.fields = {year, month, day};
        date_.has_year = has_year;
        return date_.has_day = true;
    }

    bool take_day() {
        if (quarter_ != 0 || week_ != 0) {
            const int day = week_ != 0 && numbers_.size() == 2 ? numbers_[1].value : 1;
            return (numbers_.size() == 1 || (week_ != 0 && numbers_.size() == 2)) && is_year(0) &&
                   quarter_ <= 4 && week_ <= 53 && day >= 1 && day <= 7 &&
                   take_part_of(numbers_[0].value, day);
        }
        if (month_ != 0) {
            return take_named_month();
        }
        if (numbers_.empty()) { // 3 January 2000 was a Monday
            return weekday_ == 0 || set(written_date::no_year, 1, 2 + weekday_, false);
        }
        const std::size_t count = numbers_.size();
        if (count == 1 || count > 3 || !contains("-/.", {&numbers_[1].before, 1})) {
            return false;
        }
        const int a = numbers_[0].value;
        const int b = numbers_[1].value;
        if (count == 2 && is_year(0) && numbers_[1].text.size() == 3) { // the day of the year
            date_.seconds += seconds_a_day * (b - 1);
            return set(a, 1, b >= 1 && b <= 337 + days_in_month(a, 2) ? 1 : 0);
        }
        date_.may_be_season = count == 2 && is_year(0) && numbers_[1].text.size() >= 2 &&
                              b == (a + 1) % (is_year(1) ? 10'000 : 100);
        if (date_.may_be_season) {
            return set(a, b, 1);
        }
        if (count == 2 && (is_year(0) || is_year(1))) {
            return (is_year(0) ? b : a) <= 12 && set(is_year(0) ? a : b, is_year(0) ? b : a, 1);
        }
        date_.order_is_open = !is_year(0);
        return (count == 3 ? !is_year(1) : numbers_[1].before == '/') &&
               set(a, b, count == 3 ? numbers_[2].value : written_date::no_year, count == 3);
    }

    /// ISO's first week is the one that has 4 January, and its last the one that has 28 December.
    bool take_part_of(int year, int weekday) {
        if (quarter_ != 0 || year == 0) {
            return set(year, (3 * quarter_) - 2, 1);
        }
        const int fourth = day_number({year, 1, 4});
        const int monday = (7 * (week_ - 1)) - weekday_of(fourth);
        date_.seconds += seconds_a_day * (monday + weekday - 1);
        return set(year, 1, fourth + monday <= day_number({year, 12, 28}) ? 4 : 0);
    }

    /// Spreadsheets write January 2024 as Jan-24.
    bool take_named_month() {
        if (numbers_.size() == 2) {
            return set(written_date::full_year(numbers_[is_year(0) ? 0 : 1].value), month_,
                       numbers_[is_year(0) ? 1 : 0].value);
        }
        const int only = numbers_.empty() ? 1 : numbers_[0].value;
        const bool of_year = !numbers_.empty() && (is_year(0) || numbers_[0].before == '-' ||
                                                   numbers_[0].before == '\'');
        date_.may_be_day = of_year && !is_year(0) && numbers_[0].before == '-' && only <= 31;
        return numbers_.size() <= 1 && (of_year ? set(written_date::full_year(only), month_, 1)
                                                : set(written_date::no_year, month_, only, false));
    }

    std::vector<token> tokens_;
    std::vector<token> numbers_; // beside the clock
    int month_ = 0;              // these four are 0 unless a word gave them
    int weekday_ = 0;
    int quarter_ = 0;
    int week_ = 0;
    written_date date_;
};

} // namespace kith::detail
