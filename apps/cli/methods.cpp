// kith methods
#include "methods.hpp"

#include "output.hpp"
#include "requests.hpp"

#include <kith/methods/rows/detected.hpp>

namespace kith::cli {

namespace {

json describe(const option_info& option) {
    constexpr std::array types{"flag", "count", "number", "word", "file", "file", "file", "file"};
    const bool numeric = option.type == option_type::count || option.type == option_type::number;
    const std::string range = std::isinf(option.most)
                                  ? detail::message(option.least, " or more")
                                  : detail::message(option.least, " to ", option.most);
    return {{"flag", flag_of(option.name)},
            {"type", types.at(static_cast<std::size_t>(option.type))},
            {"values", numeric ? range : detail::joined(option.words)},
            {"default", option.fallback ? to_json(detail::fact_of(*option.fallback)) : json()},
            {"help", option.help}};
}

} // namespace

std::string flags_of(const method_info& method) {
    return detail::joined(
        method.options, [](const option_info& o) { return flag_of(o.name); }, " ");
}

std::string methods_with(std::string_view option) {
    std::vector<std::string_view> names;
    for (const method_info& m : methods()) {
        names.insert(names.end(), m.option(option) != nullptr ? 1 : 0, m.name);
    }
    return flag_of(option) + " applies to " + detail::joined(names);
}

std::string method_list(std::span<const method_info> offered) {
    std::string help;
    for (const method_info& m : offered) {
        std::string name(m.name);
        name.resize(std::max<std::size_t>(name.size() + 1, 18), ' ');
        help +=
            detail::message("  ", name, m.summary, '\n', std::string(20, ' '), flags_of(m), '\n');
    }
    return help;
}

void run_methods(bool as_json) {
    output_file out("-");
    json rows = json::array();
    for (const method_info& m : methods()) {
        json& row = rows.emplace_back(json{{"name", m.name},
                                           {"summary", m.summary},
                                           {"options", json::array()},
                                           {"overlapping", m.overlapping},
                                           {"weights", to_string(m.weights)},
                                           {"uses_direction", m.uses_direction},
                                           {"option_details", json::array()}});
        for (const option_info& option : m.options) {
            row["options"].push_back(flag_of(option.name));
            row["option_details"].push_back(describe(option));
        }
        if (!as_json) {
            const char* const use =
                m.option("use_direction") != nullptr ? "used on request" : "not used";
            out.stream() << m.name << ": " << m.summary << "\n(direction is "
                         << (m.uses_direction ? "used" : use) << "; " << workflow::use_of_weights(m)
                         << ")\n";
            print_table(out.stream(), row["option_details"]);
            out.stream() << '\n';
        }
    }
    if (as_json) {
        print_json(out.stream(), rows);
    }
    output_file::commit({&out});
}

} // namespace kith::cli
