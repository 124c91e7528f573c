// The one decoder under every reader. It turns bytes into blocks of whole lines, in valid UTF-8,
// each ending in "\n", and knows which line a message is about.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/io/input.hpp>
#include <kith/io/limits.hpp>
#include <kith/io/text/binary_formats.hpp>
#include <kith/io/text/strings.hpp>
#include <kith/io/text/unicode.hpp>
#include <kith/notes.hpp>
#include <kith/run.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace kith::detail {

class text_reader {
public:
    /// `purpose` is what messages call a file that is not the graph, such as "truth".
    explicit text_reader(input in, std::string_view purpose = {}, stop_token stop = {},
                         progress_callback progress = {})
        : in_(narrowed(refuse_binary_formats(std::move(in)))), encoding_(in_.encoding()),
          purpose_(purpose), stop_(std::move(stop)), progress_(std::move(progress)) {
        peek();
        while (block_.starts_with("\xef\xbb\xbf")) {
            block_.remove_prefix(3);
        }
    }

    text_reader(const text_reader&) = delete;
    text_reader& operator=(const text_reader&) = delete;
    text_reader(text_reader&&) = delete;
    text_reader& operator=(text_reader&&) = delete;
    ~text_reader() = default;

    /// The unread lines of the block in hand, or of the next one. Empty only at the end. Views of
    /// a block last until the next block is loaded.
    std::string_view peek() {
        if (block_.empty() && !last_block_) {
            load();
        }
        return block_;
    }

    /// Whether peek() holds all that is left.
    [[nodiscard]] bool holds_the_rest() const { return last_block_; }

    void skip(std::size_t bytes, std::uint64_t lines) {
        block_.remove_prefix(bytes);
        line_ += lines;
    }

    bool next_line(std::string_view& line) {
        if (peek().empty()) {
            return false;
        }
        line = take_until(block_, '\n');
        ++line_;
        return true;
    }

    /// For a parser that has read everything, and now works through it.
    void point_at(std::uint64_t line) { line_ = line; }

    /// The number of the last line read.
    [[nodiscard]] std::uint64_t line() const { return line_; }
    [[nodiscard]] std::uint64_t bytes_read() const { return bytes_; }
    [[nodiscard]] const std::string& name() const { return in_.name(); }
    [[nodiscard]] std::string_view purpose() const { return purpose_; }

    /// An option of this file, such as its encoding, perhaps with a value.
    template <class... Value>
    [[nodiscard]] phrase option(std::string_view name, const Value&... value) const {
        return setting(name, message(value...), purpose_);
    }

    /// For a long step between two blocks.
    void check_stop() const {
        if (stop_.stop_requested()) {
            throw io_error(name() + ": reading was cancelled");
        }
    }

    template <class... Parts>
    [[noreturn]] void fail_at(std::uint64_t line, const Parts&... cause) const {
        throw io_error(phrase(name(), ':', std::max<std::uint64_t>(line, 1), ": ", cause...));
    }

    template <class... Parts>
    [[noreturn]] void fail(const Parts&... cause) const {
        fail_at(line_, cause...);
    }

    /// Records a guess or a loss that the user should hear of.
    template <class... Parts>
    void note(const Parts&... parts) {
        notes_.add(parts...);
    }

    note_list take_notes() { return std::exchange(notes_, {}); }

    [[nodiscard]] std::string_view checked_name(std::string_view name) const {
        if (name.size() > limits::name_bytes) {
            fail("the name ", quote(name), " is longer than the limit of ", limits::name_bytes,
                 " bytes");
        }
        return name;
    }

private:
    void load() {
        check_stop();
        if (progress_) {
            progress_({"megabyte", bytes_ / 1'000'000});
        }
        std::copy(raw_.data() + cut_, raw_.data() + filled_, raw_.data());
        filled_ -= cut_;
        for (cut_ = 0; cut_ == 0 && !last_block_;) {
            fill();
        }
        bytes_ += cut_;
        block_ = {raw_.data(), cut_};
        unsigned char all_bits = 0;
        unsigned char lowest = 0xff;
        unsigned char returns = 0;
        for (const char c : block_) { // one pass that vectorises, for the usual clean ASCII block
            all_bits |= static_cast<unsigned char>(c);
            lowest = std::min(lowest, static_cast<unsigned char>(c));
            returns |= static_cast<unsigned char>(c == '\r');
        }
        if (returns != 0) {
            unify_line_ends();
        }
        if (lowest == 0) {
            fail_at(line_of(block_.find('\0')), "this is not a text file: it holds a zero byte");
        }
        if (all_bits >= 0x80) {
            decode();
        }
    }

