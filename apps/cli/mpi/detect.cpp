#include "detect.hpp"

#include "../detect.hpp"

#include <kith/distributed/ranks/distributed_graph.hpp>
#include <kith/distributed/reading/mapped_share.hpp>
#include <kith/io/write_graph.hpp>
#include <kith/methods.hpp>

#include <sys/resource.h>

#include <exception>

namespace kith::cli {

namespace {

/// If the step fails, the other ranks stop too.
void on_first_rank(detail::rank_team& ranks, const std::function<void()>& step) {
    std::exception_ptr failure;
    try {
        if (ranks.rank() == 0) {
            step();
        }
    } catch (const std::runtime_error&) {
        failure = std::current_exception();
    }
    if (ranks.any(failure != nullptr)) {
        std::rethrow_exception(failure ? failure : std::make_exception_ptr(error("rank 0 failed")));
    }
}

void check_offered(const detect_request& request, const detect_steps& steps) {
    const auto refuse_if = [](bool asked, std::string_view what, std::string_view instead) {
        if (asked) {
            throw usage_error(detail::message(what, " is not offered over MPI; ", instead));
        }
    };
    const read_options& reading = request.graph.options;
    refuse_if(request.run.method != "lpa" && request.run.method != "leiden", request.run.method,
              "choose lpa or leiden");
    refuse_if(reading.signed_weights || reading.bipartite || workflow::uses_direction(request.run),
              reading.signed_weights ? "--signed"
              : reading.bipartite    ? "--bipartite"
                                     : "--use-direction",
              "'kith detect' has it");
    refuse_if(!reading.layer_column().empty(), "a graph with layers or slices",
              "'kith detect' has it");
    refuse_if(request.run.has("split_above"), "--split-above", "'kith detect' has it");
    for (const char* option : workflow::preparing_options) {
        refuse_if(request.run.has(option), flag_of(option), "'kith detect' has it");
    }
    refuse_if(!request.graph.node_table.empty(), "--node-table", "'kith detect' has it");
    refuse_if(request.node_sizes.is_given(), "--node-sizes", "'kith detect' has it");
    refuse_if(!request.graph.own_encoding.empty() || !request.graph.encoding.empty(),
              "an encoding for the graph",
              "convert it with iconv. The other files have --truth-encoding and --start-encoding");
    refuse_if(detail::writer_for(steps.output_format()) != nullptr, "a file with the graph in it",
              "write .tsv, .csv or .json");
}

std::uint64_t peak_bytes() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    return static_cast<std::uint64_t>(usage.ru_maxrss);
#else
    return static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
#endif
}

} // namespace

void run_distributed_detect(detail::rank_team& ranks, const detect_request& request) {
    std::optional<detect_steps> steps;
    on_first_rank(ranks, [&] { check_offered(request, steps.emplace(request)); });

    const stopwatch reading;
    std::vector<std::string> paths = request.more_graphs;
    paths.insert(paths.begin(), request.graph.path);
    read_options options = request.graph.options;
    options.threads = request.graph.threads;
    std::optional net = detail::read_share(ranks, paths, options);
    const double seconds_read = reading.seconds();

    std::optional<inputs> in;
    method_settings settings = request.run.settings;
    on_first_rank(ranks, [&] {
        graph_file source = request.graph;
        source.path += request.more_graphs.empty() ? "" : " and the rest";
        settings =
            steps->prepare(in.emplace(source, std::move(net->outline), net->edges, net->self_loops))
                .settings;
    });
    settings.threads = options.threads;
    if (!request.start.path.empty()) {
        option_value& start =
            settings.options.try_emplace("start", option_value::labels()).first->second;
        auto& labels = std::get<option_value::labels>(start.held);
        const auto all = ranks.gather(labels).items;
        labels.assign(all.begin(), all.end());
    }

    const stopwatch detecting;
    std::optional<detail::distributed_graph> graph(std::move(net->graph));
    workflow::outcome found{detect(graph->view(), request.run.method, settings)};
    const double seconds = detecting.seconds();
    found.parts.modularity =
        modularity(graph->view(), found.partition, {.threads = options.threads});
    graph.reset();
    net.reset();

    const std::uint64_t bytes = ranks.most(ranks.bytes_received());
    const std::uint64_t peak = ranks.most(peak_bytes());
    on_first_rank(ranks, [&] {
        steps->report(*in, steps->run(*in, [&] { return std::move(found); }).first, seconds_read,
                      seconds, [&] {
                          return json{{"ranks", ranks.size()},
                                      {"peak_bytes", std::max(peak, peak_bytes())},
                                      {"received_bytes", bytes},
                                      {"collective_steps", ranks.steps()}};
                      });
    });
}

} // namespace kith::cli
