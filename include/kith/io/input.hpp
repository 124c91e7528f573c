// A named stream of bytes: what every reader takes.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detail/message.hpp>
#include <kith/error.hpp>
#include <kith/io/text/file_system.hpp>

#include <algorithm>
#include <cerrno>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <istream>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

namespace kith {

/// How a file's bytes stand for characters. A byte-order mark always wins. Without one, `automatic`
/// recognises UTF-8 and UTF-16, and takes text with scattered other bytes for Windows-1252.
enum class encoding : std::uint8_t {
    automatic,    ///< told from the bytes
    utf8,         ///< which includes ASCII
    windows_1252, ///< one byte a character, with the letters of Latin-1
};

/// A file, a stream or a string, with a name for messages. It is read once, from start to end.
class input {
public:
    /// Fills up to `size` bytes, and returns how many: 0 only at the end.
    using source = std::function<std::size_t(char* to, std::size_t size)>;

    /// `name` is for messages, and its extension helps to tell the format.
    input(std::string name, source bytes) : name_(std::move(name)), source_(std::move(bytes)) {}

    /// Opens a file, or throws io_error.
    template <std::convertible_to<std::filesystem::path> Path>
    input(
        const Path& path) // NOLINT(google-explicit-constructor): so that read_graph("a.gml") works
        : name_(detail::name_of_path(path)) {
        std::FILE* opened = detail::open_to_read(path);
        if (opened == nullptr) {
            fail(std::generic_category().message(errno));
        }
        file_ = detail::closing(opened);
        source_ = file_source(file_, name_);
    }

    /// For the library's own use: reads an open file from where it stands.
    input(std::string name, std::shared_ptr<std::FILE> file)
        : name_(std::move(name)), file_(std::move(file)), source_(file_source(file_, name_)) {}

    /// The stream must outlive the input.
    explicit input(std::istream& stream, std::string name = "stream") : name_(std::move(name)) {
        source_ = [&stream, name = name_](char* to, std::size_t size) {
            if (stream.read(to, static_cast<std::streamsize>(size)).bad()) {
                throw io_error(name + ": the stream failed");
            }
            return static_cast<std::size_t>(stream.gcount());
        };
    }

    input(input&&) = default;
    input& operator=(input&&) = default;
    input(const input&) = delete;
    input& operator=(const input&) = delete;
    ~input() = default;

    /// Reads from a string, which it keeps.
    static input from_text(std::string text, std::string name = "text") {
        input in(std::move(name), [](char*, std::size_t) { return std::size_t{0}; });
        in.ahead_ = std::move(text);
        return in;
    }

    /// Reads from stdin, and leaves it open.
    static input standard_input() {
        detail::use_bytes(stdin);
        return {"standard input", file_source({stdin, [](std::FILE*) {}}, "standard input")};
    }

    /// What messages call the input: for a file, its path.
    [[nodiscard]] const std::string& name() const { return name_; }
    /// What set_encoding gave, or else `automatic`. It is not what a reader detected.
    [[nodiscard]] kith::encoding encoding() const { return encoding_; }
    /// Overrides the readers' guess. Call it before reading.
    void set_encoding(kith::encoding known) { encoding_ = known; }

    /// For the library's own use: the open file, if the input was made from a path.
    [[nodiscard]] std::FILE* file() const { return file_.get(); }

    /// The next `size` bytes, or all that are left, without consuming them.
    std::string_view peek(std::size_t size) {
        if (const std::size_t held = ahead_.size(); held - used_ < size) {
            ahead_.resize(used_ + size);
            ahead_.resize(held + pull(ahead_.data() + held, ahead_.size() - held));
        }
        return std::string_view(ahead_).substr(used_, size);
    }

    /// Fills `size` bytes unless the input ends first, and returns how many.
    std::size_t read(char* to, std::size_t size) {
        const std::size_t held = ahead_.copy(to, size, used_);
        used_ += held;
        return held + pull(to + held, size - held);
    }

    /// Throws io_error with the input's name before the cause.
    [[noreturn]] void fail(std::string_view cause) const {
        throw io_error(detail::message(name_, ": ", cause));
    }

private:
    static source file_source(std::shared_ptr<std::FILE> file, std::string name) {
        return [file = std::move(file), name = std::move(name)](char* to, std::size_t size) {
            const std::size_t got = std::fread(to, 1, size, file.get());
            if (std::ferror(file.get()) != 0) {
                throw io_error(name + ": " + std::generic_category().message(errno));
            }
            return got;
        };
    }

    std::size_t pull(char* to, std::size_t size) {
        std::size_t done = 0;
        while (done < size && !ended_) {
            const std::size_t got = source_(to + done, size - done);
            ended_ = got == 0;
            done += got;
        }
        return done;
    }

    std::string name_;
    std::shared_ptr<std::FILE> file_;
    source source_;
    std::string ahead_;
    std::size_t used_ = 0;
    bool ended_ = false;
    kith::encoding encoding_ = kith::encoding::automatic;
};

namespace detail {

/// An input that yields what step(in, out) appends to `out`, until step returns false.
template <class Step>
input filtered(input in, Step step) {
    struct state {
        input in;
        Step step;
        std::string out;
        std::size_t used = 0;
        bool more = true;
    };
    const std::string name = in.name();
    const encoding known = in.encoding();
    auto s = std::make_shared<state>(state{std::move(in), std::move(step), {}});
    input result(name, [s](char* to, std::size_t size) {
        while (s->used == s->out.size() && s->more) {
            s->out.clear();
            s->used = 0;
            s->more = s->step(s->in, s->out);
        }
        const std::size_t got = s->out.copy(to, size, s->used);
        s->used += got;
        return got;
    });
    result.set_encoding(known);
    return result;
}

} // namespace detail
} // namespace kith

#include <kith/detail/restore_macros.hpp>
