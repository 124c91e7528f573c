// The frame of kith's own files: a mark and a version, arrays with checksums, and last a list of
// those. It is written from start to end, so it can go down a pipe. docs/formats.md specifies it,
// and stored files depend on every detail.
#pragma once

#include <kith/detail/callback.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/detail/random.hpp>
#include <kith/graph/node_names.hpp>
#include <kith/io/stored/mapped_file.hpp>
#include <kith/io/text/unicode.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace kith::detail {

inline constexpr std::size_t word_bytes = sizeof(std::uint64_t);

/// What these bytes add to the checksum of an array, in which they start at word `first`. Each term
/// is a bijection of its word, so a change to any one word shows. The last is filled with zeros.
inline std::uint64_t checksum_of(std::span<const char> bytes, std::uint64_t first = 0) {
    std::uint64_t sum = 0;
    std::size_t at = 0;
    for (std::uint64_t word = 0; at + word_bytes <= bytes.size(); at += word_bytes) {
        std::memcpy(&word, &bytes[at], word_bytes);
        sum += subseed(word, first++);
    }
    if (std::uint64_t word = 0; at != bytes.size()) {
        std::memcpy(&word, &bytes[at], bytes.size() - at);
        sum += subseed(word, first);
    }
    return sum;
}

struct file_kind {
    std::string_view mark; // of one word
    std::uint64_t version; // the one that is written, and the latest that is read
};

/// Arrays are used as they lie in the file.
inline void check_machine() {
    if (std::endian::native != std::endian::little || sizeof(std::size_t) != word_bytes) {
        throw io_error("kith's own files need a little-endian 64-bit machine");
    }
}

/// Whether every name is valid UTF-8.
inline bool is_all_text(const node_names& names) {
    const auto text = name_table::arrays_of(names).text;
    const auto ends = name_table::arrays_of(names).ends;
    const auto splits_a_character = [text](std::size_t end) {
        return end < text.size() && (static_cast<unsigned char>(text[end]) & 0xc0U) == 0x80;
    };
    return find_invalid_utf8({text.data(), text.size()}) == std::string_view::npos &&
           std::none_of(ends.begin(), ends.end(), splits_a_character);
}

class section_writer {
public:
    /// The sink gets a few megabytes at a time, and must outlive the writer.
    section_writer(const file_kind& kind, callback<std::span<const char>> sink)
        : mark_(kind.mark), sink_(sink) {
        check_machine();
        sink_(mark_);
        sink_(bytes_of(std::span(&kind.version, 1)));
    }

    template <class Values>
    void put(const Values& values) {
        put_bytes(bytes_of(std::span<const typename Values::value_type>(values)));
    }

    /// As two sections.
    void put_names(const node_names& names) {
        node_names in_full;
        for (node_id v = 0; !name_table::is_plain(names) && v < names.size(); ++v) {
            in_full.push_back(names[v]);
        }
        const auto [text, ends] =
            name_table::arrays_of(name_table::is_plain(names) ? names : in_full);
        put(ends);
        put(text);
    }

    void finish() {
        list_.push_back(list_.size() / 2);
        list_.push_back(checksum_of(bytes_of<std::uint64_t>(list_)));
        sink_(bytes_of<std::uint64_t>(list_));
        sink_(mark_);
    }

private:
    KITH_DETAIL_COLD void put_bytes(std::span<const char> bytes) {
        constexpr std::size_t piece = std::size_t{4} << 20U;
        constexpr std::array<char, word_bytes> zeros{};
        std::uint64_t sum = 0;
        for (std::size_t at = 0; at < bytes.size(); at += piece) {
            const auto part = bytes.subspan(at, std::min(piece, bytes.size() - at));
            sum += checksum_of(part, at / word_bytes);
            sink_(part);
        }
        sink_(std::span(zeros).first((0 - bytes.size()) % word_bytes));
        list_.push_back(bytes.size());
        list_.push_back(sum);
    }

    std::string_view mark_;
    callback<std::span<const char>> sink_;
    buffer<std::uint64_t> list_;
};

/// Gives the sections in turn. Every failure is an io_error that names the file.
class section_reader {
public:
    struct section {
        std::span<const char> bytes;
        std::span<const char> padded; // to whole words, which the checksum covers
        std::uint64_t checksum = 0;
    };

    KITH_DETAIL_COLD section_reader(input in, const file_kind& kind)
        : name_(in.name()), file_(std::make_shared<const mapped_file>(std::move(in))) {
        check_machine();
        const std::string_view all(file_->bytes().data(), file_->bytes().size());
        const auto words = values_in<std::uint64_t>(all);
        if (words.size() > 1 && words[1] > kind.version) {
            fail("the file has version ", words[1],
                 " of its format, and this kith reads up to version ", kind.version,
                 "; a later release can read it");
        }
        constexpr std::size_t frame = 5; // words: two before the sections, and three at the end
        if (words.size() < frame || all.size() % word_bytes != 0 || !all.ends_with(kind.mark)) {
            fail("the file ends early or wrongly: it is truncated, or has bytes added");
        }
        const std::uint64_t count = words[words.size() - 3];
        require(words[1] != 0 && count <= (words.size() - frame) / 2, "its frame is wrong");
        const auto list = words.last((2 * count) + 3);
        check_sum(checksum_of(bytes_of(list.first((2 * count) + 1))), words[words.size() - 2],
                  "contents");
        list_ = list.first(2 * count);
        rest_ = bytes_of(words.subspan(2, words.size() - 2 - list.size()));
    }

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const std::shared_ptr<const mapped_file>& file() const { return file_; }

    /// Its checksum is left to the caller.
    section next_unchecked(std::size_t item_bytes) {
        require(!list_.empty() && list_[0] <= rest_.size() && list_[0] % item_bytes == 0,
                "a part is missing, or has the wrong size");
        const section found{rest_.first(list_[0]),
                            rest_.first(divide_up(list_[0], word_bytes) * word_bytes), list_[1]};
        rest_ = rest_.subspan(found.padded.size());
        list_ = list_.subspan(2);
        return found;
    }

    /// `what` is a plural, for messages.
    template <class T>
    std::span<const T> next(std::string_view what) {
        const section found = next_unchecked(sizeof(T));
        check_sum(checksum_of(found.padded), found.checksum, what);
        return values_in<T>(found.bytes);
    }

    KITH_DETAIL_COLD node_names next_names(std::string_view what, bool are_text = true) {
        const auto ends = next<std::size_t>(what);
        const auto text = next<char>(what);
        require(ends.size() < none && std::is_sorted(ends.begin(), ends.end()) &&
                    (ends.empty() ? 0 : ends.back()) == text.size(),
                message("its ", what, " do not fit their text"));
        node_names names = name_table::borrowing({text, ends}, file_);
        require(!are_text || is_all_text(names), message("its ", what, " are not UTF-8"));
        return names;
    }

    void finish() const { require(list_.empty() && rest_.empty(), "it has parts too many"); }

    void check_sum(std::uint64_t found, std::uint64_t stated, std::string_view what) const {
        require(found == stated, message("the checksum of its ", what, " is wrong"));
    }

    void require(bool holds, std::string_view fault) const {
        if (!holds) {
            fail("the file is damaged: ", fault);
        }
    }

    template <class... Parts>
    [[noreturn]] void fail(const Parts&... cause) const {
        throw io_error(phrase(name_, ": ", cause...));
    }

private:
    std::string name_;
    std::shared_ptr<const mapped_file> file_;
    std::span<const std::uint64_t> list_; // the size and the checksum of each section to come
    std::span<const char> rest_;
};

} // namespace kith::detail
