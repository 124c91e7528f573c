// For Windows 10 and later.
#include "../system.hpp"

#include <kith/error.hpp>
#include <kith/io/text/file_system.hpp>

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <fcntl.h>
#include <io.h>
#include <shellapi.h>

#include <array>
#include <atomic>
#include <bit>
#include <cstdlib>
#include <system_error>

namespace kith::cli::os {

namespace {

namespace fs = std::filesystem;

constexpr DWORD any_sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

// NOLINTBEGIN(*-avoid-non-const-global-variables)
std::atomic<void (*)()> before_ending;
std::atomic<UINT> shells_code_page; // which outlives the process, and so is put back
// NOLINTEND(*-avoid-non-const-global-variables)

void restore_console() {
    SetConsoleOutputCP(shells_code_page);
}

BOOL WINAPI end_on_event(DWORD event) {
    constexpr std::string_view message = "\nkith: interrupted\n";
    before_ending.load()();
    DWORD written = 0;
    WriteFile(GetStdHandle(STD_ERROR_HANDLE), message.data(), DWORD{message.size()}, &written,
              nullptr);
    restore_console();
    const bool by_key = event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT;
    return TerminateProcess(GetCurrentProcess(), by_key ? 130 : 129);
}

/// The usual causes are worded as on other systems.
std::string cause_of(DWORD code) {
    const auto as = [](std::errc same) { return std::make_error_code(same).message(); };
    switch (code) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND: return as(std::errc::no_such_file_or_directory);
    case ERROR_ACCESS_DENIED: return as(std::errc::permission_denied);
    case ERROR_DISK_FULL: return as(std::errc::no_space_on_device);
    case ERROR_INVALID_NAME: return "Windows does not allow that name";
    case ERROR_SHARING_VIOLATION: return "another program has it open";
    case ERROR_BROKEN_PIPE:
    case ERROR_PIPE_NOT_CONNECTED:
    case ERROR_NO_DATA: return "the pipe was closed by its reader";
    default: return "Windows error " + std::to_string(code);
    }
}

void check(bool succeeded) {
    if (!succeeded) {
        throw io_error(cause_of(GetLastError()));
    }
}

handle opened(HANDLE file) {
    check(file != INVALID_HANDLE_VALUE);
    return std::bit_cast<handle>(file);
}

HANDLE open_file(const fs::path& path, DWORD access, DWORD how) {
    return CreateFileW(path.c_str(), access, any_sharing, nullptr, how, FILE_ATTRIBUTE_NORMAL,
                       nullptr);
}

HANDLE for_a_child(std::FILE* stream) {
    auto* file = std::bit_cast<HANDLE>(_get_osfhandle(_fileno(stream)));
    SetHandleInformation(file, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
    return file;
}

} // namespace

// main's own are in the system's code page, which lacks most characters.
std::vector<std::string> arguments(int /*argc*/, const char* const* /*argv*/) {
    int count = 0;
    wchar_t** words = CommandLineToArgvW(GetCommandLineW(), &count);
    check(words != nullptr);
    std::vector<std::string> all;
    for (const wchar_t* word : std::span(words, static_cast<std::size_t>(count))) {
        const int size = WideCharToMultiByte(CP_UTF8, 0, word, -1, nullptr, 0, nullptr, nullptr);
        std::string& text = all.emplace_back(static_cast<std::size_t>(size - 1), '\0');
        WideCharToMultiByte(CP_UTF8, 0, word, -1, text.data(), size, nullptr, nullptr);
    }
    LocalFree(static_cast<void*>(words));
    return all;
}

void prepare_process(void (*clean_up)()) noexcept {
    detail::use_bytes(stdout);
    detail::use_bytes(stderr);
    shells_code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    static_cast<void>(std::atexit(restore_console));
    before_ending = clean_up;
    SetConsoleCtrlHandler(end_on_event, TRUE);
}

bool has_terminal() {
    HANDLE errors = GetStdHandle(STD_ERROR_HANDLE);
    DWORD mode = 0;
    return GetConsoleMode(errors, &mode) != 0 &&
           SetConsoleMode(errors, mode | DWORD{ENABLE_VIRTUAL_TERMINAL_PROCESSING}) != 0;
}

handle open_standard_output() {
    HANDLE copy = INVALID_HANDLE_VALUE;
    check(DuplicateHandle(GetCurrentProcess(), GetStdHandle(STD_OUTPUT_HANDLE), GetCurrentProcess(),
                          &copy, 0, FALSE, DUPLICATE_SAME_ACCESS) != 0);
    return opened(copy);
}

// This also finds out, before any work is done, that a spreadsheet program holds the old file.
std::optional<handle> open_device(const fs::path& path) {
    if (std::error_code unknown; fs::is_directory(path, unknown)) {
        throw io_error(std::make_error_code(std::errc::is_a_directory).message());
    }
    HANDLE old = open_file(path, GENERIC_WRITE, OPEN_EXISTING);
    if (old == INVALID_HANDLE_VALUE && GetLastError() == ERROR_FILE_NOT_FOUND) {
        return std::nullopt;
    }
    const handle file = opened(old);
    if (GetFileType(old) != FILE_TYPE_DISK) {
        return file;
    }
    close(file);
    return std::nullopt;
}

handle create_beside(const fs::path& target, fs::path& created) {
    for (DWORD number = GetCurrentProcessId();; ++number) {
        created = target.parent_path() / (".kith-" + std::to_string(number));
        HANDLE file = open_file(created, GENERIC_READ | GENERIC_WRITE, CREATE_NEW);
        if (file != INVALID_HANDLE_VALUE || GetLastError() != ERROR_FILE_EXISTS) {
            return opened(file);
        }
    }
}

void write(handle file, std::string_view bytes) {
    for (DWORD written = 0; !bytes.empty(); bytes.remove_prefix(written)) {
        check(WriteFile(std::bit_cast<HANDLE>(file), bytes.data(), static_cast<DWORD>(bytes.size()),
                        &written, nullptr) != 0);
    }
}

void flush(handle file) {
    check(FlushFileBuffers(std::bit_cast<HANDLE>(file)) != 0);
}

void close(handle file) {
    check(CloseHandle(std::bit_cast<HANDLE>(file)) != 0);
}

void replace(const fs::path& target, const fs::path& by) {
    check(MoveFileExW(by.c_str(), target.c_str(), MOVEFILE_REPLACE_EXISTING) != 0);
}

void remove(const wchar_t* path) noexcept {
    DeleteFileW(path);
}

std::optional<bool> run(std::span<std::string> words, std::FILE* in, std::FILE* out) {
    // CreateProcess's own search would also try the working folder, among the user's data.
    const wchar_t* folders = _wgetenv(L"PATH");
    std::array<wchar_t, 4096> program{};
    if (folders == nullptr || SearchPathW(folders, fs::path(words[0]).c_str(), L".exe",
                                          DWORD{program.size()}, program.data(), nullptr) == 0) {
        return std::nullopt;
    }
    std::wstring line;
    for (const std::string& word : words) {
        line += fs::path(word).native() + L' ';
    }
    STARTUPINFOW streams{};
    streams.cb = sizeof streams;
    streams.dwFlags = STARTF_USESTDHANDLES;
    streams.hStdInput = for_a_child(in);
    streams.hStdOutput = for_a_child(out);
    streams.hStdError = for_a_child(stderr);
    PROCESS_INFORMATION child{};
    if (CreateProcessW(program.data(), line.data(), nullptr, nullptr, TRUE, 0, nullptr, nullptr,
                       &streams, &child) == 0) {
        return false;
    }
    DWORD status = 1;
    WaitForSingleObject(child.hProcess, INFINITE);
    GetExitCodeProcess(child.hProcess, &status);
    CloseHandle(child.hThread);
    CloseHandle(child.hProcess);
    return status == 0;
}

std::string_view graphviz_advice() {
    return "winget install graphviz, and put its bin folder on PATH";
}

} // namespace kith::cli::os
