// Output that appears whole or not at all.
#pragma once

#include <initializer_list>
#include <memory>
#include <ostream>
#include <string>

namespace kith::cli {

/// Makes Ctrl-C and the like remove unfinished files, and a closed pipe an ordinary error.
void guard_outputs() noexcept;

/// Writes beside the file under another name, until commit. "-" is standard output, and a name
/// that ends in .gz is gzipped. Any failure throws io_error. The path is tried at once, but nothing
/// lies beside it until stream() is called, so a process that is killed before then leaves no
/// trace.
class output_file {
public:
    explicit output_file(const std::string& path);
    output_file(const output_file&) = delete;
    output_file& operator=(const output_file&) = delete;
    output_file(output_file&&) = delete;
    output_file& operator=(output_file&&) = delete;
    ~output_file();

    std::ostream& stream();

    /// Whether it is an ordinary file, and not a pipe or a device.
    [[nodiscard]] bool is_on_disk() const { return on_disk_; }

    /// Puts the files in place, once all of them are written out. Null entries are passed over.
    static void commit(std::initializer_list<output_file*> files);

private:
    class sink;
    std::string path_;
    std::unique_ptr<sink> sink_;
    bool on_disk_;
};

/// Throws usage_error if writing `output` would destroy one of the other files.
void refuse_to_overwrite(const std::string& output, std::initializer_list<std::string> others);

/// By the ending of a name. One that is not known is a table with tabs.
bool is_table_format(std::string_view format);

/// For a subcommand that writes a table and a summary. Throws usage_error for another format, or
/// for paths that clash with each other or with the files that are `read`.
void check_table_output(const char* subcommand, const std::string& output,
                        const std::string& summary, std::initializer_list<std::string> read,
                        bool or_json = false);

} // namespace kith::cli
