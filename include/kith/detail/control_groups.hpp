// Finds the Linux control groups whose limits bind this process, as in a container.
#pragma once

#include <kith/detail/callback.hpp>
#include <kith/detail/compiler.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdio>
#include <string>

namespace kith::detail {

/// Empty if the file cannot be read.
KITH_DETAIL_COLD inline std::string start_of_file(const std::string& path) {
    std::array<char, 8192> text{};
    if (std::FILE* file = std::fopen(path.c_str(), "r")) {
        text.at(std::fread(text.data(), 1, text.size() - 1, file)) = 0;
        static_cast<void>(std::fclose(file)); // nothing was written, so nothing can be lost
    }
    return text.data();
}

/// Calls visit(folder) for the process's group and those above it, under version 1 or 2. Some may
/// be missing, since a container may see its own group at the top, under its host's name for it.
KITH_DETAIL_COLD inline void for_each_control_group(const std::string& controller,
                                                    const std::string& root,
                                                    callback<const std::string&> visit) {
    const std::string lines = start_of_file(root + "/proc/self/cgroup");
    const std::size_t version_1 =
        std::min({lines.find(':' + controller + ':'), lines.find(':' + controller + ','),
                  lines.find(',' + controller + ':')});
    const bool old = version_1 != std::string::npos;
    const std::size_t start = lines.find('/', old ? version_1 : lines.find("0::"));
    const std::string mount = root + "/sys/fs/cgroup" + (old ? '/' + controller : "");
    std::string group =
        start == std::string::npos ? "" : lines.substr(start, lines.find('\n', start) - start);
    for (visit(mount + group); group.starts_with('/'); visit(mount + group)) {
        group.erase(group.rfind('/'));
    }
}

} // namespace kith::detail
