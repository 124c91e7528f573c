// The kith-mpi command. Rank 0 speaks for all, and all end with its exit status.
#include "../console.hpp"
#include "../output.hpp"
#include "detect.hpp"

#include <csignal>
#include <cstdio>
#include <exception>
#include <iostream>
#include <new>
#include <thread>

namespace kith::cli {

namespace {

/// The cores that this rank may run on, but no more than its share of its host's.
unsigned default_threads() {
    MPI_Comm host = MPI_COMM_NULL;
    int neighbours = 1;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host);
    MPI_Comm_size(host, &neighbours);
    MPI_Comm_free(&host);
    return std::clamp(std::thread::hardware_concurrency() / static_cast<unsigned>(neighbours), 1U,
                      detail::usual_threads());
}

/// For a failure that the other ranks cannot know of.
int end_job(const detail::rank_team& ranks, const char* cause) {
    static_cast<void>(std::fprintf(stderr, "kith: rank %u: %s\n", ranks.rank(), cause));
    return MPI_Abort(MPI_COMM_WORLD, 1);
}

int run_job(int argc, char** argv) {
    detail::rank_team ranks(MPI_COMM_WORLD);
    const auto fail = [&](const std::exception& cause, int status) {
        if (ranks.rank() == 0) {
            complain(cause);
        }
        return status;
    };
    if (ranks.rank() == 0) {
        guard_outputs();
    } else if (std::freopen("/dev/null", "w", stdout) != nullptr) {
        std::cerr.setstate(std::ios::failbit);
    }
    int status = 0;
    try {
        const unsigned threads = default_threads();
        status = run_mpi_command_line({argv, argv + argc}, [&](detect_request request) {
            request.graph.threads = request.graph.threads != 0 ? request.graph.threads : threads;
            run_distributed_detect(ranks, request);
        });
    } catch (const usage_error& wrong) {
        status = fail(wrong, 2);
    } catch (const error& failure) {
        status = fail(failure, 1);
    } catch (const std::bad_alloc&) {
        return end_job(ranks, "out of memory. More hosts help, unless the nodes alone or one huge "
                              "community fill a rank: see docs/mpi.md");
    } catch (const std::exception& failure) {
        return end_job(ranks, failure.what());
    }
    return ranks.each(status)[0];
}

} // namespace

} // namespace kith::cli

int main(int argc, char** argv) { // NOLINT(bugprone-exception-escape): that ends the job too
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    const int status = kith::cli::run_job(argc, argv);
    static_cast<void>(std::signal(SIGTERM, SIG_IGN)); // mpirun sends it once any rank exits with 1
    MPI_Finalize();
    return status;
}
