// What Windows does differently with files: their names are UTF-16, and its standard streams change
// line ends. kith's own text is UTF-8 everywhere.
#pragma once

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

namespace kith::detail {

inline std::filesystem::path path_named(const std::string& name) {
#ifdef _WIN32
    return std::u8string(name.begin(), name.end());
#else
    return name;
#endif
}

inline std::string name_of_path(const std::filesystem::path& path) {
#ifdef _WIN32
    const std::u8string name = path.u8string();
    return {name.begin(), name.end()};
#else
    return path.string();
#endif
}

/// As std::fopen.
inline std::FILE* open_to_read(const std::filesystem::path& path) {
#ifdef _WIN32
    if (std::error_code unknown; std::filesystem::is_directory(path, unknown)) {
        errno = EISDIR; // and not "permission denied"
        return nullptr;
    }
    return _wfopen(path.c_str(), L"rb");
#else
    return std::fopen(path.c_str(), "rb");
#endif
}

/// Closes the file when its last holder is gone. One that was written must be flushed before that.
inline std::shared_ptr<std::FILE> closing(std::FILE* file) {
    return {file, [](std::FILE* open) { static_cast<void>(std::fclose(open)); }};
}

/// Makes a standard stream pass bytes unchanged.
inline void use_bytes([[maybe_unused]] std::FILE* stream) {
#ifdef _WIN32
    _setmode(_fileno(stream), _O_BINARY);
#endif
}

} // namespace kith::detail
