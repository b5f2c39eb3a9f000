// A market is a kind of auction. Each is one file in markets/, and one line in its table.
#pragma once

#include <functional>

#include "questions/witness.hpp"
#include "search/interfaces/draw.hpp"
#include "search/interfaces/subject.hpp"
#include "tducb/checker/plan.hpp"
#include "tducb/properties/generators.hpp"

namespace tducb::checker {

using properties::Kind;

/// What the search asks of the generator in one case, beyond the plan.
struct Shape {
  Range<std::size_t> bidders;
  bool any_scale = false;
  bool plain = false;      ///< The case is there for its number of bidders, so they should compete.
  std::uint64_t turn = 0;  ///< The case's number, for a market whose few cases must take turns.
};

/// A subject's tolerance in one auction, in absolute terms.
struct Allowance : Tolerance {
  Allowance(const Tolerance& relative, const Rational& for_each_payment, const Question& question);

  /// How many times the demand or supply this share is, and at least 1. A subject that allocates
  /// more than was asked for rounds larger numbers, and its errors in money grow with them.
  [[nodiscard]] Rational stretch(const Rational& held) const;

  Rational quantity;  ///< What errors in shares are fractions of.
  Rational stake;     ///< What errors in money are fractions of. In a run, that of all its jobs.
  Rational payment;   ///< The absolute error allowed in each payment; in a run, in each total.

 private:
  std::optional<Rational> target_;
};

/// How far a law is from being broken, or by how much it is.
struct Measure {
  Rational amount;
  Rational allowed;
  Rational scale = 1;  ///< What the amount is a fraction of, when its size is judged.
  Focus focus;
  std::function<std::string()> explain;

  [[nodiscard]] bool breaks() const { return amount > allowed; }
};

/// A chart of an auction. It is drawn in doubles, and decides nothing.
struct Picture {
  enum class Stroke { steps, dots };

  struct Curve {
    std::string name;
    std::vector<UtilityPoint> points;
    Stroke stroke = Stroke::steps;
  };

  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<Curve> curves;
  std::vector<std::pair<double, std::string>> horizontals;
  std::vector<std::pair<double, std::string>> verticals;
};

/// Where the quantity of an offer comes from.
enum class Capacities {
  one,      ///< Each offer is for one thing.
  chosen,   ///< Its bidder names it, and so can lie about it.
  derived,  ///< It follows from other fields: see Market::settle().
};

class Market;

/// Sizes beyond the usual ones. A case now and then has one, if the user left that size open.
struct Ladder {
  std::optional<Range<std::size_t>> Plan::*size;
  /// Rising. Programs change their ways at and after round numbers.
  std::vector<std::size_t> steps;
  /// The usual methods take exponential time here, so few questions are asked.
  bool is_dear = false;
  bool needs_bidders = false;  ///< The size matters only with about as many bidders.
};

/// What is known of a market without asking it.
struct About {
  std::string_view name;
  /// What --market and Plan::market call it. The market that is searched by default has no such
  /// name.
  std::string_view option = name;
  std::string_view summary;
  Side side = Side::sell;  ///< Of every offer, unless the question has `sides`.
  std::string_view buyer = "buyer";
  std::string_view seller = "seller";
  std::vector<Field> fields;  ///< Those of a request that are its own.
  Capacities capacities = Capacities::one;
  bool several_offers = false;  ///< Whether a bidder may make more than one.
  bool has_runs = false;        ///< Whether a question is a whole run of jobs.
  bool negative_prices = false;
  bool bounds_payments = false;  ///< Whether the law `budget` means anything.
  std::vector<std::string> laws{"dsic", "ir", "limits"};
  Range<std::size_t> bidders{1, 130};
  std::uint64_t cases = 1000;
  bool sends_seed = true;  ///< Else a request has one only when laws are judged in expectation.
  /// Whether the exact reference says what the outcome should be, with no second program.
  bool has_reference = false;
  /// Where a subject that brings its own learner is searched for lies that pay across jobs.
  const Market* horizons = nullptr;

  std::string_view row = "offer";  ///< What a row of a witness's table is.
  /// If nobody ever had to compete: why not, and what to do.
  std::array<std::string_view, 2> uncontested;
  /// What one question is, and what it means that some were declined.
  std::string_view auction = "auction";
  std::string_view declined = ", which counts as no trade";

  /// Whether a bidder's offers stand side by side, so that their prices come in any order.
  bool is_additive = false;

  std::vector<Ladder> ladders;
  std::string_view priced = "each unit";  ///< What a bid is the price of.

  /// For messages about options: "in the market sale".
  [[nodiscard]] std::string where() const;

  /// Whether a plan may set the range of this name: "offers", "capacities", or one of its fields.
  [[nodiscard]] bool takes(std::string_view range) const;
};

/// What one bidder of the truth holds after `asked`, which is the truth or a lie.
struct Holding {
  const Question& truth;
  std::size_t bidder;
  const Question& asked;
  std::span<const std::size_t> offers;  ///< Its places in `asked`, under all its names.
  std::span<const Rational> shares;     ///< One for each of those.
};

class Market {
 public:
  explicit Market(About about) : about_(std::move(about)) {}
  virtual ~Market() = default;

