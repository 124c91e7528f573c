// kith methods
#include "methods.hpp"

#include "findings.hpp"
#include "output.hpp"

#include <kith/methods/findings.hpp>

namespace kith::cli {

namespace {

std::string_view weight_note(const method_info& method) {
    constexpr std::array words{"weights are used",
                               "weights only choose the cut; the merges count edges",
                               "weights are not used"};
    return needs_tags(method) ? "weights are not used; a follow counts once"
                              : words.at(static_cast<std::size_t>(method.weights));
}

json describe(const option_info& option) {
    constexpr std::array types{"flag", "count", "number", "word", "file", "file", "file", "file"};
    const bool numeric = option.type == option_type::count || option.type == option_type::number;
    const std::string range = std::isinf(option.most)
                                  ? detail::message(option.least, " or more")
                                  : detail::message(option.least, " to ", option.most);
    return {{"flag", flag_of(option.name)},
            {"type", types.at(static_cast<std::size_t>(option.type))},
            {"values", numeric ? range : detail::joined(option.words)},
            {"default", option.fallback ? to_json(*option.fallback) : json()},
            {"help", option.help}};
}

} // namespace

std::string flag_of(std::string_view option) {
    std::string flag = detail::message(option.size() == 1 ? "-" : "--", option);
    std::ranges::replace(flag, '_', '-');
    return flag;
}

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

bool needs_tags(const method_info& method) {
    const option_info* tags = method.option("tags");
    return tags != nullptr && tags->required;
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

void remark_on_weights(const method_info& method, inputs& in) {
    if (in.graph().is_weighted() && method.weights != weight_use::full) {
        in.remark(detail::message(method.name, ": ", weight_note(method)));
    }
}

method_settings completed(const method_info& method, const inputs& in, method_settings settings) {
    if (method.option("tags") != nullptr) {
        settings.options.insert_or_assign("tags", in.tags());
    }
    if (method.option("features") != nullptr) {
        settings.options.insert_or_assign("features", in.features());
    }
    if (method.option("signed") != nullptr) {
        const auto objective = settings.options.find("objective");
        const bool cpm = objective != settings.options.end() && to_json(objective->second) == "cpm";
        settings.options.emplace("signed", in.options().signed_weights);
        settings.options.emplace(
            "bipartite", in.wants_bipartite(cpm, settings.options.contains("use_direction")));
    }
    settings.threads = in.threads();
    return settings;
}

detection run_method(const method_info& method, const inputs& in, method_settings settings) {
    return detect(in.graph(), method.name, completed(method, in, std::move(settings)));
}

void run_methods(bool as_json) {
    output_file out("-");
    json rows = json::array();
    for (const method_info& m : methods()) {
        json& row = rows.emplace_back(json{{"name", m.name},
                                           {"summary", m.summary},
                                           {"options", json::array()},
                                           {"overlapping", m.overlapping},
                                           {"weights", detail::name_of(m.weights)},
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
                         << (m.uses_direction ? "used" : use) << "; " << weight_note(m) << ")\n";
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
