#include "ledger/roster.hpp"

#include <algorithm>
#include <utility>

#include "tables/names.hpp"
#include "text.hpp"

namespace tducb::cli {

std::vector<reference::WorkerId> Roster::enrol(std::span<const std::string> names) {
  std::vector<reference::WorkerId> ids(names.size());
  std::vector<std::pair<std::string, std::size_t>> newcomers;
  for (std::size_t place = 0; place < names.size(); ++place) {
    if (const auto known = ids_.find(names[place]); known != ids_.end()) {
      ids[place] = known->second;
    } else {
      newcomers.emplace_back(natural_key(names[place]), place);
    }
  }
  std::ranges::sort(newcomers);
  for (const auto& [key, place] : newcomers) {
    ids[place] = ids_.size();
    ids_.emplace(names[place], ids[place]);
    const auto [other, is_new] = spellings_.try_emplace(loose_key(names[place]), names[place]);
    if (!is_new && !doubt_) {
      doubt_ = in_quotes(other->second) + " and " + in_quotes(names[place]) +
               " are learnt about as two workers; if they are one, write the name one way";
    }
  }
  return ids;
}

}  // namespace tducb::cli
