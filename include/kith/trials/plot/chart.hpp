// Draws panels of points with error bars as SVG, beside one legend.
#pragma once

#include <kith/io/text/cells.hpp>
#include <kith/io/text/entities.hpp>
#include <kith/trials/plot/axis.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace kith::detail {

struct chart {
    struct point {
        std::size_t curve;
        double x; // or the place of its category
        double y;
        double low;
        double high;
    };

    struct panel {
        std::string y_title;
        std::vector<point> points;
    };

    std::string x_title;
    std::vector<std::string> categories{}; // if there are any, no lines join the points
    std::vector<std::string> curves{};
    std::vector<panel> panels{};
};

class chart_writer {
public:
    chart_writer(std::ostream& out, chart drawn)
        : text_(out), chart_(std::move(drawn)),
          plot_width_(std::max(least_width, static_cast<double>(chart_.categories.size()) *
                                                (longest(chart_.categories) + gap))) {}

    KITH_DETAIL_COLD void write() && {
        const std::size_t columns = std::min<std::size_t>(chart_.panels.size(), 2);
        const std::size_t rows = (chart_.panels.size() + 1) / 2;
        const double cell_width = left + plot_width_ + (2 * gap);
        const double legend = static_cast<double>(columns) * cell_width;
        const double width = legend + key_width + longest(chart_.curves) + (2 * gap);
        const double height = std::max(static_cast<double>(rows) * cell_height,
                                       top + (static_cast<double>(chart_.curves.size()) * line));
        text_.write(R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 )", at(width, height),
                    R"(" width=")", width, R"(" height=")", height,
                    R"(" font-family="sans-serif" font-size="13">)", '\n',
                    R"(<rect width="100%" height="100%" fill="white"/>)", '\n');
        for (std::size_t i = 0; i < chart_.panels.size(); ++i) {
            const std::size_t row = i / 2;
            text_.write(
                R"(<g transform="translate()",
                at(static_cast<double>(i % 2) * cell_width, static_cast<double>(row) * cell_height),
                ")\">\n");
            draw_panel(chart_.panels[i]);
            text_.write("</g>\n");
        }
        for (std::size_t curve = 0; curve < chart_.curves.size(); ++curve) {
            const double y = top + (static_cast<double>(curve) * line);
            draw_line(curve, message('M', at(legend, y), 'h', key_width));
            draw_mark(curve, legend + (key_width / 2), y);
            label(legend + key_width + gap, y + to_baseline, "start", chart_.curves[curve]);
        }
        text_.write("</svg>\n");
        text_.finish();
    }

