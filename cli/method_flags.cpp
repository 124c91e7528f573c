// A flag for each option in the table of methods.
#include "flags.hpp"
#include "methods.hpp"

namespace kith::cli {

namespace {

/// Where methods mean different things by one flag, the help is that of the first.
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
    case option_type::labels:
        app.add_option(flag, request.start.path, help + ", as a table of communities")
            ->type_name("FILE");
        break;
    case option_type::tags: add_tags(app, request.tags); break;
    }
}

} // namespace

void add_method_options(CLI::App& app, detect_request& request) {
    app.option_defaults()->group("Method options");
    for (const method_info& method : methods()) {
        for (const option_info& option : method.options) {
            if (app.get_option_no_throw(flag_of(option.name)) == nullptr) {
                add_option(app, option, request);
            }
        }
    }
    app.get_option("--fix")->needs("--start");
}

} // namespace kith::cli
