// Tasks that contradict the job options, in words.
#pragma once

#include "ledger/reader.hpp"

namespace tducb::cli {

/// What becomes of a worker who is too slow for the range: in clearing, and in an audit.
enum class SlowWorkers : std::uint8_t { start_afresh, are_trusted };

/// `history` has learnt from `ledger`.
Warnings range_warnings(const properties::detail::TaskHistory& history,
                        const reference::JobSettings& settings, LedgerReader& ledger,
                        SlowWorkers slow_workers);

}  // namespace tducb::cli
