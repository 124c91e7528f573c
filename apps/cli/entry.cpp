#include "entry.hpp"

#include "console.hpp"
#include "output.hpp"
#include "requests.hpp"
#include "system.hpp"

#include <algorithm>
#include <exception>
#include <new>

int kith::cli::run_kith(int argc, const char* const* argv) {
    guard_outputs();
    try {
        const std::vector<std::string> words = os::arguments(argc, argv);
        std::vector<const char*> pointers(words.size());
        std::ranges::transform(words, pointers.begin(), [](const auto& w) { return w.c_str(); });
        return run_command_line(static_cast<int>(words.size()), pointers.data());
    } catch (const usage_error& wrong) {
        complain(wrong.what());
        return 2;
    } catch (const std::bad_alloc&) {
        complain("out of memory: the input is too large for this machine or its limits");
    } catch (const std::exception& failure) {
        complain(failure.what());
    }
    return 1;
}
