// Options that were typed, and can have no effect on this run. One from a config file draws no
// warning, since that file may serve other runs too.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "options/command.hpp"
#include "render/warnings.hpp"

namespace tducb::cli {

class UnusedOptions {
 public:
  /// `arguments` must outlive it.
  explicit UnusedOptions(const Arguments& arguments) : arguments_(arguments) {}

  /// `reason` completes "--delta has no effect ...". An option is named once, for its first reason.
  void add(const std::vector<std::string>& names, std::string_view reason);
  void add_group(const OptionGroup& group, std::string_view reason);

  /// The settings of the learners that --learner did not choose.
  void add_other_learners();

  [[nodiscard]] const Warnings& warnings() const { return warnings_; }

 private:
  const Arguments& arguments_;
  std::vector<std::string> named_;
  Warnings warnings_;
};

}  // namespace tducb::cli