private:
    // In pixels.
    static constexpr double gap = 10;
    static constexpr double line = 20;
    static constexpr double to_baseline = 4;
    static constexpr double left = 72;
    static constexpr double top = 16;
    static constexpr double bottom = top + 260;
    static constexpr double cell_height = bottom + 52;
    static constexpr double least_width = 380;
    static constexpr double key_width = 32;

    /// Okabe and Ito's, which most colour-blind readers can tell apart.
    static std::string_view colour_of(std::size_t curve) {
        constexpr std::array colours{"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                     "#E69F00", "#000000", "#56B4E9"};
        return colours[curve % colours.size()];
    }

    static double longest(const std::vector<std::string>& names) {
        constexpr double a_byte = 8;
        std::size_t most = 0;
        for (const std::string& name : names) {
            most = std::max(most, name.size());
        }
        return a_byte * static_cast<double>(most);
    }

    static std::string at(double x, double y) {
        return message(std::round(10 * x) / 10, ' ', std::round(10 * y) / 10);
    }

    void label(double x, double y, std::string_view anchor, std::string_view words,
               bool upright = false) {
        text_.write(R"(<text transform="translate()", at(x, y), upright ? ") rotate(-90" : "",
                    ")\" text-anchor=\"", anchor, "\">", xml_text(words), "</text>\n");
    }

    void stroke(std::string_view path, std::string_view colour, std::string_view more = "") {
        text_.write("<path d=\"", path, R"(" fill="none" stroke=")", colour, '"', more, "/>\n");
    }

    /// Colours, dashes and marks repeat at different periods, so each curve has its own look.
    void draw_line(std::size_t curve, std::string_view path) {
        constexpr std::array dashes{"none", "7 3", "2 2"};
        if (chart_.categories.empty()) {
            stroke(path, colour_of(curve),
                   message(R"( stroke-width="1.6" stroke-dasharray=")",
                           dashes[curve % dashes.size()], '"'));
        }
    }

    void draw_mark(std::size_t curve, double x, double y) {
        constexpr std::array shapes{"m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0", "m-3-3h6v6h-6z",
                                    "m0-4.5l4.5 8h-9z", "m0-4.5l4.5 4.5-4.5 4.5-4.5-4.5z",
                                    "m0 4.5l4.5-8h-9z"};
        text_.write("<path d=\"M", at(x, y), shapes[curve % shapes.size()], "\" fill=\"",
                    colour_of(curve), "\"/>\n");
    }

    /// Draws the axes, and moves the points to their positions on the page.
    KITH_DETAIL_COLD void draw_axes(chart::panel& panel) {
        chart::point least = panel.points.empty() ? chart::point{} : panel.points[0];
        chart::point most = least;
        for (const chart::point& p : panel.points) {
            least = {0, std::min(least.x, p.x), 0, std::min(least.low, p.low), 0};
            most = {0, std::max(most.x, p.x), 0, 0, std::max(most.high, p.high)};
        }
        const axis across(least.x, most.x, left + gap, left + plot_width_ - gap);
        const axis up(std::min(least.low, 0.0), most.high, bottom, top);
        for (const double tick : up.ticks()) {
            stroke(message('M', at(left, up.position(tick)), 'h', plot_width_), "#E6E6E6");
            label(left - (gap / 2), up.position(tick) + to_baseline, "end", in_short(tick));
        }
        stroke(message('M', at(left, top), 'V', bottom, 'h', plot_width_), "black");
        label(line, (top + bottom) / 2, "middle", panel.y_title, true);
        label(left + (plot_width_ / 2), bottom + (2 * line), "middle", chart_.x_title);
        const auto name = [&](double x, std::string_view words) {
            stroke(message('M', at(x, bottom), 'v', gap / 2), "black");
            label(x, bottom + line, "middle", words);
        };
        const bool by_name = !chart_.categories.empty();
        const double room =
            by_name ? plot_width_ / static_cast<double>(chart_.categories.size()) : 0;
        for (const double tick : by_name ? std::vector<double>() : across.ticks()) {
            name(across.position(tick), in_short(tick));
        }
        for (std::size_t i = 0; i < chart_.categories.size(); ++i) {
            name(left + ((static_cast<double>(i) + 0.5) * room), chart_.categories[i]);
        }
        for (chart::point& p : panel.points) {
            const double aside =
                static_cast<double>(p.curve + 2) / static_cast<double>(chart_.curves.size() + 3);
            p = {p.curve, by_name ? left + ((p.x + aside) * room) : across.position(p.x),
                 up.position(p.y), up.position(p.low), up.position(p.high)};
        }
    }

    KITH_DETAIL_COLD void draw_panel(chart::panel& panel) {
        draw_axes(panel);
        std::sort(panel.points.begin(), panel.points.end(), [](const auto& a, const auto& b) {
            return std::tuple(a.curve, a.x, a.y) < std::tuple(b.curve, b.x, b.y);
        });
        std::string path;
        for (std::size_t i = 0; i < panel.points.size(); ++i) {
            const chart::point& p = panel.points[i];
            path += message(path.empty() ? 'M' : 'L', at(p.x, p.y));
            stroke(message('M', at(p.x, p.low), 'L', at(p.x, p.high)), colour_of(p.curve));
            draw_mark(p.curve, p.x, p.y);
            if (i + 1 == panel.points.size() || panel.points[i + 1].curve != p.curve) {
                draw_line(p.curve, std::exchange(path, ""));
            }
        }
    }

    text_writer text_;
    chart chart_;
    double plot_width_;
};

} // namespace kith::detail
