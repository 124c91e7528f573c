// Completes an undirected graph whose rows hold only the neighbours from their own node upward.
//
// Writing each edge's mirror image straight into its row would miss the cache every time. So the
// images are first dealt into bands of rows, and each band is then laid out within the cache. The
// dealt images wait in the graph's own arrays, where two places are free for each.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/graph/csr_graph.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <utility>
#include <vector>

namespace kith::detail {

/// upper(v, visit) calls visit(u, weight) for v's neighbours u >= v, in rising order.
template <bool Weighted, class Upper>
class row_mirror {
public:
    row_mirror(node_id n, const Upper& upper, csr_arrays& out)
        : n_(n), upper_(&upper), out_(&out), shift_(band_shift(n)),
          bands_(divide_up(n, std::size_t{1} << shift_)), cursors_(bands_ * bands_),
          image_starts_(bands_ + 1), row_starts_(bands_ + 1) {}

    /// Fills the offsets, targets and weights.
    void complete(thread_team& team) {
        team.run(bands_, [&](std::size_t band, unsigned) { count_images(band); });
        reserve_places();
        team.run(bands_, [&](std::size_t band, unsigned) { deal_images(band); });
        // No band's rows start before its images, so from the last band down, a band overwrites
        // only images that have been picked up.
        std::vector<workspace> workspaces(team.size());
        for (std::size_t left = bands_; left != 0;) {
            const std::size_t count = std::min(left, workspaces.size());
            left -= count;
            team.run(count, [&](std::size_t i, unsigned) { pick_up(left + i, workspaces[i]); });
            team.run(count, [&](std::size_t i, unsigned) { lay_out(left + i, workspaces[i]); });
        }
    }

private:
    struct alignas(128) workspace {
        buffer<node_id> images; // each a row, and then the neighbour to go in it
        buffer<double> weights;
        std::vector<arc_index> places; // by row of the band
    };

    /// About 256 bands of 1,024 to 4,096 rows. Beyond a million rows there are more and larger
    /// ones.
    static unsigned band_shift(node_id n) {
        const auto bits = static_cast<int>(std::bit_width(n));
        return static_cast<unsigned>(std::max(std::clamp(bits - 8, 10, 12), bits - 10));
    }

    [[nodiscard]] node_id first_row(std::size_t band) const {
        return static_cast<node_id>(std::min<std::size_t>(band << shift_, n_));
    }

    void count_images(std::size_t band) {
        arc_index* counts = &cursors_[band * bands_];
        arc_index entries = 0;
        for (node_id v = first_row(band), end = first_row(band + 1); v < end; ++v) {
            (*upper_)(v, [&](node_id u, double) {
                counts[u >> shift_] += static_cast<arc_index>(u != v);
                ++entries;
            });
        }
        row_starts_[band + 1] = entries;
    }

    void reserve_places() {
        arc_index images = 0;
        for (std::size_t to = 0; to < bands_; ++to) {
            for (std::size_t from = 0; from <= to; ++from) {
                images += std::exchange(cursors_[(from * bands_) + to], images);
            }
            image_starts_[to + 1] = images;
            row_starts_[to + 1] += row_starts_[to] + (images - image_starts_[to]);
        }
        out_->offsets.resize(std::size_t{n_} + 1);
        out_->offsets[n_] = row_starts_.back();
        out_->targets.resize(row_starts_.back());
        out_->weights.resize(Weighted ? row_starts_.back() : 0);
    }

    void deal_images(std::size_t band) {
        arc_index* cursors = &cursors_[band * bands_];
        node_id* targets = out_->targets.data();
        for (node_id v = first_row(band), end = first_row(band + 1); v < end; ++v) {
            (*upper_)(v, [&, shift = shift_](node_id u, [[maybe_unused]] double weight) {
                if (u != v) {
                    const arc_index place = cursors[u >> shift]++;
                    targets[2 * place] = u;
                    targets[(2 * place) + 1] = v;
                    if constexpr (Weighted) {
                        out_->weights[place] = weight;
                    }
                }
            });
        }
    }

    void pick_up(std::size_t band, workspace& space) const {
        const arc_index first = image_starts_[band];
        const arc_index count = image_starts_[band + 1] - first;
        space.images.resize(2 * count);
        std::copy_n(out_->targets.data() + (2 * first), 2 * count, space.images.data());
        if constexpr (Weighted) {
            space.weights.resize(count);
            std::copy_n(out_->weights.data() + first, count, space.weights.data());
        }
    }

    void lay_out(std::size_t band, workspace& space) {
        const node_id first = first_row(band);
        space.places.assign(first_row(band + 1) - first, 0);
        for (std::size_t i = 0; i < space.images.size(); i += 2) {
            ++space.places[space.images[i] - first];
        }
        arc_index place = row_starts_[band];
        for (node_id i = 0; i < space.places.size(); ++i) {
            out_->offsets[first + i] = place;
            place += std::exchange(space.places[i], place);
            (*upper_)(first + i, [&](node_id u, double weight) { write(place++, u, weight); });
        }
        for (std::size_t i = 0; i < space.images.size(); i += 2) {
            write(space.places[space.images[i] - first]++, space.images[i + 1],
                  Weighted ? space.weights[i / 2] : 1);
        }
    }

    void write(arc_index place, node_id target, [[maybe_unused]] double weight) {
        out_->targets[place] = target;
        if constexpr (Weighted) {
            out_->weights[place] = weight;
        }
    }

    node_id n_;
    const Upper* upper_;
    csr_arrays* out_;
    unsigned shift_; // from a row to its band; there are at most 1,024 bands
    std::size_t bands_;
    std::vector<arc_index> cursors_; // by the band that an image comes from, then that it goes to
    std::vector<arc_index> image_starts_;
    std::vector<arc_index> row_starts_;
};

} // namespace kith::detail
