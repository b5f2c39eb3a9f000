// Tasks that contradict the job options, in words.
#pragma once

#include "ledger/reader.hpp"

namespace tducb::cli {

/// `history` has learnt from `ledger`. With `slow_workers_restart`, it says what clearing does.
Warnings range_warnings(const properties::detail::TaskHistory& history,
                        const reference::JobSettings& settings, LedgerReader& ledger,
                        bool slow_workers_restart);

}  // namespace tducb::cli
