// The kith command. It turns every way of ending into a message and an exit status.
#include "console.hpp"
#include "output.hpp"
#include "requests.hpp"
#include "system.hpp"

#include <exception>

int main(int argc, char** argv) {
    using namespace kith::cli;
    guard_outputs();
    try {
        return run_command_line(os::arguments(argc, argv));
    } catch (const usage_error& wrong) {
        complain(wrong);
        return 2;
    } catch (const std::exception& failure) {
        complain(failure);
    }
    return 1;
}
