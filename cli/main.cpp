// The kith command: turns every way of ending into a message and an exit status.
#include "console.hpp"
#include "output.hpp"
#include "requests.hpp"

#include <cstdio>
#include <exception>
#include <new>

int main(int argc, char** argv) {
    using namespace kith::cli;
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
