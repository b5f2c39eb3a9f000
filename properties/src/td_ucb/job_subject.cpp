#include "td_ucb/job_subject.hpp"

#include "subjects/play.hpp"

namespace tducb::checker {

Answer JobSubject::answer(const Question& question) {
  check_time();
  return question.run ? play_run(question) : clear(as_auction(question));
}

std::vector<Answer> JobSubject::probe(const Question& question, std::size_t worker,
                                      std::span<const Rational> bids) {
  Auction varied = as_auction(question);
  std::vector<Answer> answers;
  answers.reserve(bids.size());
  for (const Rational& bid : bids) {
    check_time();
    varied.bids.at(worker) = bid;
    answers.push_back(part_of(clear(varied), {worker, 1}));
  }
  return answers;
}

Answer JobSubject::play_run(const Question& question, const JobWatcher& watcher) {
  std::unique_ptr<OnlineSubject> online;
  return play(question, traits().numbers, [&](const Job& job) {
    check_time();
    if (job.job == 1) {
      online = start({rule(), job.demand, job.floor, job.ceiling, job.terms, question.run->tasks,
                      engine_rule().explore_first},
                     question.run->learner);
    }
    std::vector<reference::Observation> observed;
    observed.reserve(job.observed.size());
    for (const BasicObservation<Rational>& seen : job.observed) {
      observed.push_back({seen.worker, seen.duration, seen.failed_at});
    }
    online->observe(observed);
    std::vector<reference::Bid> bids;
    bids.reserve(job.bids.size());
    for (std::size_t place = 0; place < job.bids.size(); ++place) {
      bids.push_back({job.workers[place], job.bids[place]});
    }
    reference::ClearedJob cleared = online->clear(bids);
    if (watcher) {
      watcher(*online, bids, cleared);
    }
    if (!question.run->shows_indices) {
      cleared.indices.clear();
    }
    return JobReply{{std::move(cleared.outcome.allocation), std::move(cleared.outcome.payments),
                     std::move(cleared.auction.capacities)},
                    std::move(cleared.indices),
                    cleared.exploration};
  });
}

JobSubject* as_learner(Subject& subject) {
  auto* own = dynamic_cast<JobSubject*>(&subject);
  return own != nullptr && own->learns() ? own : nullptr;
}

Traits engine_traits(std::string name, Numbers numbers, const Tolerance& tolerance) {
  return {.name = std::move(name),
          .numbers = numbers,
          .tolerance = tolerance,
          .matching = Matching::outcomes,
          .deterministic = true,
          .steps_at_rivals = true,
          .any_scale = true};
}

}  // namespace tducb::checker
