#include "runs.hpp"
#include "table.hpp"

namespace kith::python {

detection run_method(const graph_view& g, std::string_view method,
                     const method_settings& settings) {
    auto found = detect_multilevel(g, method, settings);
    return found ? *std::move(found) : detect_in_half<false>(g, method, settings).value();
}

} // namespace kith::python
