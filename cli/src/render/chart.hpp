// Charts as SVG, for a page or as a file of their own.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace tducb::cli {

struct Point {
  double x = 0;
  double y = 0;
};

enum class Stroke : std::uint8_t {
  line,
  dashed,
  steps,  ///< Each point's y holds until the next point's x.
  dots,
};

struct Series {
  std::string name;  ///< Without one, it is not in the legend.
  std::vector<Point> points;
  Stroke stroke = Stroke::line;
  std::vector<Point> lower;  ///< With `upper`, the edges of a shaded band.
  std::vector<Point> upper;
};

struct Mark {
  Point at;
  std::string label;
};

struct ReferenceLine {
  double at = 0;
  std::string label;
};

/// Points that are not finite, or not positive on a logarithmic axis, are left out.
struct Chart {
  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<Series> series;
  std::vector<Mark> marks;
  std::vector<ReferenceLine> horizontals;
  std::vector<ReferenceLine> verticals;
  bool log_x = false;
  bool y_from_zero = false;
};

/// One <svg> element that depends on no style sheet, font file or script.
std::string to_svg(const Chart& chart);

}  // namespace tducb::cli
