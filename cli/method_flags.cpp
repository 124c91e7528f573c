// A flag for each option in the table of methods.
#include "flags.hpp"
#include "methods.hpp"

namespace kith::cli {

namespace {

void add_option(CLI::App& app, const option_info& option, detect_request& request) {
    const std::string flag = flag_of(option.name);
    const std::string help(option.help);
    const auto keep = [&request, name = std::string(option.name)](const auto& value) {
        request.settings.options.insert_or_assign(name, value);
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
            if (CLI::Option* known = app.get_option_no_throw(flag_of(option.name));
                known == nullptr) {
                add_option(app, option, request);
            } else if (known->get_group() == "Method options" &&
                       !detail::contains(known->get_description(), option.help)) {
                known->description(detail::message(known->get_description(), ". ", method.name,
                                                   ": ", option.help));
            }
        }
    }
    app.get_option("--fix")->needs("--start");
}

} // namespace kith::cli
