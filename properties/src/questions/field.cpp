#include "questions/field.hpp"

namespace tducb::checker {

std::size_t Field::size_in(const Request& request) const {
  return visit_value(*this, request,
                     Overloaded{[](const std::optional<Rational>& number) -> std::size_t {
                                  return number ? 1 : 0;
                                },
                                [](const std::size_t& count) { return count; },
                                [](const auto& list) { return list.size(); }});
}

std::span<Rational> Field::numbers_in(Request& request) const {
  if (holds<NumberList>()) {
    return as<NumberList>(request);
  }
  if (holds<OneNumber>() && as<OneNumber>(request)) {
    return {&*as<OneNumber>(request), 1};
  }
  return {};
}

std::span<const Rational> Field::numbers_in(const Request& request) const {
  return numbers_in(const_cast<Request&>(request));
}

bool Field::is_same(const Request& a, std::size_t offer, const Request& b,
                    std::size_t other) const {
  return std::visit(
      [&](const auto& kept) {
        if constexpr (requires { (a.*kept.exact).empty(); }) {
          return (a.*kept.exact).empty() || (a.*kept.exact)[offer] == (b.*kept.exact)[other];
        } else {
          return true;
        }
      },
      member);
}

Field demand_field() {
  return {.name = "demand",
          .member = OneNumber{&Request::demand, &DoubleRequest::demand},
          .unit = Unit::quantity,
          .usual = 1,
          .range = &Plan::demand,
          .help = "The units to buy"};
}

}  // namespace tducb::checker
