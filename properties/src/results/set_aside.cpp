#include "results/set_aside.hpp"

#include <algorithm>

#include "results/verdict.hpp"

namespace tducb::checker {

std::vector<std::string> with_excuses(std::vector<std::string> words, const Report& report) {
  std::map<std::string, const Excuse*> widest;
  for (const auto& [found, excuse] : report.set_aside) {
    if (excuse.kind == Excuse::Kind::rounding || excuse.kind == Excuse::Kind::scale) {
      const Excuse*& known = widest[excuse.option];
      known = known == nullptr || excuse.allowed > known->allowed ? &excuse : known;
    }
  }
  for (const auto& [option, excuse] : widest) {
    const std::string typed = option_of(*excuse);
    const std::string name = typed.substr(0, typed.find(' '));
    if (const auto old = std::ranges::find(words, name); std::distance(old, words.end()) > 1) {
      old[1] = typed.substr(name.size() + 1);
    } else {
      words.insert(words.end(), {name, typed.substr(name.size() + 1)});
    }
  }
  return words;
}

std::vector<std::string> fitted_options(const Report& report) {
  if (!report.fitted) {
    return {};
  }
  return verdict(report) == Verdict::violation ? *report.fitted
                                               : with_excuses(*report.fitted, report);
}

std::string option_of(const Excuse& excuse) {
  return excuse.allowed > 0 ? excuse.option + ' ' + reference::to_readable(excuse.allowed)
                            : excuse.option;
}

std::string describe(const SetAside& entry) {
  return "Set aside (" + option_of(entry.excuse) + "): a breach of " + entry.found.law + " by " +
         reference::to_readable(entry.found.amount, 3) + ", since " + entry.excuse.reason +
         ". In it, " + entry.found.explanation + '.';
}

}  // namespace tducb::checker
