// What the page knows of single nodes. Those that it draws get a record, then others while there is
// room. If some are left, a compact index still gives each one's name and community.
#pragma once

#include "survey.hpp"

#include <span>
#include <string>
#include <vector>

namespace kith::report {

class node_records {
public:
    /// `copy_homes` has the community of each copy, if there are slices.
    node_records(const subject& given, const detail::graph_view& g,
                 const std::vector<survey>& scales, std::size_t chosen,
                 std::span<const community_id> copy_homes);

    /// The place of the node's record, which is made if there is none.
    node_id place_of(node_id v);

    [[nodiscard]] std::size_t bytes() const { return text_.size(); }

    /// The members "records" and "index", in about so many bytes.
    std::string finish(std::size_t most_bytes);

private:
    [[nodiscard]] std::string record_of(node_id v);
    [[nodiscard]] std::string stays_of(node_id v) const;
    [[nodiscard]] std::string index(std::size_t most_bytes) const;

    const subject* given_;
    detail::graph_view graph_;
    const std::vector<survey>* scales_;
    const survey* chosen_;
    std::span<const community_id> copy_homes_;
    detail::jagged<detail::endpoints> copies_; // of each node: the slice, and the copy
    detail::buffer<node_id> places_;
    detail::label_sums sums_;
    node_id count_ = 0;
    std::string text_;
};

/// For each, its community and its share of the volume in thousandths.
std::string near_list(std::span<const detail::weighed_label> near, double volume);

} // namespace kith::report
