// Playing a run of jobs to a subject that learns, one job at a time.
#pragma once

#include <functional>

#include "search/interfaces/subject.hpp"

namespace tducb::checker {

/// The totals of the run. `reply_to` must give a share and a payment for each worker, or decline.
Answer play(const Question& question, Numbers numbers,
            const std::function<JobReply(const Job&)>& reply_to);

}  // namespace tducb::checker
