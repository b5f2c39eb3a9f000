#include "laws/incentives.hpp"
#include "lies/lies.hpp"

namespace tducb::checker {

Law withholding() {
  return {
      .name = "withholding",
      .statement = "No bidder gains by offering less, dropping an offer, or naming another bundle.",
      .judged = Judged::on_means,
      .is_gain = true,
      .unfit = needs_own_quantities,
      .on_case = for_chosen<withheld_offers>,
      .measure = total_gain,
      .is_lie = is_withholding};
}

}  // namespace tducb::checker
