// Puts what a reader returns into one line of text, so that tests can be tables.
#pragma once

#include "support/catch.hpp"

#include <kith/io/all_formats.hpp>

#include <functional>
#include <initializer_list>
#include <string>
#include <vector>

namespace kith::test {

using detail::message;

inline std::string listed(const node_names& names) {
    std::string text;
    for (node_id v = 0; v < names.size(); ++v) {
        text += message(v == 0 ? "" : "|", names[v]);
    }
    return text;
}

/// "a|b|c: a-b=2 b-c=1" for a weighted graph, "a|b: a>b" for a directed one.
inline std::string described(const network& net) {
    const csr_graph& g = net.graph;
    std::string text = listed(net.names) + ':';
    for (node_id v = 0; v < g.node_count(); ++v) {
        for (std::size_t i = 0; i < g.neighbours(v).size(); ++i) {
            if (const node_id u = g.neighbours(v)[i]; g.is_directed() || u >= v) {
                text += message(' ', net.names[v], g.is_directed() ? '>' : '-', net.names[u],
                                g.is_weighted() ? message('=', g.weights(v)[i]) : "");
            }
        }
    }
    return text;
}

inline network read_text(const std::string& text, const read_options& options = {},
                         const std::string& name = "f") {
    return read_any_graph(input::from_text(text, name), options);
}

/// The message of the kith::error that `action` throws.
inline std::string error_of(const std::function<void()>& action) {
    try {
        action();
    } catch (const error& refusal) {
        return refusal.what();
    }
    return "(no error)";
}

inline void check_same(const std::string& found, const std::string& expected,
                       const std::string& context = {}) {
    INFO(context.substr(0, 300));
    CHECK(found == expected);
}

inline void check_mentions(const std::string& found, const std::string& part,
                           const std::string& context = {}) {
    INFO(context.substr(0, 300));
    CHECK_THAT(found, mentions(part));
}

/// The notes must mention `part`; if that is empty, there must be none.
inline void check_notes(const std::vector<std::string>& notes, const std::string& part,
                        const std::string& context) {
    std::string all;
    for (const std::string& note : notes) {
        all += note + '\n';
    }
    part.empty() ? check_same(all, "", context) : check_mentions(all, part, context);
}

struct reading {
    const char* text;
    const char* graph;
    const char* note = "";
};

inline void check_readings(std::initializer_list<reading> rows, const read_options& options = {},
                           const std::string& name = "f") {
    for (const reading& row : rows) {
        network net;
        check_same(error_of([&] { net = read_text(row.text, options, name); }), "(no error)",
                   row.text);
        check_same(described(net), row.graph, row.text);
        check_notes(net.notes, row.note, row.text);
    }
}

struct refusal {
    const char* text;
    const char* cause;
};

inline void check_refusal(const std::string& text, const std::string& cause,
                          const read_options& options = {}, const std::string& name = "f") {
    check_mentions(error_of([&] { read_text(text, options, name); }), cause, text);
}

inline void check_refusals(std::initializer_list<refusal> rows, const read_options& options = {},
                           const std::string& name = "f") {
    for (const refusal& row : rows) {
        check_refusal(row.text, row.cause, options, name);
    }
}

inline std::string repeated(const std::string& piece, std::size_t times) {
    std::string text;
    for (std::size_t i = 0; i < times; ++i) {
        text += piece;
    }
    return text;
}

} // namespace kith::test
