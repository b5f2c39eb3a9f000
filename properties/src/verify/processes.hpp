// One search on several processes. Threads will not do, since RapidCheck is not thread-safe.
#pragma once

#include "search/interfaces/report.hpp"

namespace tducb::checker {

/// A process could not start, was killed, or met an error that is not the user's.
class ProcessFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Oversight {
  /// Asked often, in every process. Once it says true, each returns what it has.
  std::function<bool()> interrupted;
  /// Told often, in the calling process, how many cases have been begun.
  std::function<void(std::uint64_t cases)> progress;
  /// Told once of each law that is violated, and of the first failure, in whichever process is
  /// first.
  std::function<void(const std::string& sentence)> found;
};

/// Calls `search` in each process, and joins the reports. They take their cases from one counter,
/// and all stop once one of them has cause to. With a `count` of 1, nothing is forked. Throws
/// ProcessFailure, or reference::InvalidInput if `search` did.
Report search_on_processes(std::size_t count, const Plan& plan,
                           const std::function<Report(const Control&)>& search,
                           const Oversight& oversight);

}  // namespace tducb::checker
