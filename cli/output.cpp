#include "output.hpp"

#include "requests.hpp"

#include <kith/error.hpp>
#include <kith/io/text/strings.hpp>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <streambuf>
#include <string_view>
#include <system_error>

namespace kith::cli {

namespace {

// The unfinished files, where a signal handler can reach them.
std::array<std::atomic<const char*>, 4> unfinished{}; // NOLINT(*-avoid-non-const-global-variables)

extern "C" void remove_unfinished() {
    for (const auto& path : unfinished) {
        if (const char* name = path.load()) {
            unlink(name);
        }
    }
}

extern "C" void end_on_signal(int signal) {
    constexpr std::string_view message = "\nkith: interrupted\n";
    remove_unfinished();
    [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
    _exit(128 + signal);
}

} // namespace

void guard_outputs() noexcept {
    // A closed standard stream stays unusable, but no file may take its number and its messages.
    for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (fcntl(standard, F_GETFD) < 0) {
            static_cast<void>(open("/dev/null", standard == STDIN_FILENO ? O_WRONLY : O_RDONLY));
        }
    }
    for (const int signal : {SIGINT, SIGTERM}) {
        static_cast<void>(std::signal(signal, end_on_signal));
    }
    if (std::signal(SIGHUP, end_on_signal) == SIG_IGN) { // under nohup
        static_cast<void>(std::signal(SIGHUP, SIG_IGN));
    }
    static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
    static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
    static_cast<void>(std::atexit(remove_unfinished)); // OpenMP exits if it cannot start a thread
}

class output_file::sink : public std::streambuf {
public:
    explicit sink(const std::string& path) : name_(path == "-" ? "standard output" : path) {
        descriptor_ = path == "-" ? dup(STDOUT_FILENO) : open_file(path);
        check(descriptor_ >= 0);
        setp(buffer_.data(), buffer_.data() + buffer_.size());
        stream_.exceptions(std::ios::badbit);
    }

    sink(const sink&) = delete;
    sink& operator=(const sink&) = delete;
    sink(sink&&) = delete;
    sink& operator=(sink&&) = delete;

    ~sink() override {
        if (gzip_ != nullptr) {
            gzclose(gzip_);
        }
        if (descriptor_ >= 0) {
            close(descriptor_);
        }
        if (listed_ != nullptr) {
            unlink(temporary_.c_str());
            *listed_ = nullptr;
        }
    }

    std::ostream& stream() { return stream_; }
    [[nodiscard]] bool is_temporary() const { return listed_ != nullptr; }

    void compress() {
        gzip_ = gzdopen(dup(descriptor_), "wb");
        check(gzip_ != nullptr);
    }

    void finish() {
        drain();
        check(gzip_ == nullptr || gzclose(std::exchange(gzip_, nullptr)) == Z_OK);
        check(close(std::exchange(descriptor_, -1)) == 0);
    }

    void put_in_place() {
        if (listed_ != nullptr) {
            check(rename(temporary_.c_str(), target_.c_str()) == 0);
            *std::exchange(listed_, nullptr) = nullptr;
        }
    }

protected:
    int_type overflow(int_type c) override {
        drain();
        return c == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(c));
    }

private:
    void check(bool succeeded) const {
        if (!succeeded) {
            throw io_error("cannot write " + name_ + ": " +
                           (errno == EPIPE ? "the pipe was closed by its reader"
                                           : std::generic_category().message(errno)));
        }
    }

    int open_file(const std::string& path) {
        struct stat old{};
        const bool exists = stat(path.c_str(), &old) == 0;
        if (exists && (!S_ISREG(old.st_mode) || path.starts_with("/dev/std") ||
                       path.starts_with("/dev/fd/"))) {
            return open(path.c_str(),
                        O_WRONLY | O_APPEND | O_CLOEXEC); // a device or pipe cannot be replaced
        }
        check(!exists || access(path.c_str(), W_OK) == 0);
        target_ = exists ? std::filesystem::canonical(path) : std::filesystem::path(path);
        temporary_ = (target_.parent_path() / ".kith-XXXXXX").string();
        const int descriptor = mkostemp(temporary_.data(), O_CLOEXEC);
        check(descriptor >= 0);
        listed_ =
            &*std::ranges::find_if(unfinished, [](const auto& slot) { return slot == nullptr; });
        *listed_ = temporary_.c_str();
        const mode_t mask = umask(0);
        umask(mask);
        fchmod(descriptor, exists ? old.st_mode & 0777U : 0666U & ~mask);
        return descriptor;
    }

    void drain() {
        for (const char* next = pbase(); next != pptr();) {
            const auto size = static_cast<unsigned>(pptr() - next);
            const ssize_t written =
                gzip_ != nullptr ? gzwrite(gzip_, next, size) : write(descriptor_, next, size);
            check(written > 0);
            next += written;
        }
        setp(buffer_.data(), buffer_.data() + buffer_.size());
    }

    std::string name_;
    std::filesystem::path target_;
    std::string temporary_;
    std::atomic<const char*>* listed_ = nullptr;
    int descriptor_ = -1;
    gzFile gzip_ = nullptr;
    std::array<char, std::size_t{1} << 16U> buffer_{};
    std::ostream stream_{this};
};

output_file::output_file(const std::string& path) : path_(path) {
    stream();
    if (sink_->is_temporary()) {
        sink_.reset();
    }
}

output_file::~output_file() = default;

std::ostream& output_file::stream() {
    if (!sink_) {
        sink_ = std::make_unique<sink>(path_);
        if (detail::lower_case(path_).ends_with(".gz")) {
            sink_->compress();
        }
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
    namespace fs = std::filesystem;
    std::error_code ignored;
    if (output.empty() || output == "-" || fs::is_other(output, ignored)) {
        return;
    }
    const auto resolved = [&](const std::string& path) {
        const fs::path full = fs::weakly_canonical(fs::absolute(path, ignored), ignored);
        return full.empty() ? fs::path(path) : full;
    };
    for (const std::string& other : others) {
        if (!other.empty() && other != "-" &&
            (resolved(other) == resolved(output) || fs::equivalent(output, other, ignored))) {
            throw usage_error("writing " + output +
                              " would overwrite another file of this command; choose another name");
        }
    }
}

void check_table_output(const char* subcommand, const std::string& output,
                        const std::string& summary, std::initializer_list<std::string> read) {
    refuse_to_overwrite(output, read);
    refuse_to_overwrite(output, {summary});
    refuse_to_overwrite(summary, read);
    if (detail::is_one_of(detail::extension_of(output),
                          {"json", "gml", "graphml", "gexf", "dot", "gv", "xlsx"})) {
        throw usage_error(detail::message(subcommand, " writes a table, as .tsv or .csv"));
    }
    if (summary == "-" && output == "-") {
        throw usage_error("--summary - needs -o FILE, or both would go to standard output");
    }
}

} // namespace kith::cli
