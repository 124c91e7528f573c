// Storage for arrays with an entry a node or an arc, which the kernels read at random.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <numeric>
#include <type_traits>
#include <vector>

#if defined(__linux__) && !defined(KITH_NO_HUGE_PAGES)
#include <sys/mman.h>
#define KITH_DETAIL_HUGE_PAGES
#endif

// For the thin wrappers of inner loops, which compilers otherwise give up on in a large program,
// for the rare cases of those loops, and for a loop that is to be one piece with all that it calls.
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define KITH_DETAIL_INLINE inline __attribute__((always_inline))
#define KITH_DETAIL_OUT_OF_LINE __attribute__((noinline))
#define KITH_DETAIL_KERNEL __attribute__((flatten, noinline))
#else
#define KITH_DETAIL_INLINE inline
#define KITH_DETAIL_OUT_OF_LINE
#define KITH_DETAIL_KERNEL
#endif

namespace kith::detail {

inline constexpr std::size_t huge_page = std::size_t{2} << 20U;

// On Linux a large array gets a mapping of its own. Huge pages spare most TLB misses and page
// faults, and the memory returns to the system at once, which keeps the peak low.
inline void* allocate_large(std::size_t bytes) {
#ifdef KITH_DETAIL_HUGE_PAGES
    // Only aligned stretches can be huge pages, and Linux before 6.7 does not align a mapping.
    std::size_t mapped = bytes + huge_page;
    void* const start =
        mmap(nullptr, mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) {
        throw std::bad_alloc();
    }
    void* memory = start;
    std::align(huge_page, bytes, memory, mapped);
    if (memory != start) {
        munmap(start, bytes + huge_page - mapped);
    }
    munmap(static_cast<std::byte*>(memory) + bytes, mapped - bytes);
    madvise(memory, bytes, MADV_HUGEPAGE); // only advice: a refusal costs speed and no more
    return memory;
#else
    return ::operator new(bytes);
#endif
}

inline void free_large(void* memory, [[maybe_unused]] std::size_t bytes) noexcept {
#ifdef KITH_DETAIL_HUGE_PAGES
    munmap(memory, bytes);
#else
    ::operator delete(memory);
#endif
}

template <class T>
struct buffer_allocator {
    using value_type = T;

    buffer_allocator() = default;
    template <class U>
    explicit buffer_allocator(const buffer_allocator<U>& /*other*/) noexcept {}

    T* allocate(std::size_t count) {
        return is_large(count) ? static_cast<T*>(allocate_large(whole_pages(count)))
                               : std::allocator<T>().allocate(count);
    }

    void deallocate(T* memory, std::size_t count) noexcept {
        if (is_large(count)) {
            free_large(memory, whole_pages(count));
        } else {
            std::allocator<T>().deallocate(memory, count);
        }
    }

    template <class U>
    void construct(U* place) noexcept(std::is_nothrow_default_constructible_v<U>) {
        ::new (static_cast<void*>(place)) U;
    }

    friend bool operator==(const buffer_allocator&, const buffer_allocator&) = default;

private:
    static bool is_large(std::size_t count) { return count * sizeof(T) >= huge_page / 2; }
    static std::size_t whole_pages(std::size_t count) {
        return ((count * sizeof(T)) + huge_page - 1) / huge_page * huge_page;
    }
};

/// A vector whose new elements are left uninitialised unless a value is given.
template <class T>
using buffer = std::vector<T, buffer_allocator<T>>;

/// 0, 1, ... count - 1.
inline buffer<std::uint32_t> identity(std::size_t count) {
    buffer<std::uint32_t> values(count);
    std::iota(values.begin(), values.end(), 0U);
    return values;
}

template <class Container>
void release(Container& container) {
    Container().swap(container);
}

KITH_DETAIL_INLINE void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
    __builtin_prefetch(address);
    __asm__ __volatile__(""); // or gcc takes the caller for a function without effect, and drops it
#endif
}

} // namespace kith::detail
