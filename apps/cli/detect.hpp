// The steps of kith detect that come before and after the method. kith-mpi takes them too.
#pragma once

#include "inputs.hpp"
#include "output.hpp"

#include <functional>
#include <memory>

namespace kith::cli {

struct timed_detection {
    detection found;
    json scores; // the number of communities, and their modularity
    double seconds_read;
    double seconds_detect;
};

class detect_steps {
public:
    /// Checks the options and the output paths, so that a mistake there costs no work.
    explicit detect_steps(const detect_request& request);

    [[nodiscard]] const method_info& method() const { return *method_; }
    [[nodiscard]] std::string output_format() const;
    [[nodiscard]] bool uses_direction() const;

    /// Reads the truth and the start, and says what the method will not use.
    const method_settings& prepare(inputs& in);

    /// After `prepare`. Its `scores` are empty, unless the graph has layers.
    timed_detection detect(inputs& in, double seconds_read);

    [[nodiscard]] output_file& output() { return table_; }
    [[nodiscard]] const std::optional<matched_communities>& truth() const { return truth_; }

    /// Writes the result and the summary, to which last_facts() may add once the result is out.
    void report(inputs& in, const timed_detection& run,
                const std::function<json()>& last_facts = {});

private:
    const detect_request* request_;
    const method_info* method_;
    output_file table_;
    std::unique_ptr<output_file> summary_;
    method_settings settings_;
    std::optional<matched_communities> truth_;
    std::vector<std::string> start_names_;
};

} // namespace kith::cli
