// A tracker's keys as text, for its file.
#pragma once

#include <kith/detail/message.hpp>

#include <charconv>
#include <concepts>
#include <optional>
#include <string>
#include <string_view>

namespace kith::detail {

template <class G>
concept has_keys = requires(const G& g) { g.keys(); };

template <class Key>
concept storable_key = std::integral<Key> || std::same_as<Key, std::string>;

template <class Key>
struct usual_key_text {
    static_assert(storable_key<Key>,
                  "for keys of this type, pass save a function that gives a key's text");

    std::string operator()(const Key& key) const {
        if constexpr (std::integral<Key>) {
            return message(+key);
        } else {
            return key;
        }
    }
};

template <class Key>
struct usual_key_parser {
    static_assert(storable_key<Key>,
                  "for keys of this type, pass load a function that gives a text's key");

    std::optional<Key> operator()(std::string_view text) const {
        if constexpr (std::integral<Key>) {
            Key key{};
            const auto [end, failure] =
                std::from_chars(text.data(), text.data() + text.size(), key);
            return failure == std::errc() && end == text.data() + text.size() ? std::optional(key)
                                                                              : std::nullopt;
        } else {
            return Key(text);
        }
    }
};

} // namespace kith::detail
