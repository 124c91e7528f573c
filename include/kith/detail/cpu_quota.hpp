// The CPU quota of a Linux control group. A container shows all of its host's cores, and stalls a
// process that keeps more of them busy than its quota allows.
#pragma once

#include <kith/detail/control_groups.hpp>

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <string>

namespace kith::detail {

inline constexpr unsigned no_quota = std::numeric_limits<unsigned>::max();

/// This process's quota, in cores, rounded up. `root` is for tests.
KITH_DETAIL_COLD inline unsigned cpu_quota(const std::string& root = {}) {
    unsigned least = no_quota;
    for_each_control_group("cpu", root, [&](const std::string& folder) {
        const std::string limit = start_of_file(folder + "/cpu.max") +
                                  start_of_file(folder + "/cpu.cfs_quota_us") +
                                  start_of_file(folder + "/cpu.cfs_period_us");
        char* rest = nullptr;
        const long long time = std::strtoll(limit.c_str(), &rest, 10); // "max" or -1 if unlimited
        if (const long long period = std::strtoll(rest, nullptr, 10); time > 0 && period > 0) {
            least = static_cast<unsigned>(std::min<long long>(least, ((time - 1) / period) + 1));
        }
    });
    return least;
}

} // namespace kith::detail
