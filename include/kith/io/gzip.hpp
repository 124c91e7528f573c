// Opt-in: reads gzip data. Link with zlib.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/io/input.hpp>
#include <kith/io/limits.hpp>

#include <zlib.h>

#include <cstdint>
#include <memory>
#include <new>
#include <string>
#include <utility>

namespace kith {

namespace detail {

class inflater {
public:
    inflater() : stream_(new z_stream{}) {
        constexpr int gzip_only = 16;
        if (inflateInit2(stream_.get(), MAX_WBITS + gzip_only) != Z_OK) {
            throw std::bad_alloc();
        }
    }

    bool operator()(input& in, std::string& out) {
        z_stream& z = *stream_;
        if (z.avail_in == 0) {
            z.next_in = reinterpret_cast<Bytef*>(packed_.data());
            z.avail_in = static_cast<uInt>(in.read(packed_.data(), packed_.size()));
            packed_bytes_ += z.avail_in;
        }
        if (between_members_) { // gzip files may be joined end to end, and padded with zeros
            while (z.avail_in != 0 && *z.next_in == 0) {
                ++z.next_in;
                --z.avail_in;
            }
            if (z.avail_in == 0) {
                return !in.peek(1).empty();
            }
            inflateReset(&z);
        }
        out.resize(4 * packed_.size());
        z.next_out = reinterpret_cast<Bytef*>(out.data());
        z.avail_out = static_cast<uInt>(out.size());
        const int status = inflate(&z, Z_NO_FLUSH);
        check(status, in);
        between_members_ = status == Z_STREAM_END;
        out.resize(out.size() - z.avail_out);
        plain_bytes_ += out.size();
        if (plain_bytes_ > limits::gzip_bytes + (limits::gzip_ratio * packed_bytes_)) {
            in.fail(message("the gzip data expands more than ", limits::gzip_ratio,
                            " times, which is the limit; if the file is sound, unpack it first"));
        }
        return true;
    }

private:
    struct closer {
        void operator()(z_stream* z) const {
            inflateEnd(z);
            delete z;
        }
    };

    void check(int status, const input& in) const {
        if (status == Z_MEM_ERROR) {
            throw std::bad_alloc();
        }
        if (status == Z_BUF_ERROR) {
            in.fail("the gzip data ends early: the file is truncated");
        }
        if (status != Z_OK && status != Z_STREAM_END) {
            in.fail(message("the gzip data is damaged: ",
                            stream_->msg != nullptr ? stream_->msg : "unknown cause"));
        }
    }

    std::unique_ptr<z_stream, closer> stream_;
    std::string packed_ = std::string(std::size_t{1} << 16U, '\0');
    std::uint64_t packed_bytes_ = 0;
    std::uint64_t plain_bytes_ = 0;
    bool between_members_ = false;
};

} // namespace detail

/// The unpacked bytes if `in` holds gzip data, whatever its name; otherwise `in` itself.
inline input gunzip(input in) {
    return in.peek(2) == "\x1f\x8b" ? detail::filtered(std::move(in), detail::inflater())
                                    : std::move(in);
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
