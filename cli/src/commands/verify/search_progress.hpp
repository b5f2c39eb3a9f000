// What is shown while `verify` works: how far it is, the time left, and each finding as it comes.
#pragma once

#include "options/arguments.hpp"
#include "render/terminal.hpp"
#include "search/interfaces/clock.hpp"
#include "tducb/checker/plan.hpp"

namespace tducb::cli {

class SearchProgress {
 public:
  explicit SearchProgress(const Arguments& arguments);

  /// Starts a search, which is that of a remedy if it has words. The plan must outlive it.
  void begin(const checker::Plan& plan, std::span<const std::string> remedy);
  void show(std::uint64_t cases_begun);
  void found(const std::string& sentence) const;

  /// Between searches.
  void show_trials();

  /// After the last search.
  void show_proof(std::size_t bidders, std::uint64_t paths);

 private:
  Progress progress_;
  const checker::Plan* plan_ = nullptr;
  std::string remedy_;
  std::string proof_;
  checker::Clock clock_;
};

}  // namespace tducb::cli
