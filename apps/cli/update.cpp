// kith update
#include "detect.hpp"

#include <kith/graph/derived/changes.hpp>

namespace kith::cli {

void run_update(const update_request& request) {
    const detect_request& d = request.detection;
    check_table_output("update", d.output, d.summary, {d.graph.path, request.since}, true);
    refuse_to_overwrite(d.summary, {request.previous.path});
    if (std::ranges::count(std::array{d.graph.path, request.previous.path, request.since}, "-") >
        1) {
        throw usage_error("only one file can come from standard input");
    }
    detect_steps steps(d);

    const stopwatch reading;
    inputs in(d.graph);
    workflow::history earlier = in.previous(request.previous);
    earlier.next_label = std::max(earlier.next_label, request.next_label);
    if (!request.since.empty()) {
        graph_file old = d.graph;
        old.path = request.since;
        const inputs before(old);
        earlier.changed = detail::changed_nodes(in.graph(), before.graph(),
                                                places_among(in.names(), before.names()));
    }
    const double seconds_read = reading.seconds();
    const workflow::request& asked = steps.prepare(in);
    const auto [found, seconds] =
        steps.run(in, [&] { return workflow::run_update(in.graph_input(), asked, earlier); });
    steps.report(in, found, seconds_read, seconds);
}

} // namespace kith::cli
