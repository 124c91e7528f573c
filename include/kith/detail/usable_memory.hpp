// How much memory this process can have before it is killed, or the machine starts to swap.
#pragma once

#include <kith/detail/control_groups.hpp>

#include <algorithm>
#include <cstdlib>
#include <string>

#ifdef _WIN32
extern "C"
    __declspec(dllimport) int __stdcall GetPhysicallyInstalledSystemMemory(unsigned long long*);
#else
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace kith::detail {

/// In bytes, with those that it has already. `root` is for tests.
KITH_DETAIL_COLD inline double usable_memory([[maybe_unused]] const std::string& root = {}) {
    double least = 0x1p50;
    const auto bound = [&](double bytes) { least = bytes > 0 ? std::min(least, bytes) : least; };
#ifdef _WIN32
    unsigned long long kilobytes = 0;
    GetPhysicallyInstalledSystemMemory(&kilobytes);
    bound(1024 * static_cast<double>(kilobytes));
#else
    const auto number_in = [](const std::string& path, const std::string& key) {
        const std::string text = start_of_file(path);
        const std::size_t at = text.find(key);
        return at == std::string::npos
                   ? 0
                   : static_cast<double>(std::strtoll(&text[at + key.size()], nullptr, 10));
    };
    bound(static_cast<double>(sysconf(_SC_PHYS_PAGES)) *
          static_cast<double>(sysconf(_SC_PAGESIZE)));
    if (const double unused = number_in(root + "/proc/meminfo", "MemAvailable:"); unused > 0) {
        bound(1024 * (unused + number_in(root + "/proc/self/status", "RssAnon:")));
    }
    for_each_control_group("memory", root, [&](const std::string& folder) {
        bound(number_in(folder + "/memory.max", ""));
        bound(number_in(folder + "/memory.limit_in_bytes", ""));
    });
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
            bound(static_cast<double>(limit.rlim_cur));
        }
    }
#endif
    return least;
}

} // namespace kith::detail
