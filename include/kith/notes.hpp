// What kith guessed, left out or could not reach, in words for the user.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detail/phrase.hpp>

#include <string>
#include <utility>
#include <vector>

namespace kith {

/// A vector of lines of text, in which options are named as in C++.
class note_list : public std::vector<std::string> {
public:
    using vector::vector;
    note_list() = default;
    /// Implicit, so that a plain vector can stand wherever these do.
    note_list(std::vector<std::string> lines) : vector(std::move(lines)) {}

    /// For the library's own use: adds the phrase that has these parts.
    template <class... Parts>
    void add(const Parts&... parts) {
        add_phrase(detail::phrase(parts...));
    }

    /// The same notes, for a front end that has its own names for options.
    [[nodiscard]] KITH_DETAIL_COLD std::vector<detail::phrase> phrases() const {
        std::vector<detail::phrase> all = phrases_;
        all.resize(size());
        for (std::size_t i = 0; i < size(); ++i) { // a caller may have changed the text
            all[i] = all[i].text() == (*this)[i] ? all[i] : detail::phrase((*this)[i]);
        }
        return all;
    }

private:
    KITH_DETAIL_COLD void add_phrase(const detail::phrase& note) {
        phrases_.resize(size());
        phrases_.push_back(note);
        push_back(note.text());
    }

    std::vector<detail::phrase> phrases_;
};

} // namespace kith

#include <kith/detail/restore_macros.hpp>
