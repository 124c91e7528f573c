#include "runs.hpp"
#include "table.hpp"

namespace kith::python {

std::optional<detection> detect_multilevel(const graph_view& g, std::string_view method,
                                           const method_settings& settings) {
    return detect_in_half<true>(g, method, settings);
}

update_result run_update(const graph_view& g, std::span<const std::uint32_t> previous,
                         const update_options& options) {
    return update(g, previous, options);
}

} // namespace kith::python
