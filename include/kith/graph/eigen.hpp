// Opt-in: lets an Eigen sparse matrix be used as it is, as the adjacency matrix of a graph.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/views.hpp>

#include <Eigen/SparseCore>

#include <cstddef>
#include <span>

namespace kith {

namespace detail {

template <class Matrix>
concept eigen_sparse_matrix = requires(const Matrix& m) {
    m.outerIndexPtr();
    m.innerNonZeroPtr();
    requires Matrix::IsVectorAtCompileTime == 0;
};

} // namespace detail

/// Makes a graph of a SparseMatrix, compressed or not, or of a Map or Ref of one. Its entries are
/// the weights, and one triangle is enough. Throws graph_error if it is not square.
template <detail::eigen_sparse_matrix Matrix>
struct graph_traits<Matrix> {
    static constexpr bool rows_stay_in_place = true;

    static std::size_t node_count(const Matrix& m) {
        if (m.rows() != m.cols()) {
            throw graph_error(
                detail::message("an adjacency matrix must be square, but this one is ", m.rows(),
                                " by ", m.cols()));
        }
        return static_cast<std::size_t>(m.rows());
    }

    static auto neighbours(const Matrix& m, node_id v) { return row(m, m.innerIndexPtr(), v); }
    static auto weights(const Matrix& m, node_id v) { return row(m, m.valuePtr(), v); }

private:
    template <class T>
    static std::span<const T> row(const Matrix& m, const T* values, std::size_t v) {
        const auto* starts = m.outerIndexPtr();
        const auto* sizes = m.innerNonZeroPtr();
        return {values + starts[v],
                static_cast<std::size_t>(sizes != nullptr ? sizes[v] : starts[v + 1] - starts[v])};
    }
};

/// Entry (i, j) is an arc from i to j, so a directed graph must be stored row by row.
template <detail::eigen_sparse_matrix Matrix>
    requires(Matrix::IsRowMajor == 0)
struct graph_traits<directed_view<Matrix>> {
    static_assert(
        Matrix::IsRowMajor != 0,
        "kith::directed_view needs an Eigen::RowMajor matrix: a column lists incoming arcs");
};

} // namespace kith

#include <kith/detail/restore_macros.hpp>
