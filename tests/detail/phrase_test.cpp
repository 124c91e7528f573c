#include "support/catch.hpp"

#include <kith/error.hpp>
#include <kith/notes.hpp>

namespace kith::test {

namespace {

std::string in_brackets(const detail::phrase& words) {
    return words.spelled([](const detail::mention& m) {
        return detail::message('[', m.option, '|', m.value, '|', m.file, ']');
    });
}

} // namespace

TEST_CASE("a phrase keeps its options and nodes as data, also through an exception") {
    const detail::phrase words("`max_size` is ", 3, " at ", detail::node_mention{7},
                               "; pass `signed=true` or ",
                               detail::setting("encoding", "gbk", "truth"));
    const argument_error thrown(words);
    CHECK(std::string(thrown.what()) ==
          "max_size is 3 at 7; pass .signed_weights = true or .encoding = gbk");
    CHECK(in_brackets(thrown.phrase()) ==
          "[max_size||] is 3 at [|7|]; pass [signed|true|] or [encoding|gbk|truth]");
}

TEST_CASE("a user's text never becomes a mention") {
    const std::string name = "`k`\x1f"
                             "k";
    CHECK(in_brackets(detail::phrase("node ", name)) == "node `k`\\x1fk");
    CHECK(in_brackets(error(name.c_str()).phrase()) == "`k`\\x1fk");
}

TEST_CASE("notes are a vector of text, which a caller may change") {
    note_list notes;
    notes.add("try `k=2`");
    notes.add("try `k=3`");
    notes[0] = "mine";
    notes.emplace_back("more");
    CHECK(notes == std::vector<std::string>{"mine", "try .k = 3", "more"});
    CHECK(detail::joined(notes.phrases(), in_brackets) == "mine, try [k|3|], more");
}

} // namespace kith::test
