#include "proof/exploring.hpp"

#include <algorithm>

#include "basics/words.hpp"
#include "questions/text.hpp"

namespace tducb::checker::symbolic {
namespace {

/// At decimals, and at whole prices as far as it has any: a subject may hold those in integers.
constexpr std::size_t samples_of_a_path = 2;

/// Doubles are taken to be out by no more than this part of the numbers that they work on.
Rational rounding_slack() { return power(10, -12); }

bool is_answer_of(const Path& path, const Question& asked, const Answer& answer, Numbers numbers) {
  if (path.lapses || answer.lapse) {
    return path.lapses && answer.lapse;
  }
  const Rational slack = numbers == Numbers::rationals ? 0 : rounding_slack();
  const auto is_near = [&](const Expression& traced, const Rational& plain, const Rational& scale) {
    return abs(traced.at(asked.bids) - plain) <= slack * (scale + abs(plain));
  };
  const Rational quantity = std::max(quantity_scale(asked), std::ranges::max(asked.capacities));
  return path.declines == answer.refusal.has_value() &&
         std::ranges::all_of(Offers{0, asked.bids.size()}.places(), [&](std::size_t offer) {
           return is_near(path.allocation[offer], answer.allocation[offer], quantity) &&
                  is_near(path.payments[offer], answer.payments[offer],
                          quantity * price_scale(asked));
         });
}

/// Asks for plain answers on each path, each with a seed of its own. The samples are those of one
/// path after another. Returns a lapse, if there is one.
std::optional<Lapse> compare_with_plain(Subject& subject, const std::vector<Path>& paths,
                                        std::vector<Question> samples, Draw& draw) {
  const Numbers numbers = subject.traits().numbers;
  std::optional<Lapse> outside;
  for (std::size_t place = 0; place < samples.size(); ++place) {
    const Question asked = [&] {
      Question& sample = samples[place];
      sample.seed = sample.seed ? std::optional(draw.seed()) : std::nullopt;
      return fitted(std::move(sample), numbers);
    }();
    const Answer answer = subject.answer(asked);
    // Where two paths meet, doubles may take either.
    const auto explains = [&](const Path& path) {
      return path.condition.holds_at(asked.bids,
                                     numbers == Numbers::rationals ? 0 : rounding_slack()) &&
             is_answer_of(path, asked, answer, numbers);
    };
    if (!explains(paths[place / samples_of_a_path]) && std::ranges::none_of(paths, explains)) {
      throw Undecided(
          "the subject does not do on plain numbers what it did on symbols, so it may draw lots, "
          "keep state or test a type. To " +
          request_text(asked) + " its plain answer was " +
          (answer.lapse ? "none: " + answer.lapse->what.cause : answer_text(answer)));
    }
    if (answer.lapse && (!outside || (outside->is_skip() && !answer.lapse->is_skip()))) {
      outside = *answer.lapse;
    }
  }
  return outside;
}

}  // namespace

void Domain::begin(Solver& solver, std::string_view title, std::size_t prices,
                   std::size_t others) const {
  solver.begin(title, prices + others, is_whole ? prices : 0);
  for (std::size_t price = 0; price < prices; ++price) {
    solver.require(Formula::all({at_most(setting.floor, Expression::unknown(price)),
                                 at_most(Expression::unknown(price), setting.ceiling)}));
  }
}

Question Domain::at(const Point& point) const {
  Question question = setting;
  std::copy_n(point.begin(), question.bids.size(), question.bids.begin());
  return question;
}

Point Domain::wander(Point point, std::size_t prices,
                     const std::function<bool(const Point&)>& keeps, Draw& draw) const {
  const Rational width = setting.ceiling - setting.floor;
  const Rational step = is_whole || width.is_zero() ? 1 : power(10, decade(width) - 4);
  for (const int reach : {1, 1, 8, 8, 200}) {
    for (std::size_t price = 0; price < prices; ++price) {
      const Rational moved = reach == 1 ? setting.floor + width * draw.part(9973)
                                        : point[price] + width * (2 * draw.part(9973) - 1) / reach;
      const Rational before = std::exchange(
          point[price], reference::round_to_multiple(moved, step, reference::Rounding::nearest));
      if (point[price] < setting.floor || point[price] > setting.ceiling || !keeps(point)) {
        point[price] = before;
      }
    }
  }
  return point;
}

Exploration explore(Subject& subject, const Domain& domain, Solver& solver, Draw& draw,
                    const std::function<void()>& on_path, std::size_t most_paths) {
  const std::size_t offers = domain.setting.bids.size();
  std::vector<Path> paths;
  std::vector<Question> samples;
  domain.begin(solver, "Prices that no path covers", offers);
  solver.cover([&](const Point& point) {
    if (paths.size() == most_paths) {
      throw Undecided("the subject has over " + grouped(most_paths) +
                      " paths for one setting of the terms");
    }
    on_path();
    const Path& path = paths.emplace_back(subject.trace(domain.at(point)));
    const auto is_on_path = [&](const Point& near) { return path.condition.holds_at(near); };
    for (const Domain& within : {domain, Domain{domain.setting, true}}) {
      samples.push_back(domain.at(within.wander(point, offers, is_on_path, draw)));
    }
    return path.condition;
  });
  solver.end();
  Exploration found{.paths = paths.size()};
  found.outside = compare_with_plain(subject, paths, std::move(samples), draw);
  std::erase_if(paths, [](const Path& path) { return path.lapses; });
  if (paths.size() < found.paths && !found.outside) {
    throw Undecided(
        "the subject fails or skips on symbols, at prices where it answers on plain numbers");
  }
  found.answered = std::move(paths);
  return found;
}

}  // namespace tducb::checker::symbolic
