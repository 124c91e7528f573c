// kith-mpi detect
#pragma once

#include "../requests.hpp"

#include <kith/distributed/ranks/rank_team.hpp>

namespace kith::cli {

/// Throws kith::error or usage_error on all ranks together, with the cause on rank 0.
void run_distributed_detect(detail::rank_team& ranks, const detect_request& request);

} // namespace kith::cli
