// Takes one of kith's own files apart and puts it together, as a hostile writer could. It follows
// docs/formats.md, and shares no code with the library.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace kith::test {

inline std::uint64_t word_at(const std::string& bytes, std::size_t place) {
    std::uint64_t word = 0;
    for (std::size_t i = 0; i < 8 && place + i < bytes.size(); ++i) {
        word |= std::uint64_t{static_cast<unsigned char>(bytes[place + i])} << (8 * i);
    }
    return word;
}

inline std::string as_word(std::uint64_t value) {
    std::string bytes;
    for (; bytes.size() < 8; value >>= 8U) {
        bytes += static_cast<char>(value & 0xffU);
    }
    return bytes;
}

inline std::uint64_t stored_checksum(const std::string& bytes) {
    std::uint64_t sum = 0;
    for (std::size_t i = 0; 8 * i < bytes.size(); ++i) {
        std::uint64_t x = word_at(bytes, 8 * i) + (0x9e3779b97f4a7c15 * (i + 1));
        x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9;
        x = (x ^ (x >> 27U)) * 0x94d049bb133111eb;
        sum += x ^ (x >> 31U);
    }
    return sum;
}

/// As many as there are, if the file is broken.
inline std::vector<std::string> sections_of(const std::string& file) {
    std::vector<std::string> sections;
    const std::uint64_t count = file.size() < 40 ? 0 : word_at(file, file.size() - 24);
    for (std::size_t at = 16;
         count <= (file.size() - 40) / 16 && sections.size() < count && at <= file.size();) {
        sections.push_back(
            file.substr(at, word_at(file, file.size() - 24 - (16 * (count - sections.size())))));
        at += (sections.back().size() + 7) / 8 * 8;
    }
    return sections;
}

/// The file of these sections, with the mark and the version of `like`.
inline std::string sealed(const std::string& like, const std::vector<std::string>& sections) {
    std::string file = like.substr(0, 16);
    std::string list;
    for (const std::string& section : sections) {
        file += section + std::string((8 - (section.size() % 8)) % 8, '\0');
        list += as_word(section.size()) + as_word(stored_checksum(section));
    }
    list += as_word(sections.size());
    return file + list + as_word(stored_checksum(list)) + like.substr(0, 8);
}

} // namespace kith::test
