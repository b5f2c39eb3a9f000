// The auction of each case. It depends on the plan and the case's number alone.
#include <algorithm>

#include "laws/table.hpp"
#include "markets/generators.hpp"
#include "markets/table.hpp"
#include "verify/verify.hpp"

namespace tducb::checker {
namespace {

/// An outside subject gets a crowd at set places too, so that a short run is sure to meet one. The
/// first comes early: a subject that tries every subset then hangs, before it has crawled through
/// middling sizes.
constexpr std::uint64_t crowd_period = 37;
constexpr std::uint64_t first_crowd = 2;

/// Draws for one auction of the planned kind. Most options leave a third of them or more.
constexpr int most_attempts = 200;

/// One case in so many goes beyond the usual sizes. None of them is a stop of the tour.
constexpr std::uint64_t climb_period = 14;
constexpr std::uint64_t first_climb = 6;

/// Every number of bidders in the range. Programs change their ways at powers of two and at round
/// numbers, so those and their neighbours come first.
std::vector<std::size_t> tour_of(const Range<std::size_t>& range) {
  std::vector<std::size_t> tour;
  std::vector<bool> visited(range.most + 1);
  const auto visit = [&](std::size_t count) {
    if (range.holds(count) && !visited[count]) {
      visited[count] = true;
      tour.push_back(count);
    }
  };
  const auto visit_around = [&](std::size_t count) {
    for (const std::size_t near : {count, count + 1, count - 1}) {
      visit(near);
    }
  };
  for (std::size_t count = 2; count <= range.most + 1; count *= 2) {
    visit_around(count);
  }
  visit(range.least);
  visit(range.most);
  for (const std::size_t count : {10, 20, 50, 100, 200, 250, 500, 1000}) {
    visit_around(count);
  }
  for (std::size_t count = range.least; count <= range.most; ++count) {
    visit(count);
  }
  return tour;
}

Shape shape_of(const Plan& plan, const std::vector<std::size_t>& tour, std::uint64_t index,
               bool any_scale) {
  Shape shape{.bidders = *plan.bidders, .any_scale = any_scale, .turn = index};
  // Three cases in every seven are stops of the tour, until it is done.
  if (const std::uint64_t stop = index / 7 * 3 + index % 7 / 2;
      index % 7 % 2 == 1 && stop < tour.size()) {
    shape.bidders = {tour[stop], tour[stop]};
    shape.plain = tour.size() > 1;
  } else if (!any_scale && index % crowd_period == first_crowd) {
    shape.bidders.least = std::max(shape.bidders.least, shape.bidders.most * 2 / 3);
  }
  return shape;
}

/// Draws until the auction has the scales and the rivals that the plan asks for. Returns the last
/// draw, and whether it has.
std::pair<Question, bool> draw_of_kind(const Plan& plan, const Shape& shape, Draw& draw) {
  const Market& market = *market_of(plan);
  for (int attempt = 1;; ++attempt) {
    Question question = draw.from(market.questions(plan, shape));
    if (const bool fits = is_of_planned_kind(market, plan, question);
        fits || attempt == most_attempts) {
      return {std::move(question), fits};
    }
  }
}

Question generated(const Plan& plan, const Shape& shape, Draw& draw) {
  auto [question, fits] = draw_of_kind(plan, shape, draw);
  // This number of bidders may be the obstacle, so any is tried, and then the most.
  for (const std::size_t least : {plan.bidders->least, plan.bidders->most}) {
    if (!fits) {
      std::tie(question, fits) = draw_of_kind(plan, {.bidders = {least, plan.bidders->most}}, draw);
    }
  }
  if (!fits) {
    throw reference::InvalidInput(
        plan.contested
            ? "--contested leaves no auction; allow more bidders, or a smaller demand or supply"
            : "--scales ordinary leaves no auction within the other options");
  }
  return question;
}

Plan with_size(Plan plan, const Ladder& ladder, std::size_t size) {
  plan.*ladder.size = {size, size};
  if (ladder.needs_bidders) {
    const auto allowed = [&](std::size_t count) {
      return std::clamp(count, plan.bidders->least, plan.bidders->most);
    };
    plan.bidders = {allowed(size), allowed(size + 4)};
  }
  return plan;
}

std::optional<Climb> climb_of(const Plan& plan, std::uint64_t index, Draw& draw) {
  const Market& market = *market_of(plan);
  std::vector<const Ladder*> open;
  for (const Ladder& ladder : market.about().ladders) {
    if (ladder.size == &Plan::bidders ? plan.bidders_are_open : !(plan.*ladder.size)) {
      // The market's own sizes get two turns for each that the number of bidders gets.
      open.insert(open.end(), ladder.size == &Plan::bidders ? 1 : 2, &ladder);
    }
  }
  if (open.empty() || index % climb_period != first_climb) {
    return std::nullopt;
  }
  const std::uint64_t turn = index / climb_period;
  const Ladder& ladder = *open[turn % open.size()];
  const auto suits_the_laws = [&](std::size_t size) {
    return std::ranges::all_of(plan.laws, [&](const std::string& name) {
      const Law& law = *law_named(name);
      return law.unfit == nullptr || law.unfit(market, with_size(plan, ladder, size)).empty();
    });
  };
  const auto steps = static_cast<std::size_t>(std::ranges::count_if(ladder.steps, suits_the_laws));
  // The golden ratio spreads any few turns over the whole ladder, and the first is high on it.
  const std::size_t step = (700 + turn * 618) % 1001 * steps / 1001;
  return Climb{&ladder, step, [&plan, &ladder, seed = draw.seed()](std::size_t at) {
                 const Plan larger = with_size(plan, ladder, ladder.steps[at]);
                 Draw own{rc::Random(seed)};
                 Question question =
                     draw_of_kind(larger, {.bidders = *larger.bidders, .plain = true}, own).first;
                 question.seed = own.seed();
                 return question;
               }};
}

Question named_question(const Market& market, const OwnAuction& own) {
  Question question = question_of(market, own.request);
  for (std::size_t offer = 0; offer < question.bids.size() && !own.bidders.empty(); ++offer) {
    question.labels.push_back(own.bidders[owner_of(question, offer)]);
  }
  return question;
}

OwnAuction own_auction(const Plan& plan, std::uint64_t index) {
  return index < plan.auctions.size() ? plan.auctions[index]
                                      : plan.more_auctions.read(index - plan.auctions.size());
}

}  // namespace

Question question_of(const Market& market, const Request& request) {
  const bool has_foreign_field = std::ranges::any_of(all_fields(), [&](const Field& field) {
    return field.size_in(request) > 0 && !market.about().takes(field.name);
  });
  return has_foreign_field ? Question{request, &all_fields()} : market.question(request);
}

Source auctions_of(const Plan& plan, const Subjects& subjects) {
  const bool any_scale =
      subjects.against == nullptr &&
      std::ranges::all_of(subjects.checked, [](Subject* s) { return s->traits().any_scale; });
  return [&plan, any_scale, tour = tour_of(*plan.bidders)](std::uint64_t index) {
    const Market& market = *market_of(plan);
    Draw draw = stream_of(plan, index, Stream::auction);
    Drawn drawn;
    if (std::optional<Climb> climb =
            plan.auctions.empty() ? climb_of(plan, index, draw) : std::nullopt) {
      drawn = {.question = climb->auction_at(climb->step), .is_plain = true, .climb = climb};
    } else if (plan.auctions.empty()) {
      const Shape shape = shape_of(plan, tour, index, any_scale);
      drawn = {generated(plan, shape, draw), shape.plain};
    } else if (index < plan.auction_count()) {
      drawn.own = std::make_shared<const OwnAuction>(own_auction(plan, index));
      drawn.question = named_question(market, *drawn.own);
    } else {
      drawn = {.question = draw.from(gen::repriced(
                   market, named_question(market, own_auction(plan, index % plan.auction_count())),
                   plan.prices)),
               .is_plain = true};
    }
    if (!drawn.question.seed && (market.about().sends_seed || plan.in_expectation)) {
      drawn.question.seed = draw.seed();
    }
    return drawn;
  };
}

}  // namespace tducb::checker
