#include "io/reading.hpp"

#include <kith/io/read_communities.hpp>
#include <kith/io/write_communities.hpp>

#include <sstream>

namespace kith::test {

namespace {

std::string table_of(const node_names& names, const cover& communities,
                     const write_communities_options& options = {}) {
    std::ostringstream out;
    write_communities(out, names, communities, options);
    return out.str();
}

} // namespace

TEST_CASE("communities are written a membership a row") {
    const node_names names{"a", "b", "c"};
    check_same(table_of(names, cover(partition(std::vector{4, 4, 2}))),
               "node\tcommunity\na\t0\nb\t0\nc\t1\n");
    const table_column extra{"tag", [](const membership& m) { return message("=", m.community); }};
    check_same(table_of(names, cover::from_members(3, {{0, 1}, {1}}),
                        {.delimiter = ',', .columns = {extra}}),
               "node,community,strength,tag\na,0,1,'=0\nb,0,0.5,'=0\nb,1,0.5,'=1\nc,,,\n");
    check_mentions(error_of([&] { table_of(names, cover()); }), "the names and the communities");
}

TEST_CASE("cells are quoted where they need it, and CSV guards against formulas") {
    struct cell {
        const char* name;
        const char* csv;
        const char* tsv;
    };
    const cover one = cover::from_members(1, {{0}});
    for (const auto& [name, csv, tsv] : {cell{"=1+1", "'=1+1", "=1+1"},
                                         {"+x", "'+x", "+x"},
                                         {"-x", "'-x", "-x"},
                                         {"@x", "'@x", "@x"},
                                         {"'=x", "''=x", "'=x"},
                                         {"-12", "-12", "-12"},
                                         {"\t=x", "\"'\t=x\"", "\"\t=x\""},
                                         {"a,b", "\"a,b\"", "a,b"},
                                         {"a;=b", "\"a;=b\"", "a;=b"},
                                         {"a\"b", R"("a""b")", R"("a""b")"},
                                         {"\"a", R"("""a")", R"("""a")"},
                                         {"a\nb", "\"a\nb\"", "\"a\nb\""},
                                         {" a", "\" a\"", "\" a\""},
                                         {"#a", "#a", "#a"},
                                         {"# a", "\"# a\"", "\"# a\""}}) {
        check_same(table_of({name}, one, {.delimiter = ','}),
                   message("node,community\n", csv, ",0\n"));
        check_same(table_of({name}, one), message("node\tcommunity\n", tsv, "\t0\n"));
    }
    check_same(table_of({"=x"}, one, {.delimiter = ',', .guard_formulas = false}),
               "node,community\n=x,0\n");
}

TEST_CASE("a name of thousands of lines survives a round trip") {
    std::string name = "a";
    while (name.size() < 20'000) {
        name += "\n\n1,\"2\"\t3";
    }
    for (const char delimiter : {',', '\t'}) {
        const std::string table =
            table_of({name, "b"}, cover::from_members(2, {{0}, {1}}), {.delimiter = delimiter});
        const node_names read = read_communities(input::from_text(table)).nodes;
        CHECK((read.size() == 2 && read[0] == name && read[1] == "b"));
    }
}

TEST_CASE("a stream that fails, even only when flushed, is an error") {
    struct full_disk : std::stringbuf {
        int sync() override { return -1; }
    } disk;
    std::ostream late(&disk);
    std::ostream at_once(nullptr);
    for (std::ostream* out : {&late, &at_once}) {
        check_same(error_of([&] { write_communities(*out, {}, cover()); }),
                   "the output stream failed");
    }
}

} // namespace kith::test
