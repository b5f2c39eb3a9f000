#include "ledger/roster.hpp"

#include <fmt/core.h>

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
    } else if (size() == room_) {
      ids[place] = room_;
    } else {
      newcomers.emplace_back(natural_key(names[place]), place);
    }
  }
  std::ranges::sort(newcomers);
  for (const auto& [key, place] : newcomers) {
    ids[place] = size();
    if (size() == room_) {
      continue;
    }
    names_.push_back(names[place]);
    ids_.emplace(names[place], ids[place]);
    const auto [other, is_new] = spellings_.try_emplace(loose_key(names[place]), ids[place]);
    if (!is_new) {
      doubts_.push_back({other->second, ids[place]});
    }
  }
  return ids;
}

Warnings Roster::warnings(const std::string& file, std::string_view treated) const {
  Warnings warnings;
  for (const auto& [earlier, later] : doubts_) {
    warnings.push_back(
        {.kind = "similar-names",
         .message = fmt::format(
             "{}: {} and {} are {} as two workers; if they are one, write the name one way", file,
             in_quotes(name(earlier)), in_quotes(name(later)), treated),
         .worker = name(later)});
  }
  return warnings;
}

std::string Roster::name(reference::WorkerId worker) const {
  return worker < size() ? names_[worker] : "(all after the first " + grouped(room_) + ')';
}

}  // namespace tducb::cli
