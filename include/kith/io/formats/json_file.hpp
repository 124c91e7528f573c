// Opt-in: JSON as a stream of values, through nlohmann-json's parser. Nothing is kept but the path
// to the current value, so a reader needs only the memory of what it keeps itself.
#pragma once

#include <kith/io/text/text_reader.hpp>

#include <nlohmann/json.hpp>

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

enum class json_kind : std::uint8_t { null, truth, count, number, string, list, object };

/// A list or an object has its text only if the reader did not enter it, and then cut short just
/// past the limit on names.
struct json_value {
    json_kind kind;
    std::string text;
};

/// The keys that lead to a value. In a list, the key is empty.
using json_path = std::span<const std::string>;

/// The characters of a file, with quotes around the NaN and Infinity that Python writes.
class json_characters {
public:
    struct iterator {
        using iterator_category = std::input_iterator_tag;
        using value_type = char;
        using difference_type = std::ptrdiff_t;
        using pointer = const char*;
        using reference = char;

        json_characters* all = nullptr;

        char operator*() const { return all->current_; }
        bool operator==(const iterator& /*end*/) const { return all->has_ended(); }
        iterator& operator++() {
            all->advance();
            return *this;
        }
    };

    explicit json_characters(text_reader& text) : text_(&text) { advance(); }

    [[nodiscard]] bool has_ended() const { return ended_; }

private:
    void advance() {
        constexpr std::size_t between_looks = std::size_t{1} << 16U;
        if (++count_ % between_looks == 0) { // a line may be the whole file
            text_->check_stop();
        }
        if (current_ == '\n' && !text_->next_line(line_)) {
            ended_ = true;
            return;
        }
        if (!in_string_ && word_.empty() && !line_.empty() && contains("NI-", line_.substr(0, 1))) {
            quote_word();
        }
        std::string_view& from = word_.empty() ? line_ : word_;
        const bool escaped = escapes_;
        current_ = from.empty() ? '\n' : from[0];
        from.remove_prefix(from.empty() ? 0 : 1);
        escapes_ = current_ == '\\' && !escaped;
        in_string_ = in_string_ != (current_ == '"' && !escaped);
    }

    void quote_word() {
        for (const std::string_view quoted : {R"("NaN")", R"("Infinity")", R"("-Infinity")"}) {
            if (line_.starts_with(quoted.substr(1, quoted.size() - 2))) {
                line_.remove_prefix(quoted.size() - 2);
                word_ = quoted;
                return;
            }
        }
    }

    text_reader* text_;
    std::string_view line_;
    std::string_view word_; // comes before the line's rest
    std::size_t count_ = 0;
    char current_ = '\n';
    bool in_string_ = false;
    bool escapes_ = false;
    bool ended_ = false;
};

/// Takes the parser's events. For each list or object it asks reader.enter(path, kind). If that is
/// true, reader.leave(path) follows the values within. Any other value goes to reader.take(path,
/// value).
template <class Reader>
class json_events {
public:
    json_events(text_reader& text, const json_characters& characters, Reader& reader)
        : text_(&text), characters_(&characters), reader_(&reader) {}

    bool null() { return put(json_kind::null, "null"); }
    bool boolean(bool value) { return put(json_kind::truth, value ? "true" : "false"); }
    bool number_integer(std::int64_t value) { return put(json_kind::number, message(value)); }
    bool number_unsigned(std::uint64_t value) { return put(json_kind::count, message(value)); }
    bool number_float(double value, const std::string& /*typed*/) {
        return put(json_kind::number, nlohmann::json(value).dump());
    }
    bool string(std::string& value) { return put(json_kind::string, std::move(value)); }
    static bool binary(nlohmann::json::binary_t& /*never in text*/) { return false; }
    bool start_object(std::size_t /*size*/) { return open(json_kind::object, "{"); }
    bool start_array(std::size_t /*size*/) { return open(json_kind::list, "["); }
    bool end_object() { return close("}"); }
    bool end_array() { return close("]"); }

    bool key(std::string& name) {
        passed_ == 0 ? path_.back().swap(name) : spell(nlohmann::json(name).dump() + ':');
        return true;
    }

    bool parse_error(std::size_t /*place*/, const std::string& /*token*/,
                     const nlohmann::json::exception& cause) {
        constexpr int number_overflow = 406;
        text_->fail("the JSON ", cause.id == number_overflow ? "holds a number that is too large"
                                 : characters_->has_ended()  ? "is truncated"
                                                             : "is damaged");
    }

private:
    void spell(std::string_view piece) {
        std::string& text = whole_.text;
        if (text.size() <= limits::name_bytes) {
            const bool follows =
                !text.empty() && !contains("[{:", std::string_view(text).substr(text.size() - 1));
            (text += follows && !contains("]}", piece) ? "," : "") += piece;
        }
    }

    bool put(json_kind kind, std::string text) {
        if (passed_ == 0) {
            reader_->take(path_, {kind, std::move(text)});
        } else {
            spell(kind == json_kind::string ? nlohmann::json(text).dump() : text);
        }
        return true;
    }

    bool open(json_kind kind, std::string_view bracket) {
        if (path_.size() + passed_ == limits::nesting) {
            text_->fail("the JSON is nested deeper than the limit of ", limits::nesting);
        }
        if (passed_ == 0 && reader_->enter(path_, kind)) {
            path_.emplace_back();
            return true;
        }
        if (passed_++ == 0) {
            whole_ = {kind, ""};
        }
        spell(bracket);
        return true;
    }

    bool close(std::string_view bracket) {
        if (passed_ == 0) {
            path_.pop_back();
            reader_->leave(path_);
            return true;
        }
        spell(bracket);
        return --passed_ != 0 || put(whole_.kind, std::move(whole_.text));
    }

    text_reader* text_;
    const json_characters* characters_;
    Reader* reader_;
    std::vector<std::string> path_;
    std::size_t passed_ = 0; // the depth within a value that the reader did not enter
    json_value whole_{};     // that value
};

template <class Reader>
void stream_json(text_reader& text, Reader& reader) {
    json_characters characters(text);
    json_events<Reader> events(text, characters, reader);
    const json_characters::iterator at{&characters};
    nlohmann::json::sax_parse(at, at, &events);
}

} // namespace kith::detail
