// One axis of a chart: its range and its ticks.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace tducb::cli {

struct Tick {
  double at;
  std::string label;
};

enum class Scale : std::uint8_t { linear, logarithmic };

class Axis {
 public:
  /// Covers those of `values` that it can show, and ends on round numbers.
  Axis(const std::vector<double>& values, Scale scale);

  [[nodiscard]] bool can_show(double value) const;

  /// 0 at the low end, and 1 at the high end.
  [[nodiscard]] double position(double value) const;

  [[nodiscard]] const std::vector<Tick>& ticks() const { return ticks_; }

 private:
  void fit_linear();
  void fit_decades();

  bool logarithmic_;
  double low_ = 0;  // Exponents of ten, if logarithmic.
  double high_ = 1;
  std::vector<Tick> ticks_;
};

}  // namespace tducb::cli
