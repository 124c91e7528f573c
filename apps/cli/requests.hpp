// What each subcommand is asked to do. The flags fill these in.
#pragma once

#include <kith/detect/around.hpp>
#include <kith/generate/block_model.hpp>
#include <kith/generate/lfr.hpp>
#include <kith/generate/tagged.hpp>
#include <kith/graph/knn_graph.hpp>
#include <kith/io/network.hpp>

#include <workflow/workflow.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace kith::cli {

/// Wrong usage: exit status 2.
class usage_error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// How to read one file, where it differs from the others.
struct file_settings {
    std::string encoding;
    std::optional<std::size_t> index_columns;
};

struct graph_file {
    std::string path;
    read_options options;
    std::string encoding; // of every input file
    std::string own_encoding;
    std::string node_table;
    file_settings node_table_file;
    std::string label_attribute;
    bool points = false; // whether the file is a table of those, which `nearest` links
    knn_options nearest;
    unsigned threads = 0;
};

struct communities_source {
    std::string path;
    std::string format = "table";
    std::string column;
    std::string attribute;
    file_settings file;

    [[nodiscard]] bool is_given() const { return !path.empty() || !attribute.empty(); }
};

struct tags_source {
    std::string path;
    std::string column;
    bool fold_case = false;
    std::vector<std::string> attributes; // in place of a file
    bool follows = true;                 // whether an edge list beside them is one of arcs
    file_settings file;

    [[nodiscard]] bool is_given() const { return !path.empty() || !attributes.empty(); }
};

struct features_source {
    std::string path;
    std::vector<std::string> attributes; // in place of a file
    file_settings file;

    [[nodiscard]] bool is_given() const { return !path.empty() || !attributes.empty(); }
};

/// What the objective takes beside the graph's own columns.
struct layer_settings {
    std::string weights; // as in a=2,b=-1
    std::optional<double> coupling;
};

struct detect_request {
    workflow::request run; // without what files and `layers` give
    graph_file graph;
    communities_source truth;
    tags_source tags;
    features_source features;
    communities_source start;
    std::string output = "-";
    std::string output_format;
    std::string summary;
    bool no_formula_guard = false;
    bool quiet = false;
    std::vector<std::string> more_graphs; // further files of the graph, for kith-mpi
    layer_settings layers;
    communities_source node_sizes;
};

struct report_request {
    detect_request detection; // whose method is empty unless one was named
    communities_source communities;
    std::string title;
};

struct update_request {
    detect_request detection; // of which it has the graph, the options and the outputs
    communities_source previous;
    std::string since;
    std::uint64_t next_label = 0;
};

struct around_request {
    graph_file graph;
    std::vector<std::string> seeds;
    around_options options;
    std::string output = "-";
    std::string summary;
    bool json = false;
    bool no_formula_guard = false;
    bool quiet = false;
};

enum class scored_objective : std::uint8_t { modularity, cpm, map_equation };

struct score_request {
    graph_file graph;
    communities_source communities;
    communities_source truth;
    tags_source tags;
    double resolution = 1;
    std::optional<scored_objective> objective;
    std::optional<std::size_t> top;
    bool omega = false;
    layer_settings layers;
    communities_source node_sizes;
    bool json = false;
};

struct describe_request {
    graph_file graph;
    communities_source communities;
    tags_source tags;
    features_source features;
    std::string output;
    std::string per_node;
    std::string between;
    bool json = false;
    bool no_formula_guard = false;
};

struct info_request {
    graph_file graph;
    bool degrees = false;
    bool clustering = false;
    bool path_length = false;
    bool betweenness = false;
    bool pagerank = false;
    bool all = false;
    node_id samples = 0;
    std::uint64_t seed = 0;
    std::size_t top = 5;
    std::string output;
    bool json = false;
};

struct compare_request {
    graph_file graph;
    communities_source truth;
    tags_source tags;
    features_source features;
    std::vector<std::string> methods;
    std::optional<community_id> k;
    std::optional<std::uint64_t> runs;
    std::uint64_t seed = 0;
    bool json = false;
    bool csv = false;
    std::string lfr; // as in mu=0.1:0.8:0.1,nodes=5000
    std::vector<std::string> outputs;
    std::vector<std::string> measures;

    /// Those that were named, or else all. Throws argument_error for an unknown name.
    [[nodiscard]] std::vector<const method_info*> chosen() const;
    /// With the first seed, and with k if the method takes it.
    [[nodiscard]] method_settings settings_for(const method_info& m) const;
    /// Why a method that was not named is left out on so many edges. Empty if it is not.
    [[nodiscard]] std::string too_slow(const method_info& m, arc_index edges) const;
};

struct draw_request {
    graph_file graph;
    communities_source communities;
    std::string output;
    node_id max_nodes = 300;
};

struct convert_request {
    graph_file graph;
    std::string output;
    std::string output_format;
    std::optional<double> memory;
    std::string scratch;
    bool quiet = false;
};

struct blocks_request {
    block_preset_options preset;
    std::vector<node_id> sizes;
    std::vector<double> probabilities;
    bool directed = false;
    std::uint64_t seed = 0;
    unsigned threads = 0;
};

struct generate_target {
    std::string prefix;
    bool json = false;
};

void run_detect(const detect_request& request);
void run_update(const update_request& request);
void run_around(const around_request& request);
void run_report_page(report_request request);
void run_score(const score_request& request);
void run_describe(const describe_request& request);
void run_info(const info_request& request);
void run_compare(const compare_request& request);
void run_compare_on_lfr(const compare_request& request);
void run_convert(convert_request request);
void run_methods(bool as_json);
void run_draw(const draw_request& request);
void run_generate(const lfr_options& options, const generate_target& target);
void run_generate(blocks_request request, const generate_target& target);
void run_generate(const tagged_options& options, const generate_target& target);

/// Parses the command line and runs it. Returns the exit status, unless an error is thrown.
int run_command_line(const std::vector<std::string>& words);

/// The same for kith-mpi, whose one subcommand is `detect`.
int run_mpi_command_line(const std::vector<std::string>& words,
                         const std::function<void(const detect_request&)>& detect);

} // namespace kith::cli
