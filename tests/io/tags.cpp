#include "io/reading.hpp"

#include <kith/io/tags.hpp>

#include <sstream>

namespace kith::test {

namespace {

/// "a:x|y b:" for the graph a - b.
void check_tags(std::initializer_list<reading> rows, const read_tags_options& options = {}) {
    for (const reading& row : rows) {
        network net = read_text("a b\n");
        const read_tags_result found = read_tags(input::from_text(row.text), net, options);
        std::string text;
        for (node_id v = 0; v < net.graph.node_count(); ++v) {
            node_names held;
            for (const tag_id tag : found.tags[v]) {
                held.push_back(found.tags.names()[tag]);
            }
            text += message(v == 0 ? "" : " ", net.names[v], ':', listed(held));
        }
        check_same(text, row.graph, row.text);
        check_notes(found.notes, row.note, row.text);
        CHECK(found.added_nodes == net.names.size() - 2);
    }
}

} // namespace

TEST_CASE("tags come a user a line, a pair a line, or as a list in a cell") {
    const char* both = "a:free jazz|音乐 b:go";
    check_tags({{"a\tfree jazz\t音乐\nb\tgo\n", both},
                {"b,go\na,音乐,free jazz,音乐\n", both},
                {"a \"free jazz\" 音乐\nb go\n", both},
                {"user,tag\na,free jazz\nb,go\na,音乐\n", both},
                {"Tags,Age,User\n\"free jazz, 音乐\",30,a\ngo,40,b\n", both, "'Age', was not used"},
                {"用户,标签\na,free jazz，音乐\nb,go\n", both},
                {"user\ttags\na\tfree jazz;音乐\nb\tgo\n", both},
                {"a\t['free jazz', \"音乐\"]\nb\t['go']\n", both},
                {"a\trock, paper\nb\n", "a:rock, paper b:"},
                {"user,tag\na,\"x\ty\"\nb,#go\n", "a:x\ty b:#go"},
                {"z\tx\na\tx\nc\n", "a:x b: c: z:x"}});
}

TEST_CASE("tags saved from a data frame") {
    const char* both = "a:x|y b:z";
    check_tags({{",who,likes\n0,a,x\n1,a,y\n2,b,z\n", both, ".index_columns = 0"},
                {"\"user\" \"tag\"\n\"1\" \"a\" \"x\"\n\"2\" \"a\" \"y\"\n\"3\" \"b\" \"z\"\n",
                 both, "row index"},
                {"0,a,x\n1,a,y\n2,b,z\n", both, "row index"},
                {",0,1\na,x,y\nb,z,\n", both, "was read as nodes"},
                {"a\t['x' 'y']\nb\t{'z'}\n", both},
                {"a\tc(\"x\", \"y\")\nb\t('z',)\n", both}});
}

TEST_CASE("tags under an unusual header") {
    const char* people = "Name,Age,Hobbies\na,30,\"x, y\"\nb,40,z\n";
    check_tags({{"Name,Hobbies\na,\"x, y\"\nb,z\n", "a:x|y b:z"},
                {people, "a:30|x, y b:40|z", "from column 2, 'Age', and all after it"}});
    check_tags({{people, "a:x|y b:z"}}, {.column = "hobbies"});

    check_tags({{"person,lab\na,x\nb,x\n", "a:x b:x", "was taken for a header"},
                {"c,x\na,x\nb,x\n", "a:x b:x c:x"},
                {"c,z\na,x\nb,y\n", "a:x b:y c:z"},
                {"c,z\na,x\nb,x,y\n", "a:x b:x|y c:z"},
                {"7,z\na,x\nb,x\n", "a:x b:x 7:z"}});
    check_tags({{"c,z\na,x\nb,x\n", "a:x b:x c:z"}}, {.table = {.guess_header = false}});

    network words = read_text("name place\n");
    CHECK(read_tags(input::from_text("name\tnoun\n"), words).tags[0].size() == 1);
}

TEST_CASE("the case of tags is folded only on request") {
    const char* text = "a\tJazz\tÉTÉ\tΣΟΦΊΑ\nb\tjazz\n";
    check_tags({{text, "a:Jazz|ÉTÉ|ΣΟΦΊΑ b:jazz", "'jazz' and 'Jazz' look alike"}});
    check_tags({{text, "a:jazz|été|σοφία b:jazz"}}, {.fold_case = true});
}

TEST_CASE("bad tags are refused, and leave the network as it was") {
    for (const refusal& row : {refusal{"c\tx\na\tx\n\tx\n", "text:3: the row has tags but no user"},
                               {"c\tx\n", "no user of this file is in the graph"}}) {
        network net = read_text("a b\n");
        check_mentions(error_of([&] { read_tags(input::from_text(row.text), net); }), row.cause);
        check_same(described(net), "a|b: a-b");
    }
}

TEST_CASE("tags are written a user a line") {
    const tag_sets tags{{"y", "x z"}, {}};
    std::ostringstream out;
    write_tags(out, {"0", "1"}, tags);
    write_tags(out, {"#a", "b"}, tags);
    check_same(out.str(), "0\tx z\ty\n1\t\nuser\ttag1\n#a\tx z\ty\nb\t\n");
    check_mentions(error_of([&] { write_tags(out, {"a"}, tags); }), "1 names for 2 tag sets");
}

} // namespace kith::test
