// What the command says on standard error, and how it lays out facts and tables for people.
#pragma once

#include <kith/graph/node_names.hpp>
#include <kith/methods/facts.hpp>
#include <kith/run.hpp>

#include <nlohmann/json.hpp>

#include <chrono>
#include <cstdint>
#include <exception>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

namespace kith::cli {

using json = nlohmann::ordered_json;

using detail::counted;

json to_json(const fact& value);
json to_json(const fact_list& named);

/// "--max-iterations" for "max_iterations".
std::string flag_of(std::string_view option);

/// With flags for the options that it mentions, and names for its nodes if there are any.
std::string spelled(const detail::phrase& words, const node_names* names = nullptr);

/// In the command's words.
std::string cause_of(const std::exception& failure);

void complain(const std::exception& failure) noexcept;
void say(std::string_view line);
void note(std::string_view line);

/// Shows progress if standard error is a terminal, where the next message wipes it. In any case it
/// notes a long wait as soon as one can be foreseen.
progress_callback show_progress(std::string label);
void clear_progress() noexcept;

/// A value as people read it: four digits, "yes" and "no", lists with commas, "-" for null.
std::string shown(const json& value);

/// One line for each key. Lists of objects become tables below.
void print_facts(std::ostream& out, const json& facts);

/// A list of objects, under the keys of the first.
void print_table(std::ostream& out, const json& rows);

void print_json(std::ostream& out, const json& value);

/// Writes the facts to standard output, as JSON or for people.
void print_report(const json& facts, bool as_json);

class stopwatch {
public:
    [[nodiscard]] double seconds() const {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    }

private:
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

} // namespace kith::cli
