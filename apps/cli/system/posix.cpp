// For Linux, macOS and the BSDs.
#include "../system.hpp"

#include <kith/error.hpp>

#include <fcntl.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <system_error>

extern "C" char** environ; // NOLINT: only glibc declares it

namespace kith::cli::os {

namespace {

std::atomic<void (*)()> before_ending; // NOLINT(*-avoid-non-const-global-variables)

bool is_from_a_program(const siginfo_t& sender) {
#ifdef SI_KERNEL
    return sender.si_code != SI_KERNEL;
#else
    return sender.si_pid != 0;
#endif
}

// A shell ends its loop only if the command dies of the terminal's signal. A program that sends one
// expects an exit status.
extern "C" void end_on_signal(int signal, siginfo_t* sender, void* /*context*/) {
    constexpr std::string_view message = "\nkith: interrupted\n";
    before_ending.load()();
    [[maybe_unused]] const auto written = ::write(STDERR_FILENO, message.data(), message.size());
    if (signal == SIGINT && !is_from_a_program(*sender)) {
        static_cast<void>(std::signal(SIGINT, SIG_DFL));
        static_cast<void>(std::raise(SIGINT));
    }
    _exit(128 + signal);
}

void check(bool succeeded) {
    if (!succeeded) {
        throw io_error(errno == EPIPE ? "the pipe was closed by its reader"
                                      : std::generic_category().message(errno));
    }
}

handle opened(int descriptor) {
    check(descriptor >= 0);
    return handle{descriptor};
}

} // namespace

std::vector<std::string> arguments(int argc, const char* const* argv) {
    return {argv, argv + argc};
}

void prepare_process(void (*clean_up)()) noexcept {
    // A closed standard stream stays unusable, but no file may take its number and its messages.
    for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (fcntl(standard, F_GETFD) < 0) {
            static_cast<void>(open("/dev/null", standard == STDIN_FILENO ? O_WRONLY : O_RDONLY));
        }
    }
    before_ending = clean_up;
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        struct sigaction action{};
        sigaction(signal, nullptr, &action);
        if (action.sa_handler != SIG_IGN) { // as under nohup, or in a script's background job
            action.sa_sigaction = end_on_signal;
            action.sa_flags = SA_SIGINFO | SA_NODEFER;
            sigaction(signal, &action, nullptr);
        }
    }
    static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
    static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
}

bool has_terminal() {
    return isatty(STDERR_FILENO) != 0;
}

handle open_standard_output() {
    return opened(dup(STDOUT_FILENO));
}

std::optional<handle> open_device(const std::filesystem::path& path) {
    struct stat old{};
    if (stat(path.c_str(), &old) != 0 ||
        (S_ISREG(old.st_mode) && !path.native().starts_with("/dev/std") &&
         !path.native().starts_with("/dev/fd/"))) {
        return std::nullopt;
    }
    return opened(open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
}

handle create_beside(const std::filesystem::path& target, std::filesystem::path& created) {
    struct stat old{};
    const bool exists = stat(target.c_str(), &old) == 0;
    check(!exists || access(target.c_str(), W_OK) == 0);
    std::string name = (target.parent_path() / ".kith-XXXXXX").string();
    const handle file = opened(mkostemp(name.data(), O_CLOEXEC));
    created = std::move(name);
    const mode_t mask = umask(0);
    umask(mask);
    const unsigned mode = exists ? old.st_mode & 0777U : 0666U & ~unsigned{mask};
    fchmod(static_cast<int>(file), static_cast<mode_t>(mode));
    return file;
}

void write(handle file, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(static_cast<int>(file), bytes.data(), bytes.size());
        check(written > 0);
        bytes.remove_prefix(static_cast<std::size_t>(written));
    }
}

void flush(handle file) {
    check(fsync(static_cast<int>(file)) == 0 || errno == EINVAL || errno == ENOTSUP);
}

void close(handle file) {
    check(::close(static_cast<int>(file)) == 0);
}

void replace(const std::filesystem::path& target, const std::filesystem::path& by) {
    check(std::rename(by.c_str(), target.c_str()) == 0);
}

void remove(const char* path) noexcept {
    unlink(path);
}

std::optional<bool> run(std::span<std::string> words, std::FILE* in, std::FILE* out) {
    std::vector<char*> argv;
    for (std::string& word : words) {
        argv.push_back(word.data());
    }
    argv.push_back(nullptr);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(in), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(out), STDOUT_FILENO);
    pid_t child = 0;
    const int refused =
        posix_spawnp(&child, words[0].c_str(), &actions, nullptr, argv.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (refused != 0) {
        return std::nullopt;
    }
    int status = 0;
    return waitpid(child, &status, 0) == child && status == 0;
}

std::string_view graphviz_advice() {
#ifdef __APPLE__
    return "with Homebrew: brew install graphviz";
#else
    return "on Debian: apt install graphviz";
#endif
}

} // namespace kith::cli::os
