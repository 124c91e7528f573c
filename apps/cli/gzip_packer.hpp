// gzip for the command's output.
#pragma once

#include <zlib.h>

#include <array>
#include <new>
#include <span>
#include <string>

namespace kith::cli {

class gzip_packer {
public:
    gzip_packer() {
        constexpr int with_gzip_header = MAX_WBITS + 16;
        constexpr int usual_memory = 8;
        if (deflateInit2(&stream_, Z_DEFAULT_COMPRESSION, Z_DEFLATED, with_gzip_header,
                         usual_memory, Z_DEFAULT_STRATEGY) != Z_OK) {
            throw std::bad_alloc();
        }
        header_.os = 3; // Unix, on every system, so that the bytes are the same
        deflateSetHeader(&stream_, &header_);
    }

    gzip_packer(const gzip_packer&) = delete;
    gzip_packer& operator=(const gzip_packer&) = delete;
    gzip_packer(gzip_packer&&) = delete;
    gzip_packer& operator=(gzip_packer&&) = delete;
    ~gzip_packer() { deflateEnd(&stream_); }

    /// The packed bytes that are ready once these are added.
    std::string pack(std::span<char> bytes, bool last) {
        stream_.next_in = reinterpret_cast<Bytef*>(bytes.data());
        stream_.avail_in = static_cast<uInt>(bytes.size());
        std::string packed;
        std::array<char, std::size_t{1} << 14U> piece{};
        do {
            stream_.next_out = reinterpret_cast<Bytef*>(piece.data());
            stream_.avail_out = static_cast<uInt>(piece.size());
            deflate(&stream_, last ? Z_FINISH : Z_NO_FLUSH);
            packed.append(piece.data(), piece.size() - stream_.avail_out);
        } while (stream_.avail_out == 0);
        return packed;
    }

private:
    z_stream stream_{};
    gz_header header_{};
};

} // namespace kith::cli
