// All that the command needs from the operating system. system/ has a form for POSIX and one for
// Windows. A function that fails throws io_error, with the cause alone as its message.
#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace kith::cli::os {

/// What main was given, in UTF-8 where the system knows its encoding.
std::vector<std::string> arguments(int argc, const char* const* argv);

/// Makes the standard streams pass bytes unchanged, and a closed pipe an ordinary error. Ctrl-C and
/// the like then call `clean_up`, as a signal handler would, and end the process.
void prepare_process(void (*clean_up)()) noexcept;

/// Whether standard error is a terminal that can wipe a line.
bool has_terminal();

/// A file that is open for writing, which its holder must close.
enum class handle : std::intptr_t {};

handle open_standard_output();

/// Nothing, unless the path names what cannot be replaced, such as a device or a pipe.
std::optional<handle> open_device(const std::filesystem::path& path);

/// Creates a file that is to replace `target`, in its folder, and sets `created` to its path.
handle create_beside(const std::filesystem::path& target, std::filesystem::path& created);

void write(handle file, std::string_view bytes);
/// Returns once a new file is on the disk, so that a loss of power cannot leave it empty in the
/// place of the old one.
void flush(handle file);
void close(handle file);

/// In one step, so that `target` is always the old file or the new one.
void replace(const std::filesystem::path& target, const std::filesystem::path& by);

/// Is safe in a signal handler, and on a file that is still open.
void remove(const std::filesystem::path::value_type* path) noexcept;

/// Runs the program of PATH that the first word names, between two scratch files. Returns whether
/// it succeeded, or nothing if it was not found. No word may need quoting.
std::optional<bool> run(std::span<std::string> words, std::FILE* in, std::FILE* out);

/// How one installs Graphviz here.
std::string_view graphviz_advice();

} // namespace kith::cli::os
