// Every exception that kith throws derives from kith::error, and its message names the culprit.
#pragma once

#include <stdexcept>

namespace kith {

/// Catch this to handle any failure that kith reports.
class error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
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
