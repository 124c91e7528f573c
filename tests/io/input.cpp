#include "io/reading.hpp"

#include <kith/io/input.hpp>

#include <sstream>

namespace kith::test {

TEST_CASE("an input is a file, a stream or any source of bytes") {
    CHECK(read_graph(KITH_DATA_DIR "/karate.gml").graph.edge_count() == 78);
    std::istringstream stream("a b\n");
    check_same(described(read_graph(input(stream))), "a|b: a-b");
    const auto byte_by_byte = [text = std::string_view("a b\r\nb c")](char* to,
                                                                      std::size_t) mutable {
        const std::size_t got = text.copy(to, 1);
        text.remove_prefix(got);
        return got;
    };
    check_same(described(read_graph(input("drip", byte_by_byte))), "a|b|c: a-b b-c");
}

TEST_CASE("peeking at an input consumes nothing") {
    std::istringstream stream("abcdef");
    input in(stream);
    std::string seen(in.peek(2));
    std::string piece(3, ' ');
    CHECK(in.read(piece.data(), 3) == 3);
    check_same(message(seen, ' ', piece, ' ', in.peek(99)), "ab abc def");
}

TEST_CASE("an input that cannot be read is named with the cause") {
    check_same(error_of([] { read_graph("no/such.gml"); }),
               "no/such.gml: No such file or directory");
    check_mentions(error_of([] { read_graph(KITH_DATA_DIR); }), "data: Is a directory");
    std::istream broken(nullptr);
    check_same(error_of([&] { read_graph(input(broken)); }), "stream: the stream failed");
}

} // namespace kith::test
