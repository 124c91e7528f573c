#include "transcode.hpp"

#include <kith/io/text/binary_formats.hpp>
#include <kith/io/text/strings.hpp>

#include "requests.hpp"

#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <type_traits>

namespace kith::cli {

namespace {

class converter {
public:
    explicit converter(const std::string& name) : name_(name) {
        iconv_t opened = iconv_open("UTF-8", name.c_str());
        if (reinterpret_cast<std::intptr_t>(opened) == -1) {
            throw usage_error("--encoding " + detail::quote(name) +
                              " is not known; 'iconv -l' lists those that are");
        }
        state_.reset(opened, iconv_close);
    }

    bool operator()(input& in, std::string& out) {
        constexpr std::size_t piece = std::size_t{1} << 16U;
        const std::size_t held = raw_.size();
        raw_.resize(held + piece);
        raw_.resize(held + in.read(raw_.data() + held, piece));
        const bool at_end = raw_.size() == held;
        out.resize((8 * raw_.size()) + 16);
        char* from = raw_.data();
        char* to = out.data();
        std::size_t from_left = raw_.size();
        std::size_t to_left = out.size();
        // A character that is cut off is whole in the next call, so only a wrong one stops it at
        // once. errno would tell too, but on Windows iconv may have one of its own.
        const bool failed =
            iconv(state_.get(), &from, &from_left, &to, &to_left) == static_cast<std::size_t>(-1) &&
            (from == raw_.data() || at_end);
        out.resize(out.size() - to_left);
        lines_ += static_cast<std::uint64_t>(std::ranges::count(out, '\n'));
        if (failed) {
            throw io_error(detail::message(in.name(), ':', lines_ + 1, ": the text is not valid ",
                                           name_, "; check --encoding"));
        }
        raw_.erase(0, raw_.size() - from_left);
        return !at_end;
    }

private:
    std::string name_;
    std::shared_ptr<std::remove_pointer_t<iconv_t>> state_;
    std::string raw_;
    std::uint64_t lines_ = 0;
};

} // namespace

std::string_view peek_all(input& in) {
    std::size_t size = std::size_t{1} << 16U;
    while (in.peek(size).size() == size) {
        size *= 2;
    }
    return in.peek(size);
}

input transcode(input in, const std::string& encoding_name) {
    if (encoding_name.empty()) {
        return in;
    }
    converter convert(encoding_name);
    const std::string_view head = in.peek(3);
    if (head == "\xef\xbb\xbf" || head.starts_with("\xff\xfe") || head.starts_with("\xfe\xff") ||
        detail::is_graph_file(in)) {
        return in;
    }
    in.set_encoding(encoding::utf8);
    return detail::filtered(std::move(in), std::move(convert));
}

} // namespace kith::cli
