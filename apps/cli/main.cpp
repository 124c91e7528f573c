// The kith command.
#include "entry.hpp"

int main(int argc, char** argv) {
    return kith::cli::run_kith(argc, argv);
}
