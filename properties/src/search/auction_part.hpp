// The part of a case that puts an auction to each subject, and follows up what looks wrong.
#pragma once

#include "search/tallying/search.hpp"

namespace tducb::checker {

/// How a case that goes beyond the usual sizes is reached, one step after another.
struct Climb {
  const Ladder* ladder = nullptr;
  std::size_t step = 0;
  std::function<Question(std::size_t step)> auction_at;
};

/// The auction of one case.
struct Drawn {
  Question question;
  bool is_plain = false;                  ///< See Shape.
  std::shared_ptr<const OwnAuction> own;  ///< Set if it is one of the user's, as it stands.
  std::optional<Climb> climb;
};

/// Gives the auction of the case with this number.
using Source = std::function<Drawn(std::uint64_t index)>;

struct Subjects {
  std::vector<Subject*> checked;
  Subject* against = nullptr;
  Subject* stand_in = nullptr;  ///< See Setup.
};

/// All that the arguments refer to must outlive the result.
std::unique_ptr<Search::Part> auction_part(const Market& market, const Plan& plan,
                                           Subjects subjects, std::vector<const Law*> laws,
                                           Source source);

}  // namespace tducb::checker
