#include "io/reading.hpp"

#include <kith/io/text/table_reader.hpp>

namespace kith::test {

TEST_CASE("the delimiter is told from the rows") {
    const char* path = "a|b|c: a-b=2 b-c=1.5";
    check_readings({{"a b 2\nb   c\t1.5 # remark\n", path},
                    {"a\tb\t2\nb\tc\t1.5\n", path},
                    {" a , b , 2 \n,,\nb,c,1.5,,\n", path},
                    {"a;b;2\nb;c;1,5\n", path},
                    {"a|b|2\nb|c|1.5\n", path},
                    {"sep=:\na:b:2\nb:c:1.5\n", path},
                    {"\"a\",\"b\",\"2\"\n\u00a0b\u3000,c,\"1,5\"\n", path},
                    {"a x,b\nb,c y\n", "a x|b|c y: a x-b b-c y"},
                    {"a, x\tb\nb\tc; y\n", "a, x|b|c; y: a, x-b b-c; y"},
                    {"1 2 0,5\n2 3 1,5\n", "1|2|3: 1-2=0.5 2-3=1.5"}});
    check_readings({{"a,x b,y\n", "a,x|b,y: a,x-b,y"}}, {.table = {.delimiter = ' '}});
}

TEST_CASE("fields are quoted as in RFC 4180") {
    check_readings(
        {{"\"a,1\",\"say \"\"b\"\"\"\n", "a,1|say \"b\": a,1-say \"b\""},
         {"\"a\r\n\r\n# b\",c\nc,d\n", "a\n\n# b|c|d: a\n\n# b-c c-d", "spans several lines"},
         {"\" a\",b\n", " a|b:  a-b"},
         {"\"Al\" Smith,5'2\"\n", "\"Al\" Smith|5'2\": \"Al\" Smith-5'2\""},
         {"\"a 1\" \"b 2\"\n", "a 1|b 2: a 1-b 2"}});
    check_refusals({{"a,b\nb,c\nc,\"d\ne,f\n", "f:3: a quote opens here and never closes"}});
}

TEST_CASE("a delimiter inside quotes or brackets is part of the name") {
    const char* grid = "(0, 0)|(0, 1)|(1, 1): (0, 0)-(0, 1) (0, 0)-(1, 1) (0, 1)-(1, 1)";
    check_readings({{"Ann \"Ray, Bo\"\nCy \"Ray, Bo\"\nAnn \"Fox, Di\"\n",
                     "Ann|Cy|Fox, Di|Ray, Bo: Ann-Fox, Di Ann-Ray, Bo Cy-Ray, Bo"},
                    {"a,\"b; c\"\n", "a|b; c: a-b; c"},
                    {"(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n(1, 1) (0, 0) {}\n", grid},
                    {"(0, 0),(0, 1)\n(0, 1),(1, 1)\n(1, 1),(0, 0)\n", grid},
                    {"( ) 2\n", "(|): (-)=2"},
                    {"(a:\tb)\n", "(a:|b): (a:-b)"},
                    {"a b 0,5\nb c 1,5\nc a 2\n", "a|b|c: a-b=0.5 a-c=2 b-c=1.5"}});
    check_refusals({{"(1, 2)\n(2, 3)\n", "f:1: the row '(1, 2)' lacks a target"}});
}

TEST_CASE("titles and headers are not edges, and guesses about them are noted") {
    const char* path = "1|2|3: 1-2 2-3";
    check_readings(
        {{" SOURCE , Target\n1,2\n2,3\n", path},
         {"源,目标\n1,2\n2,3\n", path},
         {"My network\n\nfrom,to\n1,2\n2,3\n", path, "line 1, 'My network', was skipped"},
         {"Exported on Monday\n1 2\n2 3\n", path, "skipped as a title"},
         {"left,right\n1,2\n2,3\n", path, "'left,right', was taken for a header"},
         {"from,to\n1,2\nfrom,to\n2,3\n", path, "line 3 and any like it repeat"},
         {"from,to\n", ":"},
         {"who,whom\na,b\nb,c\n", "a|b|c|who|whom: a-b b-c who-whom", "pass .header = true"},
         {"4 2\n1 2\n2 3\n", "1|2|3|4: 1-2 2-3 2-4", "pass .header = true"}});
    check_readings({{"who,whom\na,b\n", "a|b: a-b"}}, {.table = {.header = true}});
    check_readings({{"from,to\n1,2\n", "1|2|from|to: 1-2 from-to"}}, {.table = {.header = false}});
}

TEST_CASE("a name may start like a comment") {
    check_readings({{"# about\n% more\n1 2\n  # 2 9\n", "1|2: 1-2"},
                    {"source,target\n#a,%b\n# a remark\n", "#a|%b: #a-%b"},
                    {"source,target,weight\n#a,#b,2\n", "#a|#b: #a-#b=2"},
                    {"a b\n#c d\n", "a|b: a-b", "line 2 and any like it were skipped"},
                    {"1\t2\n#tag\t3\n", "1|2: 1-2", ".comments = false"},
                    {"note\tfrom\tto\n\t#a\tb\n", "#a|b: #a-b"}});
    check_readings({{"a b\n#c d\n", "#c|a|b|d: #c-d a-b"}}, {.table = {.comments = false}});
    check_refusals({{"source\ttarget\n\t#x\n", "f:2: the row ' #x' lacks a source"}});
}

TEST_CASE("the decimal mark is learnt, and never guessed in silence") {
    check_readings({{"a;b;1.234,5\nb;c;2.000\n", "a|b|c: a-b=1234.5 b-c=2000"},
                    {"a,b,\"1,234.5\"\nb,c,\"2,000\"\n", "a|b|c: a-b=1234.5 b-c=2000"},
                    {"a;b;1,200\n", "a|b: a-b=1.2"},
                    {"a\tb\t1.200\nb\tc\t0.5\n", "a|b|c: a-b=1.2 b-c=0.5"},
                    {"a;b;1.200\nb;c;7\n", "a|b|c: a-b=1.2 b-c=7", ".decimal = comma"},
                    {"1\t2\t7\n2\t3\t1.200\n", "1|2|3: 1-2=7 2-3=1.2", ".decimal = comma"},
                    {"a;b;1\u00a0200,5\nb;c;2 000\n", "a|b|c: a-b=1200.5 b-c=2000"},
                    {"a,b,1'200.5\n", "a|b: a-b=1200.5"},
                    {"a b +1e-3\n", "a|b: a-b=0.001"}});
    check_notes(read_text(repeated("1;2;7\n", 300) + "2;3;1.200\n").notes, "'1.200'", "late");
    check_refusals({{"a\tb\t1,200\n", "f:1: the weight '1,200' leaves the decimal mark in doubt"},
                    {"a;b;0.5\nb;c;0,5\n", "f:2: the weight '0,5'"}});
    check_readings({{"a\tb\t1,200\n", "a|b: a-b=1200"}},
                   {.table = {.decimal = decimal_mark::point}});
    check_readings({{"1;2;1\n2;3;1.200\n", "1|2|3: 1-2=1 2-3=1200"}},
                   {.table = {.decimal = decimal_mark::comma}});
}

} // namespace kith::test
