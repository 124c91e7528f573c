// Files that kith writes by itself: one that appears whole or not at all, and one that never does.
#pragma once

#include <kith/detail/callback.hpp>
#include <kith/detail/random.hpp>
#include <kith/io/input.hpp>
#include <kith/io/text/cells.hpp>

#include <cerrno>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <ostream>
#include <span>
#include <string>
#include <system_error>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

namespace kith::detail {

/// Takes the next bytes of a file.
using byte_sink = callback<std::span<const char>>;

/// A file under a name that was free. A failure throws io_error, which starts with `complaint`.
class new_file {
public:
    /// A `scratch` file is gone once it is closed, however the process ends.
    KITH_DETAIL_COLD new_file(const std::filesystem::path& folder, bool scratch,
                              std::string complaint)
        : complaint_(std::move(complaint)) {
        random_source random(static_cast<std::uint64_t>(
            std::chrono::steady_clock::now().time_since_epoch().count()));
        std::FILE* opened = nullptr;
        do {
            path_ = folder / message(".kith-", random.below(1'000'000'000U));
#ifdef _WIN32
            const int descriptor = _wopen(
                path_.c_str(),
                _O_CREAT | _O_EXCL | _O_RDWR | _O_BINARY | (scratch ? _O_TEMPORARY : 0), 0600);
            opened = descriptor < 0 ? nullptr : _fdopen(descriptor, "w+b");
#else
            opened = std::fopen(path_.c_str(), "w+bx");
            if (opened != nullptr && scratch) {
                unlink(path_.c_str());
            }
#endif
        } while (opened == nullptr && errno == EEXIST);
        check(opened != nullptr);
        file_ = closing(opened);
    }

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    [[nodiscard]] std::FILE* stream() const { return file_.get(); }

    /// Of the next byte that is read or written.
    void seek(std::uint64_t place) {
#ifdef _WIN32
        check(_fseeki64(stream(), static_cast<long long>(place), SEEK_SET) == 0);
#else
        check(fseeko(stream(), static_cast<off_t>(place), SEEK_SET) == 0);
#endif
    }

    void write(std::span<const char> bytes) {
        check(bytes.empty() || std::fwrite(bytes.data(), bytes.size(), 1, stream()) == 1);
    }

    void read(void* to, std::size_t bytes) {
        check(bytes == 0 || std::fread(to, bytes, 1, stream()) == 1);
    }

    /// All that was written.
    input as_input() && {
        check(std::fflush(stream()) == 0);
        seek(0);
        return {complaint_, std::move(file_)};
    }

    /// Waits until the file is on the disk, so that a loss of power cannot leave it empty in the
    /// place of an old one.
    void finish() {
        check(std::fflush(stream()) == 0);
#ifdef _WIN32
        check(_commit(_fileno(stream())) == 0);
#else
        check(fsync(fileno(stream())) == 0 || errno == EINVAL || errno == ENOTSUP);
#endif
        close();
    }

    void close() { file_.reset(); }

private:
    void check(bool succeeded) const {
        if (!succeeded) {
            throw io_error(message(complaint_, ": ", std::generic_category().message(errno)));
        }
    }

    std::string complaint_;
    std::filesystem::path path_;
    std::shared_ptr<std::FILE> file_;
};

/// An empty `folder` is the system's for temporary files.
inline new_file scratch_file(std::filesystem::path folder = {}) {
    if (std::error_code unknown; folder.empty()) {
        folder = std::filesystem::temp_directory_path(unknown);
    }
    return {folder, true, "cannot write a temporary file in " + name_of_path(folder)};
}

/// The file at `path` is the old one until fill(sink) has written all of the new one.
KITH_DETAIL_COLD inline void write_whole(std::filesystem::path path, callback<byte_sink> fill) {
    namespace fs = std::filesystem;
    const std::string complaint = "cannot write " + name_of_path(path);
    std::error_code failure;
    const fs::file_status old = fs::status(path, failure);
    if (fs::exists(old) && !fs::is_regular_file(old)) {
        throw io_error(complaint + ": it is not an ordinary file");
    }
    path = fs::exists(old) ? fs::weakly_canonical(path) : path;
    new_file file(path.parent_path(), false, complaint);
    try {
        if (fs::exists(old)) {
            fs::permissions(file.path(), old.permissions(), failure);
        }
        fill([&](std::span<const char> bytes) { file.write(bytes); });
        file.finish();
        fs::rename(file.path(), path, failure);
        if (failure) {
            throw io_error(message(complaint, ": ", failure.message()));
        }
    } catch (...) {
        file.close();
        fs::remove(file.path(), failure);
        throw;
    }
}

inline void write_to(std::ostream& out, callback<byte_sink> fill) {
    fill([&](std::span<const char> bytes) {
        check_stream(out.write(bytes.data(), static_cast<std::streamsize>(bytes.size())));
    });
    check_stream(out.flush());
}

} // namespace kith::detail
