// Link communities (Ball, Karrer and Newman): the block model of fgsb.hpp in which every arc stays
// within one group. It finds ordinary overlapping communities, and cannot see other structure.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detect/fgsb.hpp>

namespace kith {

/// As kith::fgsb, with a diagonal block matrix.
template <graph G>
fgsb_result link_communities(const G& g, const fgsb_options& options = {}) {
    return detail::fit_block_model(detail::source_of(g), true, options);
}

} // namespace kith

#include <kith/detail/restore_macros.hpp>
