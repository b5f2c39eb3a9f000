// The result of a simulation, for people and for programs.
#pragma once

#include <span>

#include "io/sink.hpp"
#include "render/page.hpp"
#include "tducb/properties/simulation.hpp"

namespace tducb::cli {

struct Simulated {
  const properties::Experiment& experiment;
  properties::ExperimentResult result;

  /// Whether every job was covered and every task kept the constraints.
  [[nodiscard]] bool holds() const {
    return result.uncovered_jobs == 0 && result.constraint_violations == 0;
  }
};

/// The text, or the body of the page.
void lay_out(Document& out, const Simulated& simulated);

void write_json(const Simulated& simulated, Sink& sink);

/// The curves, one row to a point.
void write_csv(const Simulated& simulated, Sink& sink);

/// Cost per job against the job's number, with the optimum.
Chart cost_chart(const Simulated& simulated);

/// With its head alone.
Page simulation_page(const Simulated& simulated);

}  // namespace tducb::cli
