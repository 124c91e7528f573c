// Reads the files that a subcommand names, and passes on what the readers guessed.
#pragma once

#include "console.hpp"
#include "requests.hpp"

#include <kith/graph/feature_table.hpp>
#include <kith/graph/tag_sets.hpp>
#include <kith/io/named_communities.hpp>
#include <kith/io/text/strings.hpp>
#include <kith/io/write_communities.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kith::cli {

/// For each wanted name, its place among the known ones, or kith::none.
std::vector<node_id> places_among(const node_names& known, const node_names& wanted);

/// The file's own name, or "standard input".
std::string without_folder(const std::string& path);

class inputs {
public:
    /// Reads the graph, and any tags and features. The nodes that only those name join the graph.
    explicit inputs(const graph_file& graph, const tags_source& tags = {},
                    const features_source& features = {});

    /// For a graph that is held elsewhere: `outline` has its nodes, but none of its edges.
    inputs(graph_file graph, network outline, arc_index edges, arc_index self_loops);

    /// For the workflow.
    [[nodiscard]] workflow::graph_input graph_input() const;

    [[nodiscard]] const csr_graph& graph() const { return net_.graph; }
    /// The edges as the file has them: with layers or slices, between the nodes' copies.
    [[nodiscard]] const csr_graph& listed() const {
        return is_layered() ? net_.layers.stacked() : graph();
    }
    /// The graph without the signs of its weights.
    [[nodiscard]] const csr_graph& links() const {
        return graph().is_signed() ? magnitudes_ : graph();
    }
    [[nodiscard]] bool is_layered() const { return !options().layer_column().empty(); }
    /// If so, communities are of the nodes' copies in the slices, and graph() has no edges.
    [[nodiscard]] bool is_sliced() const { return !options().slices.empty(); }
    /// The node that a row of the communities is of.
    [[nodiscard]] node_id node_of(node_id row) const {
        return is_sliced() ? net_.layers.node_of(row) : row;
    }
    [[nodiscard]] bool is_two_mode() const { return !net_.sides.empty(); }

    [[nodiscard]] const read_options& options() const { return source_.options; }
    [[nodiscard]] const node_names& names() const { return net_.names; }
    /// What people are shown the nodes by.
    [[nodiscard]] const node_names& labels() const { return labels_ ? *labels_ : names(); }
    [[nodiscard]] const network& net() const { return net_; }
    [[nodiscard]] const tag_sets* tags() const { return tags_ ? &*tags_ : nullptr; }
    [[nodiscard]] const feature_table* features() const {
        return features_ ? &*features_ : nullptr;
    }
    [[nodiscard]] unsigned threads() const { return source_.threads; }

    matched_communities communities(const communities_source& source);

    /// Starting labels. A node marked -1 or NA is free, as is one that the file lacks.
    matched_communities start(const communities_source& source);

    /// Throws io_error if they overlap, or share no node with the graph.
    workflow::history previous(communities_source source);

    /// Throws io_error unless the file gives each node one number that is not negative.
    std::vector<double> node_sizes(const communities_source& source);

    /// Empty, or one a layer. Throws usage_error for a list that is not like a=2,b=-1.
    [[nodiscard]] std::vector<double> layer_weights(std::string_view list) const;

    /// Gives the request the tags and features, if its method takes them.
    void add_tables(workflow::request& run) const;

    /// `slice`, `side` and the nodes' labels, where the graph has them.
    [[nodiscard]] std::vector<table_column> table_columns() const;

    /// The names for a table whose column `side` tells them apart: as typed.
    [[nodiscard]] const node_names& table_names() const {
        return table_names_ ? *table_names_ : names();
    }

    /// Empty if the source names nothing. A node with no community is unknown, and not in `common`.
    std::optional<matched_communities> truth(const communities_source& source);

    /// Says it on standard error, and keeps it for the JSON.
    void remark(const std::string& line);
    void remark(const note_list& notes, const std::string& path = {});

    /// If a table is `guarding` formulas, says whether that changes any name.
    void remark_on_guards(bool guarding);

    /// What is to be passed on to others tells nothing of the writer's `folders`.
    [[nodiscard]] std::vector<std::string> notes(bool folders = true) const;

    /// Whether the graph is directed only as an edge list is beside tags.
    [[nodiscard]] bool is_directed_by_tags() const {
        return options().unstated_direction == direction::directed && !options().direction &&
               net_.format == graph_format::edge_list && graph().is_directed();
    }

    /// Returns work(). A complaint about the graph gets the nodes' names.
    template <class Work>
    auto naming(const Work& work) const {
        try {
            return work();
        } catch (const graph_error& wrong) {
            throw graph_error(spelled(wrong.phrase(), &names()));
        }
    }

    /// nodes, edges, self_loops, directed, weighted; and with tags, how many users lack what.
    [[nodiscard]] json facts() const;

private:
    input open_bytes(const std::string& path);
    input open(const std::string& path, const std::string& own_encoding);
    input open_communities(const communities_source& source);
    named_communities read_named(const communities_source& source, std::string_view purpose);
    named_communities read_named(input in, const communities_source& source,
                                 std::string_view purpose, workflow::history* earlier);
    matched_communities read_matched(const communities_source& source, std::string_view purpose);
    [[nodiscard]] matched_communities match_rows(const named_communities& named) const;
    [[nodiscard]] table_options side_table_options(const file_settings& file) const;
    void remark_on(const std::string& path, const std::string& line);
    void report_new_nodes(const std::string& path, node_id count, const char* noun);
    void report_merges();
    void report_mismatch(const std::string& path, const matched_communities& matched);

    graph_file source_;
    network net_;
    arc_index edges_ = 0;
    arc_index self_loops_ = 0;
    bool edges_elsewhere_ = false;
    csr_graph magnitudes_;
    std::optional<node_names> table_names_; // where they differ from the nodes'
    std::optional<node_names> labels_;
    std::optional<tag_sets> tags_;
    std::optional<feature_table> features_;
    std::vector<std::pair<std::string, std::string>> notes_; // any file, and the line
    bool used_standard_input_ = false;
};

} // namespace kith::cli
