// Collects the rows of a file of communities.
#pragma once

#include <kith/io/communities_list.hpp>
#include <kith/io/text/strings.hpp>

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace kith::detail {

/// What scikit-learn, R, pandas and kith's own graph files give a node that has no community.
inline bool marks_no_community(std::string_view label) {
    return parse_number(label) == -1.0 || marks_missing(label) || label == "None";
}

class named_communities_builder {
public:
    node_id add_node(std::string_view name) { return nodes_.intern(name); }

    void add(std::string_view node, std::string_view label, double strength = 1) {
        memberships_.push_back(
            {.node = add_node(node), .community = labels_.intern(label), .strength = strength});
    }

    /// A node whose `mark` says that it has no community. A note counts them.
    void add_unlabelled(std::string_view node, std::string_view mark) {
        add_node(node);
        if (unlabelled_++ == 0) {
            first_mark_ = mark;
        }
    }

    [[nodiscard]] const node_names& labels() const { return labels_.names(); }

    /// For the community of the last membership added.
    void set_core_tags(std::string_view tags) {
        core_tags_.resize(labels_.size());
        core_tags_[memberships_.back().community] = tags;
    }

    named_communities finish(note_list notes = {}) {
        if (unlabelled_ != 0) {
            notes.add(quote(first_mark_), " was read as no community, for ", unlabelled_,
                      unlabelled_ == 1 ? " node" : " nodes");
        }
        return {std::exchange(nodes_, {}).names(), labels_.names(), std::move(memberships_),
                std::move(notes), std::move(core_tags_)};
    }

private:
    name_table nodes_;
    name_table labels_;
    std::vector<membership> memberships_;
    std::vector<std::string> core_tags_;
    std::size_t unlabelled_ = 0;
    std::string first_mark_;
};

} // namespace kith::detail
