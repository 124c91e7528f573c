// Storage for arrays with an entry a node or an arc, which the kernels read at random.
#pragma once

#include <kith/detail/compiler.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>
#include <type_traits>
#include <utility>

#if defined(__linux__) && !defined(KITH_NO_HUGE_PAGES)
#include <sys/mman.h>
#define KITH_DETAIL_HUGE_PAGES
#endif

namespace kith::detail {

inline constexpr std::size_t cache_line = 64;
inline constexpr std::size_t huge_page = std::size_t{2} << 20U;

constexpr std::size_t divide_up(std::size_t count, std::size_t size) {
    return (count + size - 1) / size;
}

#ifdef KITH_DETAIL_HUGE_PAGES
constexpr std::size_t in_huge_pages(std::size_t bytes) {
    return divide_up(bytes, huge_page) * huge_page;
}

/// Only aligned stretches can be huge pages, and Linux before 6.7 does not align a mapping.
inline void* map_huge_pages(std::size_t bytes) {
    void* const start = mmap(nullptr, bytes + huge_page, PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) {
        throw std::bad_alloc();
    }
    const std::size_t skipped = (0 - reinterpret_cast<std::uintptr_t>(start)) % huge_page;
    std::byte* const memory = static_cast<std::byte*>(start) + skipped;
    if (skipped != 0) {
        munmap(start, skipped);
    }
    munmap(memory + bytes, huge_page - skipped);
    madvise(memory, bytes, MADV_HUGEPAGE); // only advice: a refusal costs speed and no more
    return memory;
}
#endif

/// The part of a buffer that does not depend on its type, and so is compiled once.
///
/// On Linux a large array gets a mapping of its own. Huge pages spare most TLB misses and page
/// faults, and the memory returns to the system at once, which keeps the peak low.
template <bool OnCacheLines>
class raw_memory {
public:
    raw_memory() = default;
    /// Another's memory. It has no room, so whatever grows it makes a copy first.
    explicit raw_memory(const void* borrowed)
        : start_(const_cast<void*>(borrowed)) {} // NOLINT(*-const-cast): it is only read
    raw_memory(raw_memory&& other) noexcept
        : start_(std::exchange(other.start_, nullptr)), bytes_(std::exchange(other.bytes_, 0)) {}
    raw_memory& operator=(raw_memory&& other) noexcept {
        std::swap(start_, other.start_);
        std::swap(bytes_, other.bytes_);
        return *this;
    }
    ~raw_memory() { give_back(start_, bytes_); }

    [[nodiscard]] void* start() const { return start_; }
    [[nodiscard]] std::size_t bytes() const { return bytes_; }

    /// Makes room for `count` items, and keeps the first `kept`.
    KITH_DETAIL_OUT_OF_LINE void grow(std::size_t count, std::size_t kept, std::size_t item_bytes) {
        if (count > PTRDIFF_MAX / item_bytes) {
            throw std::bad_alloc();
        }
        void* const larger = take(count * item_bytes);
        if (kept != 0) {
            std::memcpy(larger, start_, kept * item_bytes);
        }
        give_back(std::exchange(start_, larger), std::exchange(bytes_, count * item_bytes));
    }

private:
    static void* take(std::size_t bytes) {
#ifdef KITH_DETAIL_HUGE_PAGES
        if (bytes >= huge_page / 2) {
            return map_huge_pages(in_huge_pages(bytes));
        }
#endif
        return OnCacheLines ? ::operator new(bytes, std::align_val_t{cache_line})
                            : ::operator new(bytes);
    }

    KITH_DETAIL_OUT_OF_LINE static void give_back(void* start, std::size_t bytes) noexcept {
        if (bytes == 0) {
            return;
        }
#ifdef KITH_DETAIL_HUGE_PAGES
        if (bytes >= huge_page / 2) {
            munmap(start, in_huge_pages(bytes));
            return;
        }
#endif
        OnCacheLines ? ::operator delete(start, std::align_val_t{cache_line})
                     : ::operator delete(start);
    }

    void* start_ = nullptr;
    std::size_t bytes_ = 0;
};

/// Owns arrays that buffers have borrowed, such as those of a mapped file.
class lender {
public:
    virtual ~lender() = default;
    /// Lets the system take back the pages that it can read again.
    virtual void release_pages() const = 0;
};

/// A vector of plain values, whose new elements are left uninitialised unless a value is given. It
/// takes a fraction of std::vector's time to compile.
template <class T>
class buffer {
public:
    using value_type = T;

    buffer() = default;
    explicit buffer(std::size_t count) { resize(count); }
    buffer(std::size_t count, T value) { resize(count, value); }

    template <class Iterator>
        requires(!std::is_integral_v<Iterator>)
    buffer(Iterator first, Iterator last) {
        assign(first, last);
    }

    /// Values that lie elsewhere. They must outlive it, and cannot be written through it.
    static buffer borrowing(const T* values, std::size_t count) {
        buffer view;
        view.memory_ = decltype(memory_)(values);
        view.size_ = count;
        return view;
    }

