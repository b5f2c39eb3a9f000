// Lets Plan::prove follow a C++ mechanism. docs/proving.md has an example.
#pragma once

#include <concepts>
#include <memory>

#include "tducb/checker/verify.hpp"

namespace tducb::checker {

/// An exact number that remembers how it was computed from the bids. Nothing converts it to another
/// type, so code that could not be followed does not compile.
class Symbol {
 public:
  Symbol() : Symbol(0) {}
  // NOLINTBEGIN(google-explicit-constructor): it stands in for a Rational, which converts so.
  Symbol(const Rational& value);
  template <std::integral Whole>
  Symbol(Whole value) : Symbol(Rational(value)) {}
  // NOLINTEND(google-explicit-constructor)

  Symbol& operator+=(const Symbol& other);
  Symbol& operator-=(const Symbol& other);
  Symbol& operator*=(const Symbol& other);
  Symbol& operator/=(const Symbol& other);

  friend Symbol operator+(Symbol a, const Symbol& b) { return a += b; }
  friend Symbol operator-(Symbol a, const Symbol& b) { return a -= b; }
  friend Symbol operator*(Symbol a, const Symbol& b) { return a *= b; }
  friend Symbol operator/(Symbol a, const Symbol& b) { return a /= b; }
  friend Symbol operator-(const Symbol& a) { return Symbol() - a; }
  friend Symbol abs(const Symbol& a) { return a < Symbol() ? -a : a; }

  friend bool operator==(const Symbol& a, const Symbol& b) { return a.equals(b); }
  friend bool operator<(const Symbol& a, const Symbol& b) { return a.is_below(b); }
  friend bool operator>(const Symbol& a, const Symbol& b) { return b < a; }
  friend bool operator<=(const Symbol& a, const Symbol& b) { return !(b < a); }
  friend bool operator>=(const Symbol& a, const Symbol& b) { return !(a < b); }

  struct Form;  ///< For the library's own use.

 private:
  [[nodiscard]] bool equals(const Symbol& other) const;
  [[nodiscard]] bool is_below(const Symbol& other) const;

  std::shared_ptr<const Form> form_;
};

using SymbolRequest = BasicRequest<Symbol>;
using SymbolReply = BasicReply<Symbol>;

namespace detail {
Program provable(std::function<Reply(const Request&)> on_rationals,
                 std::function<SymbolReply(const SymbolRequest&)> on_symbols);
}  // namespace detail

/// For a callable that takes a BasicRequest<Number> and gives a BasicReply<Number>, for any Number.
/// It is searched on rationals, and proved on symbols.
template <class Mechanism>
Program provable(const Mechanism& mechanism) {
  return detail::provable(mechanism, mechanism);
}

}  // namespace tducb::checker
