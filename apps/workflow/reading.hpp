// The one table of the options for reading a graph. The command's flags and Python's arguments
// follow from it.
#pragma once

#include <kith/io/network.hpp>
#include <kith/methods/description.hpp>

#include <functional>
#include <span>
#include <string_view>
#include <vector>

namespace kith::workflow {

struct reading_option {
    std::string_view name;
    std::string_view help;
    option_type type = option_type::flag; ///< a flag, a count or a word; a word may be any text
    std::string_view value_name{};        ///< of a word, as in COLUMN
    std::string_view help_if_false{};     ///< of a flag that can be turned off
    std::string_view excludes{};          ///< an earlier option
    std::string_view needs{};             ///< likewise
    bool of_layers = false;               ///< only leiden and its scores can use it
    /// Throws argument_error for a word that is not one of the choices.
    std::function<void(read_options&, const option_value&)> set{};
    std::vector<std::string_view> choices{};
};

std::span<const reading_option> reading_options();

} // namespace kith::workflow
