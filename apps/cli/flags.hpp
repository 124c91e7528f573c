// The kinds of flag, and the groups of flags that subcommands share. Scripts rely on every one.
#pragma once

#include <kith/io/text/strings.hpp>

#include "requests.hpp"

#include <CLI/CLI.hpp>

namespace kith::cli {

// CLI11 would read -1 as a huge number, and 010 as 8.
inline CLI::Validator whole_number() {
    return {[](std::string& text) {
                const auto value = detail::parse_count(text);
                if (!value) {
                    return detail::quote(text) + " is not a whole number of 0 or more";
                }
                text = std::to_string(*value);
                return std::string();
            },
            ""};
}

template <class T>
CLI::Option* add_count(CLI::App& app, const std::string& flag, T& value, const std::string& help) {
    return app.add_option(flag, value, help)->transform(whole_number())->type_name("N");
}

template <class T>
CLI::Option* add_real(CLI::App& app, const std::string& flag, T& value, const std::string& help) {
    return app.add_option(flag, value, help)->type_name("X");
}

/// A flag whose value is one of the names.
template <class T>
CLI::Option* add_choice(CLI::App& app, const std::string& flag, T& value,
                        const std::vector<std::pair<std::string, T>>& names,
                        const std::string& help) {
    const std::string choices = detail::joined(names, &std::pair<std::string, T>::first);
    const auto choose = [&value, flag, names, choices](const std::string& text) {
        const auto found =
            std::ranges::find(names, detail::lower_case(text), &std::pair<std::string, T>::first);
        if (found == names.end()) {
            throw CLI::ValidationError(flag, detail::quote(text) + " is not one of " + choices);
        }
        value = found->second;
    };
    return app.add_option_function<std::string>(flag, choose, help + ": " + choices)
        ->type_name("NAME");
}

inline CLI::Option* add_word(CLI::App& app, const std::string& flag, std::string& value,
                             std::initializer_list<std::string> words, const std::string& help) {
    std::vector<std::pair<std::string, std::string>> names;
    std::ranges::for_each(words, [&](const std::string& word) { names.emplace_back(word, word); });
    return add_choice(app, flag, value, names, help);
}

inline void add_threads(CLI::App& app, unsigned& threads) {
    add_count(app, "--threads", threads,
              "Threads to use (default: all). The result is the same with any number");
}

void add_graph(CLI::App& app, graph_file& graph);
void add_truth(CLI::App& app, communities_source& truth);
void add_communities(CLI::App& app, communities_source& communities,
                     const std::string& name = "COMMUNITIES");
void add_start(CLI::App& app, communities_source& start, const std::string& help);
void add_tags(CLI::App& app, tags_source& tags);
void add_features(CLI::App& app, features_source& features);
void add_node_sizes(CLI::App& app, communities_source& sizes, const std::string& help);
void add_layer_columns(CLI::App& app, read_options& graph);
void add_layers(CLI::App& app, read_options& graph, layer_settings& layers);
void add_method_options(CLI::App& app, detect_request& request,
                        std::span<const method_info> offered);
void add_generate(CLI::App& kith);

} // namespace kith::cli
