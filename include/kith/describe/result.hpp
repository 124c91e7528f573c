// What kith::describe returns.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/metrics/profile.hpp>

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace kith {

/// A value that is commoner in a community than among the other nodes that have its attribute.
struct enrichment {
    std::string attribute;      ///< or "tag"
    std::string value;          ///< as typed
    node_id holders = 0;        ///< the members that have it
    double share = 0;           ///< of the members
    double share_elsewhere = 0; ///< of the other nodes
    double p = 1;               ///< uncorrected_p times the number of tests (Bonferroni)
    double uncorrected_p = 1;   ///< of Fisher's exact test, one-sided
};

/// How a number differs between a community and the other nodes that have it.
struct mean_difference {
    std::string attribute;     ///< or the feature's column
    double mean = 0;           ///< of the members
    double mean_elsewhere = 0; ///< of the other nodes
    /// The difference of the means over their pooled standard deviation (Cohen's d). If neither
    /// side varies, the deviation of all nodes stands in.
    double difference = 0;
    double p = 1; ///< of the rank-sum test, two-sided, and corrected as for an enrichment
};

/// A community's profile, and what sets it apart.
struct community_description : community_profile {
    std::vector<enrichment> enriched{};         ///< the significant ones, the surest first
    std::vector<mean_difference> differences{}; ///< significant or not, the largest first
};

/// How well an attribute explains the communities, among the nodes that have it.
struct attribute_fit {
    std::string attribute; ///< or the feature's column
    /// See kith::ami. Numbers that are no codes are first cut into fifths. Features have none.
    std::optional<double> ami{};
    /// Of numbers: the share of their variance that lies between communities.
    std::optional<double> explained_variance{};
};

/// The edges between two communities.
struct community_link {
    community_id first = 0;  ///< the lower
    community_id second = 0; ///< the higher
    double weight = 0;       ///< of the edges between them
    double expected = 0;     ///< that weight in a random graph with the same degrees
    /// The nodes of either that have the most of that weight, and then kith::none.
    std::array<node_id, 3> carriers{none, none, none};
    std::array<double, 3> carried{}; ///< their weights to the other community
};

/// All but `communities` take each node in its strongest community, and ignore signs.
struct describe_result {
    std::vector<community_description> communities; ///< by their numbers
    std::vector<attribute_fit> attributes;          ///< and then the features
    /// For each node, 0 if all its weight goes to one community, and near 1 if it is spread over
    /// many (Guimera and Amaral).
    std::vector<double> participation;
    /// For each node, by how many standard deviations its weight to its own community lies above
    /// the members' mean. It is 0 if they all have the same.
    std::vector<double> within_z;
    std::vector<community_link> between; ///< each linked pair, in rising order
};

} // namespace kith

#include <kith/detail/restore_macros.hpp>
