// A flag for each option in the table of methods.
#include "flags.hpp"
#include "methods.hpp"

#include <map>

namespace kith::cli {

namespace {

/// The option's help, with the methods' names where it means different things to them.
std::string with_all_meanings(const option_info& option, std::span<const method_info> offered) {
    std::vector<std::string_view> meanings;
    std::map<std::string_view, std::vector<std::string_view>> takers;
    for (const method_info& method : offered) {
        if (const option_info* own = method.option(option.name)) {
            if (!takers.contains(own->help)) {
                meanings.push_back(own->help);
            }
            takers[own->help].push_back(method.name);
        }
    }
    const auto with_takers = [&](std::string_view help) {
        return detail::message(detail::joined(takers[help]), ": ", help);
    };
    return meanings.size() == 1 ? std::string(option.help)
                                : detail::joined(meanings, with_takers, ". ");
}

void add_option(CLI::App& app, const std::string& help, const option_info& option,
                detect_request& request) {
    const std::string flag = flag_of(option.name);
    const auto keep = [&request, name = std::string(option.name)](const auto& value) {
        request.run.settings.options.insert_or_assign(name, value);
    };
    switch (option.type) {
    case option_type::flag: app.add_flag_callback(flag, [keep] { keep(true); }, help); break;
    case option_type::count:
        app.add_option_function<std::uint64_t>(flag, keep, help)
            ->transform(whole_number())
            ->type_name("N");
        break;
    case option_type::number:
        app.add_option_function<double>(flag, keep, help)->type_name("X");
        break;
    case option_type::word:
        app.add_option_function<std::string>(flag, keep, help + ": " + detail::joined(option.words))
            ->transform(
                CLI::IsMember(std::vector<std::string>(option.words.begin(), option.words.end()),
                              CLI::ignore_case)
                    .description(""))
            ->type_name("NAME");
        break;
    case option_type::labels: add_start(app, request.start, help); break;
    case option_type::tags: add_tags(app, request.tags); break;
    case option_type::features: add_features(app, request.features); break;
    case option_type::sizes: add_node_sizes(app, request.node_sizes, help); break;
    }
}

} // namespace

void add_method_options(CLI::App& app, detect_request& request,
                        std::span<const method_info> offered) {
    app.option_defaults()->group("Method options");
    for (const method_info& method : offered) {
        for (const option_info& option : method.options) {
            if (app.get_option_no_throw(flag_of(option.name)) == nullptr) {
                add_option(app, with_all_meanings(option, offered), option, request);
            }
        }
    }
}

} // namespace kith::cli