  [[nodiscard]] const About& about() const { return about_; }
  [[nodiscard]] Side side(const Request& request, std::size_t offer) const {
    return request.sides.empty() ? about_.side : request.sides[offer];
  }

  // Auctions.

  /// Every question of this market starts here, so that it knows its fields.
  [[nodiscard]] Question question(Request request = {}) const {
    return {std::move(request), &about_.fields};
  }

  [[nodiscard]] virtual rc::Gen<Question> questions(const Plan& plan, const Shape& shape) const = 0;

  /// What is wrong with the market's own fields; empty if nothing is.
  [[nodiscard]] virtual std::string fault(const Question& question) const = 0;

  /// Works out again the fields that follow from others.
  virtual void settle(Question& /*question*/) const {}

  /// Infers the fields that a file may leave out, once the options have supplied what they can.
  virtual void infer(Question& /*question*/) const {}

  /// Every awkward kind of auction that the result counts, and whether this one is of it.
  [[nodiscard]] virtual std::vector<Kind> kinds(const Question& question) const = 0;

  /// False if the bidders need not compete, so that even a flawed rule may look truthful.
  [[nodiscard]] virtual bool is_contested(const Question& /*question*/) const { return true; }

  /// Whether there are rivals to spare, so that someone must lose and can set a price.
  [[nodiscard]] virtual bool has_rivals(const Question& question) const {
    return bidder_count(question) > 1;
  }

  /// Whether its own numbers are as it would generate them for whole or unit quantities.
  [[nodiscard]] virtual bool keeps_to(Quantities /*kind*/, const Question& /*question*/) const {
    return true;
  }

  using Edits = std::vector<std::function<void(Question&)>>;

  /// Edits of its own lists, for the shrinker. Each is applied to a truth and to its lie. Unless
  /// overridden, they give a column of numbers its usual value, or fewer digits.
  [[nodiscard]] virtual Edits simplifications(const Question& truth) const;

  /// A part of a run that a subject may well ignore, and edits that change it and nothing else.
  struct Incidental {
    std::string name;
    Edits edits;
  };
  [[nodiscard]] virtual std::vector<Incidental> incidentals(const Question& /*run*/) const {
    return {};
  }

  /// Draws again whatever the world leaves to chance. `names` says who each bidder truly is.
  virtual void redraw(Question& /*question*/, std::span<const std::size_t> /*names*/,
                      std::uint32_t /*seed*/) const {}

  // Outcomes.

  [[nodiscard]] virtual bool may_decline(const Question& /*question*/,
                                         const Tolerance& /*tolerance*/) const {
    return true;
  }

  /// For each true offer of the bidder, the quantity that is valued at that offer's price. Unless
  /// overridden, that is along its steps, best first, whichever offers the shares were won on.
  [[nodiscard]] virtual std::vector<Rational> valued(const Holding& holding) const;

  /// The market's own limit on shares, beyond their capacities.
  [[nodiscard]] virtual Measure beyond_limit(const Question& /*question*/, const Answer& /*answer*/,
                                             const Allowance& /*allowance*/) const {
    return {};
  }

  /// How much more welfare the best allocation has, at these bids.
  [[nodiscard]] virtual Measure waste(const Question& /*question*/, const Answer& /*answer*/,
                                      const Allowance& /*allowance*/) const {
    return {};
  }

  /// Why waste() cannot be worked out for the auctions of this plan. Empty if it can.
  [[nodiscard]] virtual std::string why_no_optimum(const Plan& /*plan*/) const { return {}; }

  /// Bidders whose outcome is not the textbook's. A flaw in a near copy shows there.
  [[nodiscard]] virtual std::vector<std::size_t> oddities(const Question& /*question*/,
                                                          const Answer& /*answer*/,
                                                          const Tolerance& /*tolerance*/) const {
    return {};
  }

  // Words and pictures.

  /// "a share of 2", given the total as `share`.
  [[nodiscard]] virtual std::string describe(const Holding& /*holding*/,
                                             const std::string& share) const {
    return "a share of " + share;
  }

  /// The auction on one line, for a test's failure message. Unless overridden, it is the request.
  [[nodiscard]] virtual std::string in_brief(const Question& question) const;

  [[nodiscard]] virtual Picture picture(const Question& question) const = 0;

 private:
  About about_;
};

/// Why the question is no valid one of this market; empty if it is.
std::string fault_in(const Market& market, const Question& question);

/// Whether its quantities and prices are whole, or units, as far as the plan asks for that.
bool has_planned_numbers(const Market& market, const Plan& plan, const Question& question);

/// Whether the plan sets the range of one of its fields of that unit, such as the supply.
bool fixes_a_field(const Plan& plan, const Question& question, Unit unit);

/// Whether the plan says how large its prices are.
bool fixes_prices(const Plan& plan, const Question& question);

/// Whether its prices and quantities are of an everyday size, as far as the plan leaves them open.
bool is_ordinary(const Plan& plan, const Question& question);

/// Whether it is of those scales, and has those rivals, that the plan asks for.
bool is_of_planned_kind(const Market& market, const Plan& plan, const Question& question);

/// Whether it also keeps to the plan's ranges. A lie need not.
bool is_within(const Market& market, const Plan& plan, const Question& question);

/// Settled, and in the numbers that a subject takes.
Question prepared(const Market& market, Question question, Numbers numbers);

}  // namespace tducb::checker
