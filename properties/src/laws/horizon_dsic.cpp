#include "laws/incentives.hpp"
#include "lies/lies.hpp"

namespace tducb::checker {

Law horizon_dsic() {
  return {.name = "horizon-dsic",
          .statement = "No worker gains over many jobs, learning included.",
          .judged = Judged::on_means,
          .is_gain = true,
          .needs_learning = true,
          .spans_jobs = true,
          .unfit = needs_rounds,
          .on_case = for_chosen<lies_over_jobs>,
          .measure = total_gain,
          .is_lie = is_lie_over_jobs};
}

}  // namespace tducb::checker
