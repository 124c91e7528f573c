// What a reader accepts. Each is far above real files, and stops a small hostile or damaged one
// from claiming all memory.
#pragma once

#include <cstddef>
#include <cstdint>

/// The sizes beyond which a reader throws io_error.
namespace kith::limits {

/// A header may declare this many nodes, plus one for each byte of the file.
inline constexpr std::uint64_t declared_nodes = 10'000'000;
/// The length of one name.
inline constexpr std::size_t name_bytes = 65'535;
/// The length of one line of text.
inline constexpr std::size_t line_bytes = std::size_t{256} << 20U;
/// Fields in one row of a table.
inline constexpr std::size_t row_fields = 20'000'000;
/// Levels of GML lists or GraphML graphs.
inline constexpr std::size_t nesting = 100;
/// Distinct node attributes.
inline constexpr std::size_t attributes = 1000;
/// Edges that span slices may have this many copies, plus spanned_ratio for each edge.
inline constexpr std::uint64_t spanned_edges = 10'000'000;
/// See spanned_edges.
inline constexpr std::uint64_t spanned_ratio = 100;
/// Gzip data may expand to this many bytes, plus gzip_ratio times its own size.
inline constexpr std::uint64_t gzip_bytes = std::uint64_t{64} << 20U;
/// See gzip_bytes.
inline constexpr std::uint64_t gzip_ratio = 200;

} // namespace kith::limits
