// The one result of `verify` and `merge`. Every format is a rendering of it.
#pragma once

#include <map>
#include <string>

#include "commands/verify/target.hpp"
#include "results/verdict.hpp"

namespace tducb::cli {

struct Campaign {
  std::string release;  ///< Of the tducb that searched. Another may make other cases of a seed.
  Target target;
  checker::Plan plan;
  std::string auctions_sha256;  ///< Of the file of --auctions, if there was one.
  checker::Report report;
  std::map<std::string, std::string> files;  ///< Where each law's counterexample was saved.
};

inline Exit exit_status(checker::Verdict verdict) {
  if (verdict == checker::Verdict::pass) {
    return Exit::holds;
  }
  return verdict == checker::Verdict::violation ? Exit::violation : Exit::inconclusive;
}

}  // namespace tducb::cli