    void fill() {
        constexpr std::size_t block_bytes = std::size_t{2} << 20U;
        if (filled_ >= limits::line_bytes) {
            fail_at(line_ + 1, "the line is longer than the limit of ", limits::line_bytes,
                    " bytes");
        }
        // A small file gets room for itself, for a try at one byte more, and for a last line end.
        constexpr std::size_t first_look = std::size_t{1} << 16U;
        const std::size_t seen = raw_.empty() ? in_.peek(first_look).size() : first_look;
        const std::size_t wanted =
            seen < first_look ? seen + 2 : std::max(block_bytes, 2 * filled_);
        if (wanted >
            8 * block_bytes) { // untouched room costs nothing, and spares copying a long line
            raw_.reserve(limits::line_bytes + 2);
        }
        raw_.resize(std::max(raw_.size(), std::min(wanted, limits::line_bytes + 2)));
        const std::size_t room = raw_.size() - 1 - filled_;
        const std::size_t got = in_.read(raw_.data() + filled_, room);
        filled_ += got;
        if (got < room) {
            last_block_ = true;
            filled_ -= static_cast<std::size_t>(filled_ != 0 &&
                                                raw_[filled_ - 1] == '\x1a'); // DOS's end mark
            if (filled_ != 0 && raw_[filled_ - 1] != '\n') {
                raw_[filled_++] = '\n';
            }
            cut_ = filled_;
            return;
        }
        // A final "\r" may be half of "\r\n".
        const std::string_view held(raw_.data(),
                                    filled_ - static_cast<std::size_t>(raw_[filled_ - 1] == '\r'));
        // The searches from the front are the quick ones, and a very long line needs no other.
        if (contains(held, "\n") || contains(held, "\r")) {
            cut_ = held.find_last_of("\r\n") + 1;
        }
    }

    void unify_line_ends() {
        char* out = raw_.data();
        char previous = 0;
        for (const char c : block_) {
            *out = c == '\r' ? '\n' : c;
            out += static_cast<int>(c != '\n' || previous != '\r');
            previous = c;
        }
        block_ = {raw_.data(), static_cast<std::size_t>(out - raw_.data())};
    }

    void decode() {
        if (encoding_ != encoding::windows_1252) {
            const std::size_t bad = find_invalid_utf8(block_);
            if (bad == std::string_view::npos) {
                encoding_ = encoding::utf8;
                return;
            }
            if (encoding_ == encoding::utf8 || !looks_western(block_)) {
                fail_at(line_of(bad), "the text is not valid UTF-8; name its encoding, such as ",
                        option("encoding", "gbk"), " or ", option("encoding", "windows-1252"));
            }
            encoding_ = encoding::windows_1252;
            note("line ", line_of(bad), " is not UTF-8, so the file was read as Windows-1252; ",
                 option("encoding"), " names another encoding");
        }
        converted_.clear();
        append_windows_1252(converted_, block_);
        block_ = converted_;
    }

    // Accented letters mostly stand alone. In GBK, Cyrillic or damaged UTF-8, high bytes come in
    // runs.
    static bool looks_western(std::string_view text) {
        const auto high = [&](std::size_t at) {
            return at < text.size() && static_cast<unsigned char>(text[at]) >= 0x80;
        };
        std::size_t alone = 0;
        std::size_t runs = 0;
        for (std::size_t at = 0; at < text.size(); ++at) {
            if (high(at) && !high(at - 1)) {
                ++(high(at + 1) ? runs : alone);
            }
        }
        return alone >= 2 * runs;
    }

    [[nodiscard]] std::uint64_t line_of(std::size_t place) const {
        return line_ + 1 +
               static_cast<std::uint64_t>(std::ranges::count(block_.substr(0, place), '\n'));
    }

    input in_;
    encoding encoding_;
    std::string purpose_;
    stop_token stop_;
    progress_callback progress_;
    buffer<char> raw_;
    std::size_t filled_ = 0;
    std::size_t cut_ = 0; // the end of the last whole line in raw_
    std::string converted_;
    std::string_view block_;
    bool last_block_ = false;
    std::uint64_t line_ = 0;
    std::uint64_t bytes_ = 0;
    note_list notes_;
};

} // namespace kith::detail
