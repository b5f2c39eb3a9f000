// Clears one job exactly, then searches the paper's printed payment formula for a profitable lie.
#include <iostream>
#include <tducb/properties/verify.hpp>
#include <tducb/reference/comparison_rules.hpp>

namespace check = tducb::properties;
namespace exact = tducb::reference;

int main() {
  const exact::Rational capacity = exact::parse_number("0.6");
  const exact::Auction job{
      .ceiling = 100, .bids = {10, 20, 50}, .capacities = {capacity, capacity, capacity}};
  const exact::Outcome outcome = exact::clear(job);
  std::cout << "worker 2 gets " << exact::to_string(outcome.allocation[1]) << " for "
            << exact::to_string(outcome.payments[1]) << '\n';

  const auto subject = check::exact_subject(exact::td_ucb_as_printed<exact::Rational>);
  const check::Report report = check::verify(*subject, {.laws = {check::Law::dsic}, .cases = 20});
  std::cout << name(verdict(report)) << '\n';
}
