// Clearing one job in double precision, with the winners of exact arithmetic.
// docs/fast-engine.md derives the bounds. They assume the default rounding mode.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <stdexcept>

namespace tducb::fast {

/// Input that the mechanism is not defined on. The message gives the cause.
class InvalidInput : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

enum class Rule { td_ucb, td_ucb_separated, sw_greedy, td_ucb_as_printed, uniform_price };

/// A share is within share_error * demand of the exact one.
inline constexpr double share_error = 0x1p-52;

/// A payment is within payment_error * ceiling * demand of the exact one.
inline constexpr double payment_error = 0x1p-48;

/// Every input other than zero lies within these, so that no step overflows or underflows.
inline constexpr double min_magnitude = 0x1p-200;
inline constexpr double max_magnitude = 0x1p200;

struct Auction {
  double demand = 1;                   ///< Units bought.
  double floor = 0;                    ///< The lowest bid allowed.
  double ceiling = 0;                  ///< The highest bid allowed.
  std::span<const double> bids;        ///< Price per unit of each worker.
  std::span<const double> capacities;  ///< The most that each worker may be given.
};

struct Totals {
  double shortfall = 0;      ///< Positive exactly when the capacities cannot cover the demand.
  double total_cost = 0;     ///< The sum of bid times share.
  double total_payment = 0;  ///< The sum of the payments.
  std::size_t winners = 0;   ///< Workers with a positive share.
};

class Workspace;

/// Writes each worker's share and total payment, in input order. On the same doubles:
/// - the winners are exactly those of exact arithmetic, equal bids going in input order;
/// - shares and payments are within the bounds above, however many workers there are;
/// - no share exceeds its capacity, and no payment is below the exact product of bid and share.
/// With no job number to go by, `td_ucb_separated` clears an ordinary job, as `td_ucb` does.
///
/// Throws InvalidInput, and writes nothing, unless demand and ceiling are positive,
/// 0 <= floor <= bid <= ceiling, no capacity is negative, every magnitude is in range, and all four
/// spans have one length.
Totals clear(const Auction& auction, std::span<double> allocation, std::span<double> payments,
             Workspace& workspace, Rule rule = Rule::td_ucb);

/// Memory for clear(), which allocates only for a job larger than any that the workspace has seen.
/// Each thread needs its own.
class Workspace {
 public:
  Workspace();
  Workspace(Workspace&& other) noexcept;
  Workspace& operator=(Workspace&& other) noexcept;
  ~Workspace();

 private:
  friend Totals clear(const Auction& auction, std::span<double> allocation,
                      std::span<double> payments, Workspace& workspace, Rule rule);
  struct Buffers;
  std::unique_ptr<Buffers> buffers_;
};

}  // namespace tducb::fast