    buffer(const buffer& other) { assign(other.begin(), other.end()); }
    buffer(buffer&& other) noexcept
        : memory_(std::move(other.memory_)), size_(std::exchange(other.size_, 0)) {}
    buffer& operator=(const buffer& other) {
        buffer(other).swap(*this);
        return *this;
    }
    buffer& operator=(buffer&& other) noexcept {
        buffer(std::move(other)).swap(*this);
        return *this;
    }
    ~buffer() = default;

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] bool empty() const { return size_ == 0; }
    [[nodiscard]] std::size_t capacity() const { return memory_.bytes() / sizeof(T); }

    T* data() { return static_cast<T*>(memory_.start()); }
    [[nodiscard]] const T* data() const { return static_cast<const T*>(memory_.start()); }
    T* begin() { return data(); }
    [[nodiscard]] const T* begin() const { return data(); }
    T* end() { return data() + size_; }
    [[nodiscard]] const T* end() const { return data() + size_; }

    T& operator[](std::size_t i) { return data()[checked(i)]; }
    const T& operator[](std::size_t i) const { return data()[checked(i)]; }
    T& back() { return (*this)[size_ - 1]; }
    [[nodiscard]] const T& back() const { return (*this)[size_ - 1]; }

    void reserve(std::size_t count) {
        static_assert(std::is_trivially_copyable_v<T> && alignof(T) <= cache_line);
        if (count > capacity()) {
            memory_.grow(count, size_, sizeof(T));
        }
    }

    void resize(std::size_t count) {
        if constexpr (std::is_trivially_default_constructible_v<T>) {
            make_room(count);
            size_ = count;
        } else {
            resize(count, T());
        }
    }

    KITH_DETAIL_OUT_OF_LINE void resize(std::size_t count, const T& fill) {
        const T value = fill; // which may lie in the buffer
        make_room(count);
        for (T *item = end(), *last = data() + count; item < last; ++item) {
            *item = value;
        }
        size_ = count;
    }

    /// As resize, but never to fewer.
    void grow_to(std::size_t count) {
        if (count > size_) {
            resize(count);
        }
    }

    void assign(std::size_t count, T value) {
        clear();
        resize(count, value);
    }

    /// From a range that is not part of this buffer.
    template <class Iterator>
        requires(!std::is_integral_v<Iterator>)
    KITH_DETAIL_OUT_OF_LINE void assign(Iterator first, Iterator last) {
        clear();
        reserve(static_cast<std::size_t>(last - first));
        size_ = static_cast<std::size_t>(last - first);
        for (T* __restrict item = data(); first != last; ++first) {
            *item++ = static_cast<T>(*first);
        }
    }

    void push_back(const T& item) {
        const T value = item; // which may lie in the buffer
        make_room(size_ + 1);
        data()[size_++] = value;
    }

    void pop_back() { --size_; }
    void clear() { size_ = 0; }

    /// Keeps, in their order, the items for which wanted(item) holds.
    template <class Wanted>
    void keep_if(const Wanted& wanted) {
        T* kept = data();
        for (const T item : *this) {
            *kept = item;
            kept += static_cast<int>(wanted(item));
        }
        size_ = static_cast<std::size_t>(kept - data());
    }

    void swap(buffer& other) noexcept {
        memory_ = std::move(other.memory_); // which swaps them
        std::swap(size_, other.size_);
    }

    friend bool operator==(const buffer& a, const buffer& b) {
        bool same = a.size_ == b.size_;
        for (std::size_t i = 0; same && i < a.size_; ++i) {
            same = a[i] == b[i];
        }
        return same;
    }

private:
    void make_room(std::size_t count) {
        if (count > capacity()) {
            reserve(count > 2 * size_ ? count : 2 * size_);
        }
    }

    /// The builds that check the standard containers' indices check these too.
    [[nodiscard]] std::size_t checked(std::size_t i) const {
#ifdef _GLIBCXX_ASSERTIONS
        if (i >= size_) {
            std::abort();
        }
#endif
        return i;
    }

    raw_memory<(alignof(T) > alignof(std::max_align_t))> memory_;
    std::size_t size_ = 0;
};

/// A fixed number of default objects of any type.
template <class T>
class fixed_array {
public:
    KITH_DETAIL_OUT_OF_LINE explicit fixed_array(std::size_t count)
        : items_(new T[count]), size_(count) {}
    fixed_array(fixed_array&& other) noexcept
        : items_(std::exchange(other.items_, nullptr)), size_(other.size_) {}
    fixed_array& operator=(fixed_array&&) = delete;
    KITH_DETAIL_OUT_OF_LINE ~fixed_array() { delete[] items_; }

    [[nodiscard]] std::size_t size() const { return size_; }
    T& operator[](std::size_t i) const { return items_[i]; }
    [[nodiscard]] T* begin() const { return items_; }
    [[nodiscard]] T* end() const { return items_ + size_; }

private:
    T* items_;
    std::size_t size_;
};

/// 0, 1, ... count - 1.
KITH_DETAIL_OUT_OF_LINE inline buffer<std::uint32_t> identity(std::size_t count) {
    buffer<std::uint32_t> values(count);
    std::uint32_t next = 0;
    for (std::uint32_t& value : values) {
        value = next++;
    }
    return values;
}

KITH_DETAIL_INLINE void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
    __builtin_prefetch(address);
    __asm__ __volatile__(""); // or gcc takes the caller for a function without effect, and drops it
#endif
}

} // namespace kith::detail
