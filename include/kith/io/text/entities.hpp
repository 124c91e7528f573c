// Character references, such as &amp; and &#233;, as GML and XML use them.
#pragma once

#include <algorithm>
#include <kith/error.hpp>
#include <kith/io/text/strings.hpp>
#include <kith/io/text/unicode.hpp>

#include <charconv>
#include <cstdint>
#include <string>
#include <string_view>

namespace kith::detail {

/// The character that a reference's name stands for, or 0.
inline std::uint32_t referenced_character(std::string_view name) {
    if (name.starts_with('#')) {
        const bool hex = name.starts_with("#x") || name.starts_with("#X");
        const char* end = name.data() + name.size();
        std::uint32_t code = 0;
        return std::from_chars(name.data() + (hex ? 2 : 1), end, code, hex ? 16 : 10).ptr == end &&
                       is_character(code)
                   ? code
                   : 0;
    }
    std::string_view markup = "quot amp apos lt gt";
    for (const char c : std::string_view("\"&'<>")) {
        if (take_word(markup) == name) {
            return static_cast<unsigned char>(c);
        }
    }
    std::string_view latin1 =
        "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg "
        "plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 "
        "iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml "
        "Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash "
        "Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring "
        "aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve "
        "oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml ";
    for (std::uint32_t code = 0xa0; code <= 0xff; ++code) {
        if (take_word(latin1) == name) {
            return code;
        }
    }
    return 0;
}

/// An ampersand that starts no known reference stays as it is.
inline std::string resolve_references(std::string_view text) {
    std::string plain;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const std::size_t length =
            text[at] == '&' ? text.substr(at + 1, 10).find(';') : std::string_view::npos;
        const std::uint32_t code = length == std::string_view::npos
                                       ? 0
                                       : referenced_character(text.substr(at + 1, length));
        if (code == 0) {
            plain += text[at];
        } else {
            append_utf8(plain, code);
            at += length + 1;
        }
    }
    return plain;
}

/// Writes quotes, ampersands and control characters as references, and either the angle brackets
/// (for XML) or everything beyond ASCII (for GML).
inline std::string with_references(std::string_view text, bool ascii_only) {
    std::string escaped;
    while (!text.empty()) {
        const auto [code, bytes] = first_character(text);
        if (code == '"' || code == '&') {
            escaped += code == '"' ? "&quot;" : "&amp;";
        } else if (code < 0x20 || bytes == 0 ||
                   (ascii_only ? code > 0x7e : code == '<' || code == '>')) {
            escaped += message("&#", code, ';');
        } else {
            escaped += text.substr(0, bytes);
        }
        text.remove_prefix(bytes == 0 ? 1 : bytes);
    }
    return escaped;
}

inline std::string xml_text(std::string_view text) {
    const auto forbidden = [](char c) {
        return is_control(c) && c != '\t' && c != '\n' && c != '\r';
    };
    if (std::ranges::any_of(text, forbidden) || contains(text, "\xef\xbf\xbe") ||
        contains(text, "\xef\xbf\xbf")) {
        throw io_error(
            message("the name ", quote(text),
                    " holds a control character, which XML cannot carry; write GML or a table"));
    }
    return with_references(text, false);
}

} // namespace kith::detail
