// libFuzzer's entry to the methods. The first byte picks a row of the table, and the rest make a
// graph and options.
#include "stress/any_input.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (size != 0) {
        const auto all = kith::methods();
        kith::test::any_input({data + 1, size - 1}).check(all[data[0] % all.size()]);
    }
    return 0;
}
