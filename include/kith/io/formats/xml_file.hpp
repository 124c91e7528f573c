// Opt-in: an XML file in memory, through pugixml, which expands no entities of a DOCTYPE and
// fetches nothing. Messages know the line of an element.
#pragma once

#include <kith/io/building/node_list.hpp>
#include <kith/io/text/text_reader.hpp>

#include <pugixml.hpp>

#include <algorithm>
#include <cstddef>
#include <new>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

/// An element's name, without its namespace.
inline std::string_view xml_tag(pugi::xml_node element) {
    const std::string_view name = element.name();
    return name.substr(name.find(':') + 1);
}

class xml_file {
public:
    explicit xml_file(text_reader& text) : text_(&text) {}

    /// Returns the root, which must be named as the format is.
    pugi::xml_node parse(std::string_view format) {
        for (std::string_view block = text_->peek(); !block.empty(); block = text_->peek()) {
            for (std::size_t at = block.find('\n'); at != std::string_view::npos;
                 at = block.find('\n', at + 1)) {
                line_ends_.push_back(xml_.size() + at);
            }
            xml_ += block;
            text_->skip(block.size(), line_ends_.size() - text_->line());
        }
        const auto parsed = document_.load_buffer_inplace(
            xml_.data(), xml_.size(), pugi::parse_default | pugi::parse_ws_pcdata_single,
            pugi::encoding_utf8);
        if (parsed.status == pugi::status_out_of_memory) {
            throw std::bad_alloc();
        }
        if (!parsed) {
            point_at(parsed.offset);
            const bool at_end = static_cast<std::size_t>(parsed.offset) + 2 >= xml_.size();
            text_->fail("the XML is ",
                        at_end ? "truncated: " : "damaged: ", lower_case(parsed.description()));
        }
        const pugi::xml_node root = document_.document_element();
        if (xml_tag(root) != lower_case(format)) {
            point_at(root);
            text_->fail("this XML is ", quote(xml_tag(root)), ", not ", format);
        }
        return root;
    }

    void point_at(pugi::xml_node element) { point_at(element.offset_debug()); }

    std::string_view require(pugi::xml_node element, const char* name) const {
        const std::string_view value = element.attribute(name).value();
        if (value.empty()) {
            text_->fail("the ", xml_tag(element), " has no ", name);
        }
        return valid(value);
    }

    // A character reference can spell what the decoder would have refused.
    [[nodiscard]] std::string_view valid(std::string_view value) const {
        if (find_invalid_utf8(value) != std::string_view::npos) {
            text_->fail("a character reference stands for no Unicode character");
        }
        return value;
    }

    /// From an element with the attributes x and y.
    void set_position(node_list& nodes, pugi::xml_node element) const {
        for (const char* axis : {"x", "y"}) {
            nodes.set(axis, valid(element.attribute(axis).value()));
        }
    }

private:
    void point_at(std::ptrdiff_t offset) {
        const auto after = std::ranges::lower_bound(line_ends_, static_cast<std::size_t>(offset));
        text_->point_at(static_cast<std::uint64_t>(after - line_ends_.begin()) + 1);
    }

    text_reader* text_;
    std::string xml_;
    std::vector<std::size_t> line_ends_;
    pugi::xml_document document_;
};

} // namespace kith::detail
