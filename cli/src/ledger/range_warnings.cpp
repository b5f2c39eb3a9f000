#include "ledger/range_warnings.hpp"

#include <fmt/core.h>

#include "text.hpp"

namespace tducb::cli {

Warnings range_warnings(const properties::detail::TaskHistory& history,
                        const reference::JobSettings& settings, LedgerReader& ledger,
                        SlowWorkers slow_workers) {
  using Kind = properties::detail::Contradiction::Kind;
  Warnings warnings;
  for (const auto& [kind, id, tasks, failures, observed] : history.contradictions()) {
    if ((kind == Kind::fails_often || kind == Kind::fails_seldom) && !has_failures(ledger.csv())) {
      continue;  // The records do not say which tasks failed.
    }
    Warning& warning = warnings.emplace_back();
    warning.worker = id ? std::optional(ledger.roster().name(*id)) : std::nullopt;
    const std::string whose = fmt::format("the {} of {}", counted(tasks, "task"),
                                          id ? in_quotes(*warning.worker) : "all workers");
    if (kind == Kind::too_varied) {
      warning.kind = "sigma";
      warning.message = fmt::format(
          "in {}, the times have a log-normal shape of {}, which contradicts --sigma {}", whose,
          roughly(observed, 2), readable(settings.sigma));
    } else if (kind == Kind::too_slow || kind == Kind::too_quick) {
      warning.kind = "mjct-range";
      warning.message = fmt::format(
          "in {}, the mean time for a whole job is {}, which contradicts the range of --mjct-min "
          "{} and --mjct-max {}",
          whose, roughly(observed), readable(settings.mjct_min), readable(settings.mjct_max));
      if (kind == Kind::too_slow && id) {
        warning.message += slow_workers == SlowWorkers::start_afresh
                               ? "; it keeps its starting capacity, which may still be too much"
                               : "; the learner's capacities for it are not safe";
      }
    } else {
      warning.kind = "mttf-range";
      warning.message = fmt::format(
          "in {}, {}, which contradicts the range of --mttf-min {} and --mttf-max {}", whose,
          failures == 0 ? "there was no failure in a time of " + roughly(observed)
                        : fmt::format("with {}, the mean time to failure is {}",
                                      counted(failures, "failure"), roughly(observed)),
          readable(settings.mttf_min), readable(settings.mttf_max));
    }
  }
  return warnings;
}

}  // namespace tducb::cli
