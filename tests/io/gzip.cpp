#include "io/reading.hpp"

#include <kith/io/gzip.hpp>

namespace kith::test {

namespace {

std::string gzipped(std::string text) {
    z_stream z{};
    deflateInit2(&z, Z_BEST_COMPRESSION, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
    std::string packed(deflateBound(&z, static_cast<uInt>(text.size())), '\0');
    z.next_in = reinterpret_cast<Bytef*>(text.data());
    z.avail_in = static_cast<uInt>(text.size());
    z.next_out = reinterpret_cast<Bytef*>(packed.data());
    z.avail_out = static_cast<uInt>(packed.size());
    deflate(&z, Z_FINISH);
    packed.resize(z.total_out);
    deflateEnd(&z);
    return packed;
}

} // namespace

TEST_CASE("gzip is told by content, and may be joined or padded") {
    for (const std::string& packed :
         {gzipped("a b\nb c\n"), gzipped("a b\nb") + gzipped("") + gzipped(" c\n"),
          gzipped("a b\nb c\n") + std::string(100'000, '\0')}) {
        check_same(described(read_text(packed)), "a|b|c: a-b b-c");
    }
    check_same(described(read_text(gzipped("2 1\n2\n1\n"), {}, "f.METIS.gz")), "1|2: 1-2");
    check_same(described(read_text("a b\n", {}, "plain.gz")), "a|b: a-b");
}

TEST_CASE("gzip that is cut anywhere, or damaged, is refused") {
    std::string packed = gzipped("a b\nb c\n");
    for (std::size_t size = 2; size < packed.size(); ++size) {
        check_refusal(packed.substr(0, size), "f: the gzip data ends early");
    }
    check_refusal(packed + "more", "f: the gzip data is damaged");
    ++packed[packed.size() - 6]; // in the checksum
    check_refusal(packed, "f: the gzip data is damaged");
}

TEST_CASE("gzip may not expand without end") {
    input in = gunzip(input::from_text(repeated(gzipped(std::string(1U << 20U, '\n')), 200)));
    std::string piece(1U << 20U, ' ');
    std::uint64_t bytes = 0;
    check_mentions(error_of([&] {
                       while (in.read(piece.data(), piece.size()) != 0) {
                           bytes += piece.size();
                       }
                   }),
                   "expands more than 200 times");
    CHECK(bytes >= limits::gzip_bytes);
    CHECK(bytes < 2 * limits::gzip_bytes);
}

} // namespace kith::test
