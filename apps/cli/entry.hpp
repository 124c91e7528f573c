// The whole of the kith command, which kith-mpi links without its main.
#pragma once

namespace kith::cli {

/// Turns every way of ending into a message and an exit status.
int run_kith(int argc, const char* const* argv);

} // namespace kith::cli
