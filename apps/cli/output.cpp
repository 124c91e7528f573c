#include "output.hpp"

#include "gzip_packer.hpp"
#include "requests.hpp"
#include "system.hpp"

#include <kith/error.hpp>
#include <kith/io/text/file_system.hpp>
#include <kith/io/text/strings.hpp>
#include <kith/io/write_graph.hpp>

#include <array>
#include <atomic>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <streambuf>
#include <system_error>

namespace kith::cli {

namespace {

namespace fs = std::filesystem;

// The unfinished files, where a signal handler can reach them.
using listed_path = std::atomic<const fs::path::value_type*>;
std::array<listed_path, 4> unfinished{}; // NOLINT(*-avoid-non-const-global-variables)

extern "C" void remove_unfinished() {
    for (const listed_path& path : unfinished) {
        if (const auto* name = path.load()) {
            os::remove(name);
        }
    }
}

} // namespace

void guard_outputs() noexcept {
    os::prepare_process(remove_unfinished);
    static_cast<void>(std::atexit(remove_unfinished)); // OpenMP exits if it cannot start a thread
}

class output_file::sink : public std::streambuf {
public:
    explicit sink(const std::string& path) : name_(path == "-" ? "standard output" : path) {
        if (detail::lower_case(path).ends_with(".gz")) {
            gzip_.emplace();
        }
        attempt([&] { file_ = path == "-" ? os::open_standard_output() : open_file(path); });
        setp(buffer_.data(), buffer_.data() + buffer_.size());
        stream_.exceptions(std::ios::badbit);
    }

    sink(const sink&) = delete;
    sink& operator=(const sink&) = delete;
    sink(sink&&) = delete;
    sink& operator=(sink&&) = delete;

    ~sink() override {
        try {
            close();
        } catch (const std::exception&) { // NOLINT(bugprone-empty-catch): the file is given up
        }
        if (listed_ != nullptr) {
            os::remove(temporary_.c_str());
            *listed_ = nullptr;
        }
    }

    std::ostream& stream() { return stream_; }
    [[nodiscard]] bool is_temporary() const { return listed_ != nullptr; }

    void finish() {
        drain(true);
        if (std::error_code unknown; is_temporary() && fs::exists(target_, unknown)) {
            attempt([&] { os::flush(file_.value()); });
        }
        close();
    }

    void put_in_place() {
        if (listed_ != nullptr) {
            attempt([&] { os::replace(target_, temporary_); });
            *std::exchange(listed_, nullptr) = nullptr;
        }
    }

protected:
    int_type overflow(int_type c) override {
        drain(false);
        return c == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(c));
    }

private:
    template <class Step>
    void attempt(const Step& step) const {
        try {
            step();
        } catch (const io_error& cause) {
            throw io_error("cannot write " + name_ + ": " + cause.what());
        }
    }

    os::handle open_file(const std::string& name) {
        const fs::path path = detail::path_named(name);
        if (const std::optional<os::handle> device = os::open_device(path)) {
            return *device;
        }
        std::error_code unknown;
        target_ =
            fs::is_symlink(path, unknown) && fs::exists(path, unknown) ? fs::canonical(path) : path;
        const os::handle file = os::create_beside(target_, temporary_);
        listed_ =
            &*std::ranges::find_if(unfinished, [](const auto& slot) { return slot == nullptr; });
        *listed_ = temporary_.c_str();
        return file;
    }

    void drain(bool last) {
        const std::span bytes(pbase(), pptr());
        attempt([&] {
            os::write(file_.value(), gzip_ ? std::string_view(gzip_->pack(bytes, last))
                                           : std::string_view(bytes.data(), bytes.size()));
        });
        setp(buffer_.data(), buffer_.data() + buffer_.size());
    }

    void close() {
        if (const std::optional<os::handle> file = std::exchange(file_, std::nullopt)) {
            attempt([&] { os::close(*file); });
        }
    }

    std::string name_;
    fs::path target_;
    fs::path temporary_;
    listed_path* listed_ = nullptr;
    std::optional<os::handle> file_;
    std::optional<gzip_packer> gzip_;
    std::array<char, std::size_t{1} << 16U> buffer_{};
    std::ostream stream_{this};
};

output_file::output_file(const std::string& path)
    : path_(path), sink_(std::make_unique<sink>(path)), on_disk_(sink_->is_temporary()) {
    if (on_disk_) {
        sink_.reset();
    }
}

output_file::~output_file() = default;

std::ostream& output_file::stream() {
    if (!sink_) {
        sink_ = std::make_unique<sink>(path_);
    }
    return sink_->stream();
}

void output_file::commit(std::initializer_list<output_file*> files) {
    for (const auto step : {&sink::finish, &sink::put_in_place}) {
        for (output_file* file : files) {
            if (file != nullptr) {
                file->stream();
                (file->sink_.get()->*step)();
            }
        }
    }
}

void refuse_to_overwrite(const std::string& output, std::initializer_list<std::string> others) {
    std::error_code ignored;
    const fs::path written = detail::path_named(output);
    if (output.empty() || output == "-" || fs::is_other(written, ignored)) {
        return;
    }
    const auto resolved = [&](const fs::path& path) {
        const fs::path full = fs::weakly_canonical(fs::absolute(path, ignored), ignored);
        return full.empty() ? path : full;
    };
    for (const std::string& name : others) {
        const fs::path other = detail::path_named(name);
        if (!name.empty() && name != "-" &&
            (resolved(other) == resolved(written) || fs::equivalent(written, other, ignored))) {
            throw usage_error("writing " + output +
                              " would overwrite another file of this command; choose another name");
        }
    }
}

bool is_table_format(std::string_view format) {
    return format != "json" && detail::writer_for(format) == nullptr;
}

void check_table_output(const char* subcommand, const std::string& output,
                        const std::string& summary, std::initializer_list<std::string> read,
                        bool or_json) {
    refuse_to_overwrite(output, read);
    refuse_to_overwrite(output, {summary});
    refuse_to_overwrite(summary, read);
    if (const std::string ending = detail::extension_of(output);
        (!is_table_format(ending) && !(or_json && ending == "json")) || ending == "xlsx") {
        throw usage_error(detail::message(subcommand, " writes a table, as .tsv or .csv",
                                          or_json ? ", or else .json" : ""));
    }
    if (summary == "-" && output == "-") {
        throw usage_error("--summary - needs -o FILE, or both would go to standard output");
    }
}

} // namespace kith::cli
