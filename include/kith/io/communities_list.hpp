// Communities as a file gives them, by name.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>
#include <kith/graph/node_names.hpp>
#include <kith/notes.hpp>

#include <string>
#include <vector>

namespace kith {

/// What kith::read_communities returns. kith::match ties it to a graph's nodes.
struct named_communities {
    node_names nodes;                     ///< distinct, in order of first appearance
    node_names labels;                    ///< what the file calls each community
    std::vector<membership> memberships;  ///< by place in `nodes` and `labels`
    note_list notes;                      ///< the reader's guesses
    std::vector<std::string> core_tags{}; ///< by place in `labels`, if the file has such a column
    /// Whether each name is of a node in a slice: see read_communities_options.
    bool by_slice = false;
    std::vector<std::string> columns{}; ///< the headings of a table, if it has any
};

} // namespace kith

#include <kith/detail/restore_macros.hpp>
