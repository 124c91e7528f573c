// Files that are not text, told by their first bytes.
#pragma once

#include <kith/io/input.hpp>

#include <array>
#include <string_view>

namespace kith::detail {

// The first and the last bytes of kith's own files. Whatever changes line ends, or drops a byte's
// highest bit, spoils them.
inline constexpr std::string_view graph_file_mark = "\x89KITHG\r\n";
inline constexpr std::string_view tracker_file_mark = "\x89KITHT\r\n";

inline bool is_graph_file(input& in) {
    return in.peek(graph_file_mark.size()) == graph_file_mark;
}

/// Returns the input, or throws an io_error that names its format and says what to do.
inline input refuse_binary_formats(input in) {
    using namespace std::string_view_literals;
    struct format {
        std::string_view start;
        const char* advice;
    };
    constexpr const char* archive = "a zip archive or a spreadsheet: unpack it, or save it as CSV";
    constexpr const char* packed = "compressed, and not with gzip: unpack it first";
    constexpr const char* parquet =
        "a Parquet file: save it as CSV, or in Python pass kith the table of pandas.read_parquet";
    constexpr const char* arrow =
        "an Arrow or Feather file: save it as CSV, or in Python pass kith "
        "the table of pandas.read_feather";
    constexpr auto formats = std::to_array<format>(
        {{"\x1f\x8b", "gzip data: unpack it, or pass it through kith::gunzip"},
         {graph_file_mark, "a .kith file, which can only be read as the graph"},
         {tracker_file_mark, "a saved tracker, which only a tracker can load"},
         {graph_file_mark.substr(0, 5), "a .kith file that is cut short, or was copied as text"},
         {"PK\x03\x04", archive},
         {"\xd0\xcf\x11\xe0", archive},
         {"\3757zXZ", packed},
         {"\x28\xb5\x2f\xfd", packed},
         {"PAR1\x15", parquet},
         {"PAR1\0"sv, parquet},
         {"ARROW1\0"sv, arrow},
         {"FEA1\0"sv, arrow},
         {"\xff\xff\xff\xff", arrow},
         {"\x89HDF", "an HDF5 file, as .h5ad is: save its edges as CSV, or in Python load it and "
                     "pass kith the matrix, or the AnnData to kith.tl.leiden"},
         {"\x93NUMPY", "a NumPy file: in Python, pass kith the array of numpy.load"},
         {"SQLite format 3", "an SQLite database: export the table of edges as CSV"},
         {"MATLAB 5.0 MAT", "a MATLAB file: in Python, pass kith a matrix of scipy.io.loadmat"}});
    const std::string_view head = in.peek(16);
    for (const auto& [start, advice] : formats) {
        if (head.starts_with(start)) {
            in.fail(message("this is ", advice));
        }
    }
    if (head.starts_with("BZh") && head.substr(0, 6).ends_with("1A")) {
        in.fail(message("this is ", packed));
    }
    return in;
}

} // namespace kith::detail
