#include "laws/incentives.hpp"
#include "lies/lies.hpp"

namespace tducb::checker {
namespace {

Law of_coalitions(std::string_view name, std::string_view statement,
                  Measure (*gain)(const Answered&)) {
  return {.name = name,
          .statement = statement,
          .judged = Judged::on_means,
          .is_gain = true,
          .unfit = needs_one_auction,
          .on_case = [](Case& examined,
                        const Law& law) { examined.try_lies(law, coalitions(examined)); },
          .measure = gain,
          .is_lie = is_coalition};
}

}  // namespace

Law group_dsic() {
  return of_coalitions(
      "group-dsic", "No two or three bidders can change their prices so that each of them gains.",
      least_gain);
}

Law collusion() {
  return of_coalitions("collusion",
                       "No two or three bidders can change their prices so that their total gains.",
                       total_gain);
}

}  // namespace tducb::checker
