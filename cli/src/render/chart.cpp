#include "render/chart.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "render/axis.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

constexpr double chart_width = 760;
constexpr double left = 76;
constexpr double right = chart_width - 28;
constexpr double plot_height = 280;
constexpr double line_height = 18;

/// Okabe and Ito's colours, which readers with colour blindness can tell apart.
constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"};

std::vector<double> coordinates(const Chart& chart, double Point::*coordinate,
                                const std::vector<ReferenceLine>& lines) {
  std::vector<double> values;
  if (coordinate == &Point::y && chart.y_from_zero) {
    values.push_back(0);
  }
  for (const Series& series : chart.series) {
    for (const auto* points : {&series.points, &series.lower, &series.upper}) {
      for (const Point& point : *points) {
        values.push_back(point.*coordinate);
      }
    }
  }
  for (const Mark& mark : chart.marks) {
    values.push_back(mark.at.*coordinate);
  }
  for (const ReferenceLine& line : lines) {
    values.push_back(line.at);
  }
  return values;
}

std::string pen(Stroke stroke, const char* colour) {
  const char* pattern = stroke == Stroke::dashed ? R"( stroke-dasharray="7 5")" : "";
  return fmt::format(R"(fill="none" stroke="{}" stroke-width="{}"{} stroke-linecap="round")",
                     colour, stroke == Stroke::dots ? 6 : 2, pattern);
}

class Drawing {
 public:
  explicit Drawing(const Chart& chart)
      : x_(coordinates(chart, &Point::x, chart.verticals),
           chart.log_x ? Scale::logarithmic : Scale::linear),
        y_(coordinates(chart, &Point::y, chart.horizontals), Scale::linear) {
    text({left, 22}, "start", chart.title, R"(font-size="15" font-weight="600")");
    legend(chart.series);
    grid(chart);
    for (std::size_t index = 0; index < chart.series.size(); ++index) {
      plot(chart.series[index], colours[index % colours.size()]);
    }
    reference_lines(chart);
    marks(chart.marks);
  }

  [[nodiscard]] const std::string& elements() const { return elements_; }
  [[nodiscard]] double height() const { return bottom() + 52; }

 private:
  [[nodiscard]] double bottom() const { return top_ + plot_height; }
  [[nodiscard]] double across(double x) const { return left + x_.position(x) * (right - left); }
  [[nodiscard]] double down(double y) const { return bottom() - y_.position(y) * plot_height; }
  [[nodiscard]] bool can_show(Point at) const { return x_.can_show(at.x) && y_.can_show(at.y); }

