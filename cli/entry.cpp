#include "entry.hpp"

#include "console.hpp"
#include "output.hpp"
#include "requests.hpp"

#include <exception>
#include <new>

int kith::cli::run_kith(int argc, const char* const* argv) {
    guard_outputs();
    try {
        return run_command_line(argc, argv);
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
