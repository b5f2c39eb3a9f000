#include "simulation/market.hpp"

#include <algorithm>

namespace tducb::fast {

Market::Market(const Crew& crew, const LaneLearner& learner, const Terms& terms, double tasks)
    : crew_(crew),
      learner_(learner),
      rule_(terms.rule),
      ceiling_(terms.ceiling),
      tasks_(tasks),
      ranks_by_id_(crew.size),
      lines_(crew.size + 1),
      quantities_(crew.size) {
  for (std::size_t rank = 0; rank < crew.size; ++rank) {
    ranks_by_id_[crew.ids[rank]] = rank;
  }
}

void Market::know_capacities(std::size_t end) {
  const std::size_t whole = in_whole_vectors(std::min(end, crew_.size));
  if (whole > known_) {
    learner_.write_capacities(known_, whole, quantities_.data());
    known_ = whole;
  }
}

double Market::capacity(std::size_t rank) {
  if (rank >= known_) {
    know_capacities(rank + 1);
  }
  return quantities_[rank];
}

const double* Market::all_capacities() {
  know_capacities(crew_.size);
  return quantities_.data();
}

Award Market::compete() {
  // The margin hardly moves from job to job, so the search starts where it last was.
  std::size_t margin = last_margin_;
  know_capacities(margin + max_lanes / 2);
  auto [filled, largest] = measure_supply(quantities_.data(), margin);
  if (filled >= 0x1p53) {
    margin = 0;
    filled = 0;
  }
  while (filled >= tasks_) {
    filled -= quantities_[--margin];
  }
  while (margin < crew_.size && filled + capacity(margin) < tasks_) {
    largest = std::max(largest, quantities_[margin]);
    filled += quantities_[margin++];
  }
  last_margin_ = margin;

  const bool covered = margin < crew_.size;
  std::size_t end = covered ? margin + 1 : crew_.size;
  while (end > 0 && quantities_[end - 1] == 0) {
    --end;
  }
  const double last_bid = end > 0 ? crew_.cost[end - 1] : 0;
  Award award{end, covered ? 0 : tasks_ - filled, last_bid, 0, {lines_.data(), last_bid}};
  if (rule_ == Rule::sw_greedy) {
    award.price = 0;
  } else if (rule_ != Rule::uniform_price && covered) {
    price_externalities(award, tasks_ - filled, largest);
  } else if (rule_ != Rule::uniform_price) {
    award.price = ceiling_;
  }
  if (covered) {
    quantities_[margin] = tasks_ - filled;
  }
  std::fill(&quantities_[end], &quantities_[in_whole_vectors(end)], 0);
  return award;
}

void Market::price_externalities(Award& award, double share, double largest) {
  award.spare = quantities_[award.end - 1] - share;
  const double reach = std::max(std::min(largest, tasks_) - award.spare, share);
  for (std::size_t rank = award.end; award.premium.length() < reach; ++rank) {
    if (rank == crew_.size) {
      award.premium.append(ceiling_, 0);
      break;
    }
    award.premium.append(crew_.cost[rank], capacity(rank));
  }
  if (rule_ != Rule::td_ucb_as_printed) {
    award.supplement = award.premium(share) - award.premium(share - award.spare);
  }
}

Award Market::explore(std::uint64_t exploration) {
  know_capacities(crew_.size);
  Award award{0, tasks_, ceiling_, 0, {lines_.data(), ceiling_}};
  const auto fill = [&](std::span<const std::size_t> ranks) {
    for (const std::size_t rank : ranks) {
      quantities_[rank] = std::min(quantities_[rank], award.shortfall);
      award.shortfall -= quantities_[rank];
      award.end = quantities_[rank] > 0 ? std::max(award.end, rank + 1) : award.end;
    }
  };
  const std::size_t first = (exploration - 1) % std::max<std::size_t>(crew_.size, 1);
  fill(std::span(ranks_by_id_).subspan(first));
  fill(std::span(ranks_by_id_).first(first));
  std::fill(&quantities_[crew_.size], &quantities_[known_], 0);
  return award;
}

}  // namespace tducb::fast
