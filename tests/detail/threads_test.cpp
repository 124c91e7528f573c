#include "support/catch.hpp"

#include <kith/detail/cpu_quota.hpp>
#include <kith/detail/parallel.hpp>

#include <filesystem>
#include <fstream>
#include <map>

#ifdef __linux__
#include <sys/wait.h>
#include <unistd.h>

namespace kith::test {

TEST_CASE("the CPU quota is the least of a control group and those above it") {
    const auto quota_with = [](const std::map<std::string, std::string>& files) {
        const auto root =
            std::filesystem::temp_directory_path() / ("kith-" + std::to_string(getpid()));
        for (const auto& [name, text] : files) {
            std::filesystem::create_directories((root / name).parent_path());
            std::ofstream(root / name) << text << '\n';
        }
        const unsigned quota = detail::cpu_quota(root.string());
        std::filesystem::remove_all(root);
        return quota;
    };
    CHECK(quota_with({}) == detail::no_quota);
    CHECK(quota_with({{"proc/self/cgroup", "0::/"}, {"sys/fs/cgroup/cpu.max", "max 100000"}}) ==
          detail::no_quota);
    CHECK(quota_with({{"proc/self/cgroup", "0::/"}, {"sys/fs/cgroup/cpu.max", "200000 100000"}}) ==
          2);
    CHECK(quota_with({{"proc/self/cgroup", "0::/pod/job"},
                      {"sys/fs/cgroup/pod/cpu.max", "250000 100000"},
                      {"sys/fs/cgroup/pod/job/cpu.max", "800000 100000"}}) == 3);
    CHECK(quota_with({{"proc/self/cgroup", "3:cpuset:/other\n2:cpu,cpuacct:/docker/1f\n0::/"},
                      {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000"},
                      {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000"}}) == 1);
    CHECK(quota_with({{"proc/self/cgroup", "1:cpu:/"},
                      {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1"},
                      {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000"}}) == detail::no_quota);
}

TEST_CASE("a forked child has a team too") {
    const auto sum = [] {
        return detail::with_team(2, 1'000'000, [](detail::thread_team& team) {
            return team.size() * detail::parallel_sum(team, 10'000U, [](unsigned i) { return i; });
        });
    };
    const unsigned expected = sum();
    const pid_t child = fork();
    if (child == 0) {
        alarm(30); // turns a hang into a failure
        _exit(sum() == expected ? 0 : 1);
    }
    int status = -1;
    waitpid(child, &status, 0);
    CHECK(status == 0);
}

} // namespace kith::test
#endif
