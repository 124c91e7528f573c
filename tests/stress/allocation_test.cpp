// Fails the first allocation of a call, then the second, and so on until the call succeeds. The
// steps grow after the first 400, since later allocations mostly repeat those.
#include "stress/any_input.hpp"
#include "support/catch.hpp"

#include <kith/io/all_formats.hpp>
#include <kith/io/features.hpp>
#include <kith/io/read_communities.hpp>
#include <kith/io/tags.hpp>

#include <atomic>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <new>

namespace kith::test {

namespace {

std::atomic<std::int64_t> allocations_left = -1; // below 0, none fails
std::atomic<std::int64_t> blocks_held = 0;

void* allocate(std::size_t bytes, std::size_t alignment) {
    void* block = nullptr;
    if (allocations_left-- == 0 ||
        posix_memalign(&block, alignment, std::max<std::size_t>(bytes, 1)) != 0) {
        return nullptr;
    }
    ++blocks_held;
    return block;
}

void* allocate_or_throw(std::size_t bytes, std::size_t alignment = alignof(std::max_align_t)) {
    void* block = allocate(bytes, alignment);
    return block != nullptr ? block : throw std::bad_alloc();
}

[[gnu::noinline]] void deallocate(void* block) {
    blocks_held -= block != nullptr ? 1 : 0;
    std::free(block);
}

/// Each failure must reach the caller as std::bad_alloc, or be overcome with the right result.
template <class Call>
void fail_each_allocation(const Call& call) {
    const auto expected = call();
    std::int64_t failures = 0;
    for (bool failed = true; failed; failures += 1 + (failures / 400)) {
        const std::int64_t held = blocks_held;
        bool right = true;
        allocations_left = failures;
        try {
            right = call() == expected;
        } catch (const std::bad_alloc&) {
            right = allocations_left < 0;
        }
        failed = allocations_left.exchange(-1) < 0;
        if (const std::int64_t leaked = blocks_held - held; !right || leaked != 0) {
            FAIL("allocation " << failures << (right ? " leaks" : " changes the result"));
        }
    }
    CHECK(failures > 1);
}

} // namespace

TEST_CASE("every method: a failed allocation reaches the caller, and leaks nothing") {
    const own_arrays arrays(lists_of(ring_of_cliques(3, 3)), true);
    const tag_sets tags = tags_by_neighbours(arrays.view());
    for (const method_info& m : methods()) {
        for (const unsigned threads : {1U, 2U}) {
            INFO(m.name << " on " << threads << " threads");
            const method_settings settings = settings_for(
                m, tags, {.k = 2, .search = false, .max_iterations = 3, .threads = threads});
            fail_each_allocation([&] { return detect(arrays.view(), m.name, settings).cover; });
        }
    }
}

TEST_CASE("every reader: a failed allocation reaches the caller, and leaks nothing") {
    pugi::set_memory_management_functions([](std::size_t bytes) { return allocate(bytes, 16); },
                                          deallocate);
    for (const auto& sample : std::filesystem::directory_iterator(KITH_TESTS_DIR "/fuzz/samples")) {
        const std::string name = sample.path().filename().string();
        std::ifstream file(sample.path(), std::ios::binary);
        const std::string text(std::istreambuf_iterator<char>(file), {});
        if (name.starts_with("json")) {
            continue; // nlohmann-json allocates in a destructor, where a failure ends the program
        }
        INFO(name);
        for (const unsigned threads : {1U, 2U}) {
            fail_each_allocation([&] {
                network net;
                input in = input::from_text(text, name);
                if (name.starts_with("communities")) {
                    return read_communities(std::move(in)).nodes;
                }
                if (name.starts_with("slices")) {
                    return read_graph(std::move(in), {.slices = "3", .slice_width = "1d"})
                        .layer_names;
                }
                if (name.starts_with("features")) {
                    return read_features(std::move(in), net).features.column_names();
                }
                return name.starts_with("tags")
                           ? read_tags(std::move(in), net).tags.names()
                           : read_any_graph(std::move(in), {.threads = threads}).names;
            });
        }
    }
}

} // namespace kith::test

// The array and nothrow forms call these.
void* operator new(std::size_t bytes) {
    return kith::test::allocate_or_throw(bytes);
}
void* operator new(std::size_t bytes, std::align_val_t alignment) {
    return kith::test::allocate_or_throw(bytes, static_cast<std::size_t>(alignment));
}
void operator delete(void* block) noexcept {
    kith::test::deallocate(block);
}
void operator delete(void* block, std::size_t /*bytes*/) noexcept {
    kith::test::deallocate(block);
}
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept {
    kith::test::deallocate(block);
}
void operator delete(void* block, std::size_t /*bytes*/, std::align_val_t /*alignment*/) noexcept {
    kith::test::deallocate(block);
}
