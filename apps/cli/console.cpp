#include "console.hpp"

#include "output.hpp"
#include "system.hpp"

#include <kith/detail/message.hpp>
#include <kith/io/text/strings.hpp>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <iomanip>
#include <iostream>
#include <new>
#include <optional>
#include <sstream>

namespace kith::cli {

namespace {

bool& progress_is_showing() {
    static bool showing = false;
    return showing;
}

std::size_t width_of(std::string_view text) {
    return static_cast<std::size_t>(std::ranges::count_if(
        text, [](char c) { return (static_cast<unsigned char>(c) & 0xc0U) != 0x80; }));
}

std::string heading(std::string key) {
    std::ranges::replace(key, '_', ' ');
    return key;
}

bool is_table(const json& value) {
    return value.is_array() && !value.empty() && value[0].is_object();
}

std::string shown_scalar(const json& value) {
    if (value.is_string()) {
        return detail::printable(value.get<std::string>());
    }
    if (value.is_boolean()) {
        return value.get<bool>() ? "yes" : "no";
    }
    if (!value.is_number_float()) {
        return value.is_null() ? "-" : value.dump();
    }
    const double size = std::abs(value.get<double>());
    std::ostringstream text;
    if (size < 1e-12 || (size >= 1e-4 && size < 1e12)) {
        text << std::fixed << std::setprecision(size < 10 ? 4 : 2)
             << (size < 1e-12 ? 0.0 : value.get<double>());
    } else {
        text << std::setprecision(3) << value.get<double>();
    }
    return text.str();
}

/// Judges from a stage's first seconds how long the rest of it will take.
class forecast {
public:
    /// The seconds left, once, if they are enough to be worth telling.
    std::optional<double> long_wait(const progress_report& report, double now) {
        constexpr double seconds_to_judge = 2;
        constexpr double worth_telling = 60;
        if (report.stage != stage_ || report.done < first_done_) {
            stage_ = report.stage;
            first_done_ = report.done;
            began_ = now;
        }
        if (told_ || now - began_ < seconds_to_judge || report.done == first_done_ ||
            report.total <= report.done) {
            return std::nullopt;
        }
        const double left = (now - began_) * static_cast<double>(report.total - report.done) /
                            static_cast<double>(report.done - first_done_);
        told_ = left >= worth_telling;
        return told_ ? std::optional(left) : std::nullopt;
    }

private:
    std::string stage_;
    std::uint64_t first_done_ = 0;
    double began_ = 0;
    bool told_ = false;
};

std::string in_round_units(double seconds) {
    const auto in = [&](double unit, std::string_view name) {
        return counted(static_cast<std::uint64_t>(std::ceil(seconds / unit)), name);
    };
    constexpr double hour = 3600;
    constexpr double day = 24 * hour;
    return seconds > 730 * day  ? in(365 * day, "year")
           : seconds > 2 * day  ? in(day, "day")
           : seconds > 2 * hour ? in(hour, "hour")
                                : in(60, "minute");
}

} // namespace

void clear_progress() noexcept {
    if (std::exchange(progress_is_showing(), false)) {
        static_cast<void>(std::fputs("\r\x1b[K", stderr));
    }
}

json to_json(const fact_list& named) { // NOLINT(misc-no-recursion): facts nest
    json::object_t object; // filled as a list, since its own insertion searches all keys
    for (std::size_t i = 0; i < named.names().size(); ++i) {
        object.emplace_back(named.names()[i], to_json(named.values()[i]));
    }
    return object;
}

json to_json(const fact& value) { // NOLINT(misc-no-recursion): as above
    if (const auto* named = value.as<fact_list>()) {
        return to_json(*named);
    }
    if (const auto* items = value.as<fact::list>()) {
        json array = json::array();
        for (const fact& item : *items) {
            array.push_back(to_json(item));
        }
        return array;
    }
    const auto scalar = []<class T>(const T& held) {
        if constexpr (std::is_arithmetic_v<T> || std::is_same_v<T, std::string>) {
            return json(held);
        } else {
            return json();
        }
    };
    return std::visit(scalar, value.held);
}

std::string flag_of(std::string_view option) {
    std::string flag = detail::message(option.size() == 1 ? "-" : "--", option);
    std::ranges::replace(flag, '_', '-');
    return flag;
}

std::string spelled(const detail::phrase& words, const node_names* names) {
    return words.spelled([&](const detail::mention& m) {
        if (m.option.empty()) {
            const std::uint64_t v = detail::parse_count(m.value).value_or(none);
            return names != nullptr && v < names->size() ? detail::quote((*names)[v])
                                                         : std::string(m.value);
        }
        if (m.value == "false") {
            return flag_of(detail::message(m.option == "directed" ? "un" : "no-", m.option));
        }
        const bool bare = m.value.empty() || m.value == "true";
        return detail::message(
            flag_of(detail::message(m.file, m.file.empty() ? "" : "-", m.option)), bare ? "" : " ",
            bare ? "" : m.value);
    });
}

std::string cause_of(const std::exception& failure) {
    const auto* own = dynamic_cast<const error*>(&failure);
    return own != nullptr ? spelled(own->phrase()) : failure.what();
}

void complain(const std::exception& failure) noexcept {
    clear_progress();
    try {
        if (dynamic_cast<const std::bad_alloc*>(&failure) == nullptr) {
            static_cast<void>(std::fprintf(stderr, "kith: %s\n", cause_of(failure).c_str()));
            return;
        }
    } catch (...) { // NOLINT(bugprone-empty-catch): only memory can have run out
    }
    static_cast<void>(std::fputs(
        "kith: out of memory: the input is too large for this machine or its limits\n", stderr));
}

void say(std::string_view line) {
    clear_progress();
    std::cerr << std::string(line) + '\n';
}

void note(std::string_view line) {
    say("note: " + std::string(line));
}

progress_callback show_progress(std::string label) {
    return [label = std::move(label), on_terminal = os::has_terminal(), clock = stopwatch(),
            due = 0.3, pace = forecast()](const progress_report& report) mutable {
        if (const auto left = pace.long_wait(report, clock.seconds())) {
            note(label + " could take up to " + in_round_units(*left) +
                 " more, at its pace so far");
        }
        if (on_terminal && clock.seconds() >= due) {
            due = clock.seconds() + 0.1;
            progress_is_showing() = true;
            std::cerr << detail::message("\r\x1b[K", label, ": ", report.stage, ' ', report.done,
                                         report.total == 0 ? ""
                                                           : detail::message(" of ", report.total));
        }
    };
}

std::string shown(const json& value) {
    if (value.is_object()) {
        std::vector<std::string> pairs;
        for (const auto& pair : value.items()) {
            pairs.push_back(detail::printable(pair.key()) + ' ' + shown_scalar(pair.value()));
        }
        return detail::joined(pairs);
    }
    if (!value.is_array()) {
        return shown_scalar(value);
    }
    return detail::joined(value, shown_scalar);
}

void print_facts(std::ostream& out, const json& facts) {
    std::size_t width = 0;
    for (const auto& fact : facts.items()) {
        width = std::max(width, is_table(fact.value()) ? 0 : fact.key().size());
    }
    for (const auto& fact : facts.items()) {
        if (!is_table(fact.value()) && fact.key() != "notes" && fact.value() != json::array()) {
            out << heading(fact.key()) << std::string(width + 2 - fact.key().size(), ' ')
                << shown(fact.value()) << '\n';
        }
    }
    for (const auto& fact : facts.items()) {
        if (is_table(fact.value())) {
            out << '\n' << heading(fact.key()) << '\n';
            print_table(out, fact.value());
        }
    }
}

void print_table(std::ostream& out, const json& rows) {
    std::vector<std::string> lines(rows.size() + 1);
    const json first = rows.empty() ? json::object() : rows[0];
    for (const auto& column : first.items()) {
        std::vector<std::string> cells{heading(column.key())};
        for (const json& row : rows) {
            cells.push_back(shown(row.value(column.key(), json())));
        }
        const std::size_t width = width_of(std::ranges::max(cells, {}, width_of));
        const bool text = column.value().is_string() || column.value().is_array();
        for (std::size_t i = 0; i < cells.size(); ++i) {
            const std::string gap(width - width_of(cells[i]), ' ');
            lines[i] += (text ? cells[i] + gap : gap + cells[i]) + "  ";
        }
    }
    for (const std::string& line : lines) {
        out << line.substr(0, line.find_last_not_of(' ') + 1) << '\n';
    }
}

void print_json(std::ostream& out, const json& value) {
    out << value.dump(2, ' ', false, json::error_handler_t::replace) << '\n';
}

void print_report(const json& facts, bool as_json) {
    clear_progress();
    output_file out("-");
    (as_json ? print_json : print_facts)(out.stream(), facts);
    output_file::commit({&out});
}

} // namespace kith::cli
