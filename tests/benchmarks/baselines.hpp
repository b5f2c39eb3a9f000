// What clearing is measured against.
#pragma once

#include <hwy/base.h>

#include <vector>

#include "jobs.hpp"

namespace tducb::bench {

/// The key is a bid's bits, which order as the bid does, and the value is its worker.
using BidPairs = std::vector<hwy::K64V64>;

void sort_with_std(BidPairs& pairs);
void sort_with_highway(BidPairs& pairs);

/// Puts the cheaper half first.
void split_at_median(BidPairs& pairs);

/// Reads both inputs and writes both outputs, once.
void touch_once(Job& job);

/// Solves the job as a linear program, then again from the last basis without each winner.
/// Returns the total of the Clarke payments.
double pay_with_glpk(const Job& job);

}  // namespace tducb::bench
