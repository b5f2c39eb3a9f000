#pragma once

#include <cstddef>

#include "commands/verify/campaign.hpp"

namespace tducb::cli {

/// Searches as the campaign says, on that many processes, until it is done, out of time or
/// interrupted. Each process has its own copy of the subjects. Shows progress on a terminal.
checker::Report run_search(const Campaign& campaign, const Arguments& arguments,
                           std::size_t processes);

}  // namespace tducb::cli
