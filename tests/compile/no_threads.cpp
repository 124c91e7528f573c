// Is built with KITH_NO_THREADS, and fails if a team then has more than the caller's thread.
#include <kith/detail/team.hpp>

int main() { // NOLINT(bugprone-exception-escape)
    const auto size = [](const kith::detail::thread_team& team) { return team.size(); };
    return kith::detail::with_team(4, 1'000'000'000, size) == 1 ? 0 : 1;
}
