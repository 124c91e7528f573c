// The words of an error or a note, with the options and nodes that they mention kept as data. A
// C++ caller reads text(), and the command and Python spell those mentions in their own ways.
#pragma once

#include <kith/detail/message.hpp>

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace kith::detail {

/// An option, under the name that the tables of methods and of reading options give it.
struct mention {
    std::string_view option;  // empty for a node, whose number is then the value
    std::string_view value{}; // "true", "false", a number or a word, if one is advised
    std::string_view file{};  // such as "truth", for an option of another file than the graph's
};

struct node_mention {
    std::int64_t id;
};

/// Made of text, numbers, mentions and other phrases. A string literal, and no other text, may
/// mention options between backticks: "`max_size` is ", 3, "; pass `format=edges`".
class phrase {
public:
    phrase() = default;
    phrase(const char* literal) { add(literal); }

    template <class... Parts>
    KITH_DETAIL_COLD explicit phrase(const Parts&... parts) {
        (add(parts), ...);
    }

    [[nodiscard]] bool empty() const { return packed_.empty(); }

    /// Calls visit(text) and visit(mention) for the parts, in order.
    template <class Visit>
    void for_each_part(const Visit& visit) const {
        std::string_view rest = packed_;
        for (visit(take(rest, mark)); !rest.empty(); visit(take(rest, mark))) {
            visit(mention{take(rest, mark), take(rest, mark), take(rest, mark)});
        }
    }

    /// With spell(mention) for each mention.
    template <class Spell>
    [[nodiscard]] std::string spelled(const Spell& spell) const {
        std::string words;
        for_each_part([&]<class Part>(const Part& part) {
            if constexpr (std::is_same_v<Part, mention>) {
                append_text(words, spell(part));
            } else {
                append_text(words, part);
            }
        });
        return words;
    }

    [[nodiscard]] KITH_DETAIL_COLD std::string text() const { return spelled(as_in_cpp); }

    /// The whole phrase as one string, for an exception to hold or an MPI rank to send.
    [[nodiscard]] const std::string& packed() const { return packed_; }

    static phrase unpacked(std::string_view packed) {
        phrase whole;
        whole.packed_ = packed;
        return whole;
    }

private:
    static constexpr char mark = '\x1f'; // around a mention, and between its three members

    KITH_DETAIL_COLD static std::string_view take(std::string_view& rest, char end) {
        const std::string_view first = rest.substr(0, rest.find(end));
        rest.remove_prefix(std::min(rest.size(), first.size() + 1));
        return first;
    }

    KITH_DETAIL_COLD static std::string as_in_cpp(const mention& m) {
        const std::string_view member = m.option == "signed"     ? "signed_weights"
                                        : m.option == "directed" ? "direction"
                                                                 : m.option;
        const std::string_view value = m.value == "edges"       ? "edge_list"
                                       : m.option != "directed" ? m.value
                                       : m.value == "true"      ? "directed"
                                                                : "undirected";
        return member.empty() || m.value.empty() ? message(member, m.value)
                                                 : message('.', member, " = ", value);
    }

    KITH_DETAIL_COLD void add_text(std::string_view text) {
        for (const char c : text) {
            append_text(packed_, c == mark ? "\\x1f" : std::string_view(&c, 1));
        }
    }

    KITH_DETAIL_COLD void add_mention(const mention& m) {
        for (const std::string_view member : {m.option, m.value, m.file}) {
            packed_ += mark;
            add_text(member);
        }
        packed_ += mark;
    }

    KITH_DETAIL_COLD void add_literal(std::string_view rest) {
        for (add_text(take(rest, '`')); !rest.empty(); add_text(take(rest, '`'))) {
            std::string_view value = take(rest, '`');
            const std::string_view option = take(value, '=');
            add_mention({option, value});
        }
    }

    template <class Part>
    void add(const Part& part) {
        if constexpr (std::is_same_v<Part, phrase>) {
            append_text(packed_, part.packed_);
        } else if constexpr (std::is_same_v<Part, mention>) {
            add_mention(part);
        } else if constexpr (std::is_same_v<Part, node_mention>) {
            add_mention({"", message(part.id)});
        } else if constexpr (std::is_convertible_v<const Part&, const char*>) {
            add_literal(part);
        } else if constexpr (std::is_arithmetic_v<Part>) {
            append(packed_, part);
        } else {
            add_text(part);
        }
    }

    std::string packed_;
};

/// An option with a value that is known only at run time.
template <class Value>
phrase setting(std::string_view option, const Value& value, std::string_view file = {}) {
    return phrase(mention{option, message(value), file});
}

} // namespace kith::detail
