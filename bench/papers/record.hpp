// One line of output: tab-separated key=value fields, the first of which is the record's kind.
#pragma once

#include <iostream>
#include <sstream>
#include <string>
#include <string_view>

namespace papers {

class record {
public:
    explicit record(std::string_view kind) : line_("kind=") { line_ += kind; }

    template <class Value>
    record& add(std::string_view key, const Value& value) {
        std::ostringstream field;
        field << '\t' << key << '=' << value;
        line_ += field.str();
        return *this;
    }

    void print() const { std::cout << line_ << '\n' << std::flush; }

private:
    std::string line_;
};

} // namespace papers
