// The steps of kith detect that come before and after the method. report and kith-mpi take them
// too.
#pragma once

#include "inputs.hpp"
#include "output.hpp"

#include <functional>
#include <memory>

namespace kith::cli {

class detect_steps {
public:
    /// Checks the options and the output paths, so that a mistake there costs no work.
    explicit detect_steps(const detect_request& request);

    [[nodiscard]] std::string output_format() const;

    /// Reads the graph, and what else the request names but for the truth and the start.
    [[nodiscard]] inputs read(tags_source tags) const;

    /// Reads the truth and the start, and says what the method will not use.
    const workflow::request& prepare(inputs& in);

    /// Concludes what `method` finds, and says the notes on it. Returns its time too.
    std::pair<workflow::outcome, double> run(inputs& in,
                                             const std::function<workflow::outcome()>& method = {});

    [[nodiscard]] output_file& output() { return table_; }
    [[nodiscard]] const std::optional<matched_communities>& truth() const { return truth_; }

    /// Writes the result and the summary, to which last_facts() may add once the result is out.
    void report(inputs& in, const workflow::outcome& found, double seconds_read,
                double seconds_detect, const std::function<json()>& last_facts = {});

private:
    const detect_request* request_;
    workflow::request run_;
    output_file table_;
    std::unique_ptr<output_file> summary_;
    std::optional<matched_communities> truth_;
    std::vector<std::string> start_names_;
};

} // namespace kith::cli
