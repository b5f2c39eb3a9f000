// A field is a part of a request that only some markets have, such as a budget or a weight for each
// offer. A market declares its fields once. Reading, writing, hashing, rounding, shrinking, options
// and tables all work from that declaration, and name no field themselves.
#pragma once

#include <span>
#include <string_view>
#include <variant>

#include "tducb/checker/plan.hpp"

namespace tducb::checker {

/// Where a field is kept: in a request of exact numbers, and in one of doubles.
template <class Exact, class Rounded = Exact>
struct Member {
  Exact Request::*exact;
  Rounded DoubleRequest::*rounded;
};

// What a field can hold.
using OneNumber = Member<std::optional<Rational>, std::optional<double>>;
using OneCount = Member<std::size_t>;
using NumberList = Member<std::vector<Rational>, std::vector<double>>;
using SideList = Member<std::vector<Side>>;
using SetList = Member<std::vector<std::vector<std::size_t>>>;  ///< Sets of items, from 0.

/// What a field's numbers measure, and so what they are scaled with when a witness is shrunk.
enum class Unit {
  none,
  money,
  quantity,  ///< The demand or the supply. Tolerances are fractions of it.
};

struct Field {
  std::string_view name;  ///< In a request.
  std::variant<OneNumber, OneCount, NumberList, SideList, SetList> member;
  /// If there is an entry for each offer, its column in a table of bids. Otherwise empty.
  std::string_view column;
  std::string_view heading = column;  ///< Of that column in a witness.
  Unit unit = Unit::none;
  std::optional<int> usual;  ///< A value that a reader need not think about, so shrinking seeks it.

  /// The option of the same name, if there is one. It bounds a number, or else a count or a length.
  std::optional<Range<Rational>> Plan::*range = nullptr;
  std::optional<Range<std::size_t>> Plan::*sizes = nullptr;
  std::string_view help;

  /// How a witness states a field of the whole auction, if not as in "Budget 30".
  std::string (*phrase)(const Request&) = nullptr;

  [[nodiscard]] bool is_per_offer() const { return !column.empty(); }

  template <class Kind>
  [[nodiscard]] bool holds() const {
    return std::holds_alternative<Kind>(member);
  }
  /// The field must hold that kind.
  template <class Kind>
  [[nodiscard]] auto& as(auto& request) const {
    return request.*std::get<Kind>(member).exact;
  }

  /// The count, or the length of the list, or 1 for a number. It is 0 if the request has none.
  [[nodiscard]] std::size_t size_in(const Request& request) const;

  /// Its exact numbers: none for counts, sides and sets.
  [[nodiscard]] std::span<Rational> numbers_in(Request& request) const;
  [[nodiscard]] std::span<const Rational> numbers_in(const Request& request) const;

  /// For a field with an entry for each offer: whether these two offers have the same.
  [[nodiscard]] bool is_same(const Request& a, std::size_t offer, const Request& b,
                             std::size_t other) const;
};

/// The units to buy. It is the one field of TD-UCB's own auction, and of a run of jobs.
Field demand_field();

/// A side as JSON and tables have it, in the order of the enumerators.
inline constexpr std::array<std::string_view, 2> side_names{"buy", "sell"};

/// Makes one visitor for std::visit out of several lambdas.
template <class... Lambdas>
struct Overloaded : Lambdas... {
  using Lambdas::operator()...;
};
template <class... Lambdas>
Overloaded(Lambdas...) -> Overloaded<Lambdas...>;

/// Calls `visit` with the field's value in the request, whatever its type.
template <class Visit>
decltype(auto) visit_value(const Field& field, auto& request, const Visit& visit) {
  return std::visit([&](const auto& member) { return visit(request.*member.exact); }, field.member);
}

}  // namespace tducb::checker
