// Makes sure that a name means one file on all ranks. Each reads only a part of it, so copies that
// differ would be mixed without a sign.
#pragma once

#include <kith/detail/message.hpp>
#include <kith/distributed/ranks/rank_team.hpp>
#include <kith/io/input.hpp>
#include <kith/io/stored/sections.hpp>

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#ifdef __linux__
#include <sys/stat.h>
#include <sys/statvfs.h>
#endif

namespace kith::detail {

inline bool is_stream(const std::string& path) {
    std::error_code unknown;
    return path == "-" || std::filesystem::is_other(path, unknown);
}

/// Equal on two ranks only if they share the very file, which then need not be read to compare.
inline std::string file_identity([[maybe_unused]] const std::string& path, unsigned rank) {
#ifdef __linux__
    struct stat file{};
    struct statvfs disk{};
    if (stat(path.c_str(), &file) == 0 && statvfs(path.c_str(), &disk) == 0) {
        return message(disk.f_fsid, ' ', file.st_ino, ' ', file.st_size, ' ', file.st_ctim.tv_sec,
                       ' ', file.st_ctim.tv_nsec);
    }
#endif
    return message("unknown on ", rank);
}

inline std::string size_and_checksum(input in) {
    buffer<char> piece(std::size_t{1} << 17U);
    std::uint64_t size = 0;
    std::uint64_t sum = 0;
    for (std::size_t got = 1; got != 0; size += got) {
        got = in.read(piece.data(), piece.size());
        sum += checksum_of({piece.data(), got}, size / word_bytes);
    }
    return message(size, " bytes with checksum ", sum);
}

/// Each different text, and the ranks that have it.
using rank_groups = std::vector<std::pair<std::string, std::vector<unsigned>>>;

inline rank_groups group_ranks(rank_team& ranks, const std::string& own) {
    const received<char> all = ranks.gather(own);
    rank_groups groups;
    for (unsigned r = 0; r < ranks.size(); ++r) {
        const std::string text(all.items.data() + all.starts[r], all.starts[r + 1] - all.starts[r]);
        const auto same = std::ranges::find(groups, text, &rank_groups::value_type::first);
        (same != groups.end() ? *same : groups.emplace_back(text, 0)).second.push_back(r);
    }
    return groups;
}

/// Throws io_error on all ranks together. What is wrong on all alike is left to the reader.
inline void check_same_file(rank_team& ranks, const std::string& path) {
    const auto look = [&](const auto& describe) {
        try {
            return is_stream(path) ? "a stream" : describe(input(path));
        } catch (const io_error& failure) {
            return std::string(failure.what()).substr(path.size() + 2);
        }
    };
    const auto identity = [&](const input&) { return file_identity(path, ranks.rank()); };
    if (group_ranks(ranks, look(identity)).size() == 1) {
        return;
    }
    const rank_groups seen = group_ranks(ranks, look(size_and_checksum));
    const auto told = [](const rank_groups::value_type& group) {
        return message(group.second.size() == 1 ? "rank " : "ranks ",
                       joined(group.second, [](unsigned r) { return message(r); }), ": ",
                       group.first);
    };
    if (seen.size() > 1) {
        throw io_error(message(path, ": the ranks do not all see the same file (",
                               joined(seen, told, "; "), "); copy it to every host"));
    }
}

} // namespace kith::detail
