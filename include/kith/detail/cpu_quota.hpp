// The CPU quota of a Linux control group. A container shows all of its host's cores, and stalls a
// process that keeps more of them busy than its quota allows.
#pragma once

#include <kith/detail/compiler.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <string>

namespace kith::detail {

inline constexpr unsigned no_quota = std::numeric_limits<unsigned>::max();

/// Empty if the file cannot be read.
KITH_DETAIL_COLD inline std::string start_of_file(const std::string& path) {
    std::array<char, 8192> text{};
    if (std::FILE* file = std::fopen(path.c_str(), "r")) {
        text.at(std::fread(text.data(), 1, text.size() - 1, file)) = 0;
        static_cast<void>(std::fclose(file)); // nothing was written, so nothing can be lost
    }
    return text.data();
}

/// The least quota of a group and of those above it, in cores, rounded up. A container may see its
/// own group at `mount`, under its host's name for it, so folders that are missing are passed over.
KITH_DETAIL_COLD inline unsigned quota_of_group(const std::string& mount, std::string group) {
    unsigned least = no_quota;
    for (;; group.erase(group.rfind('/'))) {
        const std::string folder = mount + group;
        const std::string limit = start_of_file(folder + "/cpu.max") +
                                  start_of_file(folder + "/cpu.cfs_quota_us") +
                                  start_of_file(folder + "/cpu.cfs_period_us");
        char* rest = nullptr;
        const long long time = std::strtoll(limit.c_str(), &rest, 10); // "max" or -1 if unlimited
        if (const long long period = std::strtoll(rest, nullptr, 10); time > 0 && period > 0) {
            least = static_cast<unsigned>(std::min<long long>(least, ((time - 1) / period) + 1));
        }
        if (!group.starts_with('/')) {
            return least;
        }
    }
}

/// This process's quota, under version 1 or 2 of control groups. `root` is for tests.
KITH_DETAIL_COLD inline unsigned cpu_quota(const std::string& root = {}) {
    const std::string lines = start_of_file(root + "/proc/self/cgroup");
    const auto group_after = [&](std::size_t at) {
        const std::size_t start = lines.find('/', at);
        return start == std::string::npos ? std::string()
                                          : lines.substr(start, lines.find('\n', start) - start);
    };
    const std::size_t version_1 =
        std::min({lines.find(":cpu:"), lines.find(":cpu,"), lines.find(",cpu:")});
    return version_1 != std::string::npos
               ? quota_of_group(root + "/sys/fs/cgroup/cpu", group_after(version_1))
               : quota_of_group(root + "/sys/fs/cgroup", group_after(lines.find("0::")));
}

} // namespace kith::detail
