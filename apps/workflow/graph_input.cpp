#include "graph_input.hpp"

namespace kith::workflow {

note_list notes_on(const merge_report& merged, bool weighted) {
    note_list notes;
    if (merged.both_directions) {
        notes.add("every edge is listed in both directions, and counts once");
    } else if (merged.repeats != 0) {
        notes.add(counted(merged.repeats, "repeated edge"),
                  weighted ? " merged, with the weights added" : " merged");
    }
    if (merged.zero_weights != 0) {
        notes.add(counted(merged.zero_weights, "edge"), " of weight 0 left out");
    }
    return notes;
}

labelled_cover with_labels(std::size_t nodes, std::vector<membership> memberships,
                           const std::vector<std::string>& labels,
                           std::vector<community_id>* places) {
    std::vector<community_id> own;
    places = places != nullptr ? places : &own;
    labelled_cover made{cover(nodes, std::move(memberships), places)};
    for (const community_id place : *places) {
        made.labels.push_back(labels.empty() ? message(place) : labels.at(place));
    }
    return made;
}

} // namespace kith::workflow
