// Mechanisms with a known flaw. A checker must be seen to fail, and these are what it fails.
#pragma once

#include "td_ucb/job_subject.hpp"

namespace tducb::checker {

struct Specimen {
  std::string_view name;
  std::string_view flaw;
  properties::Law broken_law;  ///< One that it breaks. It may break others too.
  std::function<std::unique_ptr<JobSubject>()> make;
};

const std::vector<Specimen>& specimens();

// The two halves of that list.
std::vector<Specimen> clearing_specimens();
std::vector<Specimen> learning_specimens();

}  // namespace tducb::checker
