// A file's bytes as an array, which the system reads from the disk as they are used.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/io/input.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <span>

#ifdef _WIN64
#include <io.h>

// As <windows.h> declares them, which is too much to bring into a user's program.
struct _SECURITY_ATTRIBUTES;
extern "C" {
__declspec(dllimport) void* __stdcall CreateFileMappingW(void*, _SECURITY_ATTRIBUTES*,
                                                         unsigned long, unsigned long,
                                                         unsigned long, const wchar_t*);
__declspec(dllimport) void* __stdcall MapViewOfFile(void*, unsigned long, unsigned long,
                                                    unsigned long, unsigned long long);
__declspec(dllimport) int __stdcall UnmapViewOfFile(const void*);
__declspec(dllimport) int __stdcall VirtualUnlock(void*, unsigned long long);
__declspec(dllimport) int __stdcall CloseHandle(void*);
}
#elif __has_include(<sys/mman.h>)
#include <sys/mman.h>
#include <sys/stat.h>
#endif

namespace kith::detail {

// Each system has these three. map_whole gives nothing for what cannot be mapped, such as a pipe.

#ifdef _WIN64
inline std::span<char> map_whole(std::FILE* file) {
    constexpr unsigned long read_only_pages = 2;
    constexpr unsigned long read_access = 4;
    const long long size = _filelengthi64(_fileno(file));
    void* const mapping = CreateFileMappingW(reinterpret_cast<void*>(_get_osfhandle(_fileno(file))),
                                             nullptr, read_only_pages, 0, 0, nullptr);
    if (mapping == nullptr) {
        return {};
    }
    void* const start = MapViewOfFile(mapping, read_access, 0, 0, 0);
    CloseHandle(mapping);
    return {static_cast<char*>(start), start == nullptr ? 0 : static_cast<std::size_t>(size)};
}

inline void unmap(std::span<char> bytes) {
    UnmapViewOfFile(bytes.data());
}

inline void release(std::span<char> bytes) {
    VirtualUnlock(bytes.data(), bytes.size()); // which has this effect on pages that are not locked
}
#elif __has_include(<sys/mman.h>)
inline std::span<char> map_whole(std::FILE* file) {
    struct stat facts{};
    if (fstat(fileno(file), &facts) != 0 || !S_ISREG(facts.st_mode)) {
        return {};
    }
    const auto size = static_cast<std::size_t>(facts.st_size);
    void* const start = mmap(nullptr, size, PROT_READ, MAP_SHARED, fileno(file), 0);
    if (start == MAP_FAILED) {
        return {};
    }
#ifdef KITH_DETAIL_HUGE_PAGES
    madvise(start, size, MADV_HUGEPAGE); // which some file systems can follow
#endif
    return {static_cast<char*>(start), size};
}

inline void unmap(std::span<char> bytes) {
    munmap(bytes.data(), bytes.size());
}

inline void release(std::span<char> bytes) {
    madvise(bytes.data(), bytes.size(), MADV_DONTNEED);
}
#else
inline std::span<char> map_whole(std::FILE* /*file*/) {
    return {};
}
inline void unmap(std::span<char> /*bytes*/) {}
inline void release(std::span<char> /*bytes*/) {}
#endif

/// The bytes are aligned for 64-bit words.
class mapped_file final : public lender {
public:
    /// What cannot be mapped is read into memory.
    KITH_DETAIL_COLD explicit mapped_file(input in)
        : mapped_(in.file() != nullptr ? map_whole(in.file()) : std::span<char>()) {
        constexpr std::size_t piece = std::size_t{1} << 16U;
        for (std::size_t got = piece; mapped_.empty() && got == piece;) {
            copy_.resize(copy_.size() + piece);
            got = in.read(copy_.end() - piece, piece);
            copy_.resize(copy_.size() - piece + got);
        }
    }

    mapped_file(const mapped_file&) = delete;
    mapped_file& operator=(const mapped_file&) = delete;
    mapped_file(mapped_file&&) = delete;
    mapped_file& operator=(mapped_file&&) = delete;

    ~mapped_file() override {
        if (!mapped_.empty()) {
            unmap(mapped_);
        }
    }

    [[nodiscard]] std::span<const char> bytes() const {
        return mapped_.empty() ? std::span<const char>(copy_) : mapped_;
    }

    void release_pages() const override {
        if (!mapped_.empty()) {
            release(mapped_);
        }
    }

private:
    std::span<char> mapped_;
    buffer<char> copy_;
};

/// The bytes as values of another type, for which they are aligned.
template <class T>
std::span<const T> values_in(std::span<const char> bytes) {
    return {static_cast<const T*>(static_cast<const void*>(bytes.data())),
            bytes.size() / sizeof(T)};
}

template <class T>
std::span<const char> bytes_of(std::span<const T> values) {
    return {static_cast<const char*>(static_cast<const void*>(values.data())), values.size_bytes()};
}

template <class T>
buffer<T> borrowed(std::span<const T> values) {
    return buffer<T>::borrowing(values.data(), values.size());
}

} // namespace kith::detail
