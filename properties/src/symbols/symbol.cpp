// The public Symbol, and the run in which it is used.
#include <atomic>

#include "symbols/path.hpp"

namespace tducb::checker {

struct Symbol::Form {
  symbolic::Expression expression;
  std::uint64_t run = 0;  ///< The run whose bids it comes from; 0 for a constant.

  static const Form& of(const Symbol& symbol) { return *symbol.form_; }
  static Symbol symbol(symbolic::Expression expression, std::uint64_t run) {
    Symbol made;
    made.form_ = std::make_shared<const Form>(Form{std::move(expression), run});
    return made;
  }
};

namespace symbolic {
namespace {

struct SymbolRun {
  Recorder recorder;
  std::uint64_t number = 0;
  std::string lost;  // It is kept here, since the mechanism may catch any exception.
};

// The mechanism writes `a < b`, which leaves no room to pass this along.
thread_local SymbolRun* present_run = nullptr;
std::atomic<std::uint64_t> runs_begun;
std::atomic<std::uint64_t> strays;  // Uses of a price outside its own run, or its own thread.

/// Calls `operation` with a recorder and the two expressions.
template <class Operation>
auto operate(const Symbol& a, const Symbol& b, const Operation& operation) {
  const Symbol::Form& left = Symbol::Form::of(a);
  const Symbol::Form& right = Symbol::Form::of(b);
  SymbolRun of_constants{Recorder({})};
  SymbolRun& run = present_run != nullptr ? *present_run : of_constants;
  if ((left.run != 0 && left.run != run.number) || (right.run != 0 && right.run != run.number)) {
    ++strays;
    throw Undecided("a price was used outside its own call");
  }
  try {
    return operation(run.recorder, left.expression, right.expression);
  } catch (const Undecided& doubt) {
    run.lost = doubt.what();
    throw;
  }
}

template <class Operation>
Symbol computed(const Symbol& a, const Symbol& b, const Operation& operation) {
  return Symbol::Form::symbol(operate(a, b, operation),
                              std::max(Symbol::Form::of(a).run, Symbol::Form::of(b).run));
}

bool compared(const Symbol& a, Relation relation, const Symbol& b) {
  return operate(a, b, [&](Recorder& recorder, const Expression& left, const Expression& right) {
    return recorder.decide(left, relation, right);
  });
}

SymbolRequest in_symbols(const Question& question, std::vector<Symbol> bids) {
  const auto constants = [](const std::vector<Rational>& values) {
    return std::vector<Symbol>(values.begin(), values.end());
  };
  SymbolRequest request;
  request.floor = question.floor;
  request.ceiling = question.ceiling;
  request.bids = std::move(bids);
  request.capacities = constants(question.capacities);
  request.owners = question.owners;
  request.seed = question.seed;
  request.demand = question.demand;
  request.supply = question.supply;
  request.budget = question.budget;
  request.sides = question.sides;
  request.weights = constants(question.weights);
  request.slots = constants(question.slots);
  request.items = question.items;
  request.bundles = question.bundles;
  request.others = question.others;
  return request;
}

std::vector<Expression> expressions(const std::vector<Symbol>& symbols) {
  std::vector<Expression> all;
  all.reserve(symbols.size());
  for (const Symbol& symbol : symbols) {
    all.push_back(operate(symbol, symbol,
                          [](Recorder&, const Expression& own, const Expression&) { return own; }));
  }
  return all;
}

}  // namespace

Path trace(const std::function<SymbolReply(std::vector<Symbol>)>& code, Point point,
           std::size_t offers) {
  const std::uint64_t strays_before = strays;
  const std::uint64_t number = ++runs_begun;
  std::vector<Symbol> unknowns;
  while (unknowns.size() < point.size()) {
    unknowns.push_back(Symbol::Form::symbol(Expression::unknown(unknowns.size()), number));
  }
  SymbolRun run{Recorder(std::move(point)), number};
  present_run = &run;
  const std::unique_ptr<SymbolRun, void (*)(SymbolRun*)> leave(
      &run, [](SymbolRun*) { present_run = nullptr; });
  Path path;
  try {
    const SymbolReply reply = code(std::move(unknowns));
    path.declines = reply.error && !reply.skip;
    path.allocation =
        path.declines ? std::vector<Expression>(offers) : expressions(reply.allocation);
    path.payments = path.declines ? path.allocation : expressions(reply.payments);
    path.lapses = reply.skip || path.allocation.size() != offers || path.payments.size() != offers;
  } catch (const std::exception&) {
    path.lapses = true;
  }
  if (strays != strays_before) {
    throw Undecided(
        "the subject keeps a price from one call to the next, or hands one to another thread");
  }
  if (!run.lost.empty()) {
    throw Undecided(run.lost);
  }
  path.condition = run.recorder.condition();
  return path;
}

Path trace(const SymbolicMechanism& mechanism, const Question& question) {
  return trace(
      [&](std::vector<Symbol> bids) { return mechanism(in_symbols(question, std::move(bids))); },
      question.bids, question.bids.size());
}

}  // namespace symbolic

Symbol::Symbol(const Rational& value) : form_(std::make_shared<const Form>(Form{value})) {}

Symbol& Symbol::operator+=(const Symbol& other) {
  return *this = symbolic::computed(*this, other,
                                    [](auto&, const auto& a, const auto& b) { return a + b; });
}

Symbol& Symbol::operator-=(const Symbol& other) {
  return *this = symbolic::computed(*this, other,
                                    [](auto&, const auto& a, const auto& b) { return a - b; });
}

Symbol& Symbol::operator*=(const Symbol& other) {
  return *this = symbolic::computed(*this, other,
                                    [](auto&, const auto& a, const auto& b) { return a * b; });
}

Symbol& Symbol::operator/=(const Symbol& other) {
  return *this = symbolic::computed(*this, other, [](auto& recorder, const auto& a, const auto& b) {
    return recorder.quotient(a, b);
  });
}

bool Symbol::equals(const Symbol& other) const {
  return symbolic::compared(*this, symbolic::Relation::equal, other);
}

bool Symbol::is_below(const Symbol& other) const {
  return symbolic::compared(*this, symbolic::Relation::less, other);
}

}  // namespace tducb::checker
