#include "io/reading.hpp"

#include <kith/io/text/text_reader.hpp>

namespace kith::test {

namespace {

std::string as_wide(std::u32string_view text, std::size_t width, bool big_endian) {
    std::string bytes;
    const auto put = [&](std::uint32_t unit) {
        for (std::size_t i = 0; i < width; ++i) {
            bytes += static_cast<char>(unit >> (8 * (big_endian ? width - 1 - i : i)));
        }
    };
    for (const std::uint32_t code : text) {
        if (width == 2 && code > 0xffff) {
            put(0xd800 + ((code - 0x10000) >> 10U));
            put(0xdc00 + (code & 0x3ffU));
        } else {
            put(code);
        }
    }
    return bytes;
}

} // namespace

TEST_CASE("line ends and byte-order marks change nothing") {
    const char* path = "a|b|c: a-b b-c";
    check_readings({{"a b\nb c", path},
                    {"a b\r\nb c\r\n", path},
                    {"a b\rb c\r", path},
                    {"\n\na b\r\n\r\n \t\nb c\n\x1a", path},
                    {"\ufeffa b\nb c\n", path},
                    {"\ufeff\ufeffa b\n\ufeffb c\n", path},
                    {"\ufeff", ":"}});
    check_refusals({{"a b\r\n\r\nb c\rd\r\n", "f:4: "}});
}

TEST_CASE("UTF-16 and UTF-32 are read in either byte order") {
    for (const bool big : {false, true}) {
        for (const auto& text :
             {as_wide(U"\ufeffé,中\r\n中,😀\r\n", 2, big), as_wide(U"é,中\r\n中,😀\r\n", 2, big),
              as_wide(U"\ufeffé,中\r\n中,😀\r\n", 4, big)}) {
            check_same(described(read_text(text)), "é|中|😀: é-中 中-😀");
        }
        const std::string whole = as_wide(U"\ufeffa,😀", 2, big);
        check_refusal(whole.substr(0, whole.size() - 1), "truncated");
        check_refusal(whole.substr(0, whole.size() - 2), "truncated");
        check_refusal(whole.substr(0, whole.size() - 2) + as_wide(U"a", 2, big), "not valid");
    }
}

TEST_CASE("Windows-1252 is read with a note, and other encodings are not guessed") {
    check_readings({{"a,b\nZo\xe9,\x80x\n", "Zoé|a|b|€x: Zoé-€x a-b", "line 2 is not UTF-8"}});
    check_refusals({{"a,b\n\xd6\xd0\xce\xc4,b\n", "f:2: the text is not valid UTF-8"},
                    {"\ufeffa,b\nZo\xe9,b\n", "f:2: the text is not valid UTF-8"},
                    {"a,\xc0\x80\n", "encoding"},
                    {"a,\xed\xa0\x80\n", "encoding"},
                    {"a,\xf4\x90\x80\x80\n", "encoding"}});
    input named = input::from_text("\xc3\xa9,b\n");
    named.set_encoding(encoding::windows_1252);
    check_same(listed(read_graph(std::move(named)).names), "b|Ã©");
}

TEST_CASE("files that are not text are refused by kind") {
    check_refusals({{"PK\x03\x04..", "zip archive or a spreadsheet"},
                    {"\xd0\xcf\x11\xe0..", "zip archive or a spreadsheet"},
                    {"BZh91AY&SY", "not with gzip"},
                    {"\x28\xb5\x2f\xfd..", "not with gzip"}});
    check_refusal(repeated("a b\n", 20) + '\0', "f:21: this is not a text file");
    check_mentions(error_of([] { read_graph(input::from_text("\x1f\x8b..")); }), "kith::gunzip");
}

TEST_CASE("a line end or a character may straddle two blocks") {
    constexpr std::size_t block = std::size_t{2} << 20U;
    for (std::size_t gap = 2; gap <= 7; ++gap) {
        detail::text_reader text(input::from_text(std::string(block - gap, 'x') + "\r\n中\r\nend"));
        std::string sizes;
        for (std::string_view line; text.next_line(line);) {
            sizes += message(line.size(), ' ');
        }
        check_same(sizes, message(block - gap, " 3 3 "));
    }
}

TEST_CASE("a message cannot steer a terminal, and stays short") {
    check_same(detail::quote("a\x1b[2J\u009b\x7f"), R"('a\x1b[2J\x9b\x7f')");
    check_same(detail::quote("x" + repeated("中", 30)), "'x" + repeated("中", 19) + "...'");
}

} // namespace kith::test
