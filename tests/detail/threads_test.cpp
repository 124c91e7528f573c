#include "support/catch.hpp"
#include "support/scratch_folder.hpp"

#include <kith/detail/cpu_quota.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/detail/usable_memory.hpp>

#include <filesystem>
#include <fstream>
#include <map>

#ifdef __linux__
#include <sys/wait.h>
#include <unistd.h>

namespace kith::test {

namespace {

/// What ask(root) says of a system that has these files.
template <class Ask>
auto asked_with(const std::map<std::string, std::string>& files, const Ask& ask) {
    const scratch_folder root;
    for (const auto& [name, text] : files) {
        std::filesystem::create_directories((root / name).parent_path());
        std::ofstream(root / name) << text << '\n';
    }
    return ask((root / "").string());
}

} // namespace

TEST_CASE("the usable memory is the least of what is free, and of the control groups' limits") {
    const auto memory_with = [](const std::map<std::string, std::string>& files) {
        return asked_with(files, detail::usable_memory);
    };
    CHECK(memory_with({{"proc/meminfo", "MemFree: 1 kB\nMemAvailable:   900 kB"},
                       {"proc/self/status", "RssAnon:\t100 kB"},
                       {"sys/fs/cgroup/memory.max", "max"}}) == 1'024'000);
    CHECK(memory_with({{"proc/self/cgroup", "0::/pod/job"},
                       {"sys/fs/cgroup/pod/memory.max", "5000"},
                       {"sys/fs/cgroup/pod/job/memory.max", "8000"}}) == 5000);
    CHECK(memory_with({{"proc/self/cgroup", "4:memory:/docker/1f\n0::/"},
                       {"sys/fs/cgroup/memory/memory.limit_in_bytes", "7000"}}) == 7000);
}

TEST_CASE("the CPU quota is the least of a control group and those above it") {
    const auto quota_with = [](const std::map<std::string, std::string>& files) {
        return asked_with(files, detail::cpu_quota);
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
