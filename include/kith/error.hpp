// Every exception that kith throws derives from kith::error, and its message names the culprit.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detail/phrase.hpp>

#include <stdexcept>
#include <string>

namespace kith {

/// Catch this to handle any failure that kith reports.
class error : public std::runtime_error {
public:
    /// With this message.
    KITH_DETAIL_COLD explicit error(const std::string& cause) : error(detail::phrase(cause)) {}
    /// Likewise.
    KITH_DETAIL_COLD explicit error(const char* cause) : error(std::string(cause)) {}
    /// For the library's own use.
    KITH_DETAIL_COLD explicit error(const detail::phrase& cause)
        : std::runtime_error(cause.text()), packed_(cause.packed()) {}

    /// The message, for a front end that has its own names for options and nodes.
    [[nodiscard]] detail::phrase phrase() const { return detail::phrase::unpacked(packed_.what()); }

private:
    std::runtime_error packed_; // a string whose copying cannot throw
};

/// An option or argument is out of range, or does not fit the graph.
class argument_error : public error {
public:
    using error::error;
};

/// A graph has an id out of range, or a weight that is negative or not finite.
class graph_error : public error {
public:
    using error::error;
};

/// A file cannot be read or written. The message gives the file, the line and the cause.
class io_error : public error {
public:
    using error::error;
};

} // namespace kith

#include <kith/detail/restore_macros.hpp>