  void text(Point at, const char* anchor, std::string_view words, std::string_view style = "") {
    elements_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\" {}>{}</text>\n",
                             at.x, at.y, anchor, style, markup_escaped(words));
  }

  void line(Point from, Point to, std::string_view style) {
    elements_ += fmt::format("<path d=\"M{:.1f} {:.1f}L{:.1f} {:.1f}\" {}/>\n", from.x, from.y,
                             to.x, to.y, style);
  }

  /// Puts words beside a point, on the side with more room, and clear of earlier labels.
  void label(Point at, std::string_view words) {
    const bool leftwards = at.x > (left + right) / 2;
    const double length = 7.0 * static_cast<double>(words.size());
    Box box{leftwards ? at.x - 8 - length : at.x + 8, length, std::max(at.y - 8, top_ + 13)};
    const auto overlaps = [&](const Box& other) {
      return std::abs(other.y - box.y) < 14 && other.x < box.x + length &&
             box.x < other.x + other.length;
    };
    const double shift = box.y > top_ + plot_height / 2 ? -15 : 15;
    while (std::ranges::any_of(labels_, overlaps)) {
      box.y += shift;
    }
    labels_.push_back(box);
    text({leftwards ? box.x + length : box.x, box.y}, leftwards ? "end" : "start", words,
         R"(stroke="#fff" stroke-width="4" stroke-linejoin="round" paint-order="stroke")");
  }

  void legend(const std::vector<Series>& all) {
    double x = right;
    for (std::size_t index = 0; index < all.size(); ++index) {
      const Series& series = all[index];
      if (series.name.empty()) {
        continue;
      }
      const double length = 48 + 6.8 * static_cast<double>(series.name.size());
      if (x + length > right) {
        x = left;
        top_ += line_height;
      }
      const double y = top_ - 14;
      const double half = series.stroke == Stroke::dots ? 0 : 11;
      line({x + 11 - half, y}, {x + 11 + half, y},
           pen(series.stroke, colours[index % colours.size()]));
      text({x + 28, y + 4}, "start", series.name);
      x += length;
    }
  }

  void grid(const Chart& chart) {
    for (const Tick& tick : x_.ticks()) {
      line({across(tick.at), top_}, {across(tick.at), bottom()}, R"(stroke="#e6e8eb")");
      text({across(tick.at), bottom() + 18}, "middle", tick.label);
    }
    for (const Tick& tick : y_.ticks()) {
      line({left, down(tick.at)}, {right, down(tick.at)},
           tick.at == 0 ? R"(stroke="#8c959f")" : R"(stroke="#e6e8eb")");
      text({left - 8, down(tick.at) + 4}, "end", tick.label);
    }
    text({(left + right) / 2, bottom() + 40}, "middle", chart.x_label);
    text({-(top_ + bottom()) / 2, 16}, "middle", chart.y_label, "transform=\"rotate(-90)\"");
  }

  [[nodiscard]] std::string path(const std::vector<Point>& points, Stroke stroke) const {
    std::string data;
    std::string last;
    for (const Point& point : points) {
      if (!can_show(point)) {
        continue;
      }
      const double x = across(point.x);
      const double y = down(point.y);
      std::string step = fmt::format("L{:.1f} {:.1f}", x, y);
      if (data.empty() || stroke == Stroke::dots) {
        step = fmt::format("M{:.1f} {:.1f}h0", x, y);
      } else if (stroke == Stroke::steps) {
        step = fmt::format("H{:.1f}V{:.1f}", x, y);
      }
      if (step != last) {
        data += last = step;
      }
    }
    return data;
  }

  void plot(const Series& series, const char* colour) {
    std::vector<Point> outline = series.lower;
    outline.insert(outline.end(), series.upper.rbegin(), series.upper.rend());
    if (const std::string band = path(outline, Stroke::line); !band.empty()) {
      elements_ += fmt::format("<path d=\"{}Z\" fill=\"{}\" opacity=\"0.18\"/>\n", band, colour);
    }
    elements_ += fmt::format("<path class=\"series\" d=\"{}\" {} stroke-linejoin=\"round\"/>\n",
                             path(series.points, series.stroke), pen(series.stroke, colour));
  }

  void reference_lines(const Chart& chart) {
    constexpr std::string_view style = R"(stroke="#57606a" stroke-dasharray="4 4")";
    for (const auto& [at, words] : chart.horizontals) {
      if (y_.can_show(at)) {
        line({left, down(at)}, {right, down(at)}, style);
        label({left, down(at) + 2}, words);
      }
    }
    for (const auto& [at, words] : chart.verticals) {
      if (x_.can_show(at)) {
        line({across(at), top_}, {across(at), bottom()}, style);
        label({across(at), bottom()}, words);
      }
    }
  }

  void marks(const std::vector<Mark>& all) {
    for (const auto& [at, words] : all) {
      if (can_show(at)) {
        elements_ += fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"5\" stroke=\"#fff\"/>\n",
                                 across(at.x), down(at.y));
        label({across(at.x), down(at.y)}, words);
      }
    }
  }

  struct Box {
    double x;
    double length;
    double y;
  };

  Axis x_;
  Axis y_;
  double top_ = 38;
  std::vector<Box> labels_;
  std::string elements_;
};

}  // namespace

std::string to_svg(const Chart& chart) {
  const Drawing drawing(chart);
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {0} {1}\" width=\"{0}\" "
      "height=\"{1}\" role=\"img\" font-family=\"system-ui, sans-serif\" font-size=\"12\" "
      "fill=\"#1f2328\">\n<title>{2}</title>\n<rect width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n"
      "{3}</svg>\n",
      chart_width, drawing.height(), markup_escaped(chart.title), drawing.elements());
}

}  // namespace tducb::cli
