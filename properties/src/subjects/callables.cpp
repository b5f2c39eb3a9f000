// C++ callables as subjects.
#include <type_traits>

#include "basics/doubles.hpp"
#include "questions/text.hpp"
#include "subjects/play.hpp"
#include "subjects/protocol.hpp"
#include "symbols/path.hpp"
#include "tducb/checker/verify.hpp"
#include "tducb/properties/detail/to_fast.hpp"

namespace tducb::checker {
namespace {

using reference::to_double;

std::optional<double> in_doubles(const std::optional<Rational>& value) {
  return value ? std::optional(to_double(*value)) : std::nullopt;
}

std::vector<double> in_doubles(const std::vector<Rational>& values) { return to_doubles(values); }

DoubleRequest in_doubles(const Question& question) {
  DoubleRequest rounded{to_double(question.floor), to_double(question.ceiling),
                        in_doubles(question.bids), in_doubles(question.capacities),
                        question.owners,           question.seed};
  rounded.others = question.others;
  for (const Field& field : *question.fields) {
    std::visit(
        [&]<class Exact, class Rounded>(const Member<Exact, Rounded>& member) {
          if constexpr (std::is_same_v<Exact, Rounded>) {
            rounded.*member.rounded = question.*member.exact;
          } else {
            rounded.*member.rounded = in_doubles(question.*member.exact);
          }
        },
        field.member);
  }
  return rounded;
}

DoubleJob in_doubles(const Job& job) {
  DoubleJob rounded{job.seed,
                    job.job,
                    job.jobs,
                    to_double(job.demand),
                    to_double(job.floor),
                    to_double(job.ceiling),
                    properties::detail::to_fast(reference::Terms{.settings = job.terms}).settings,
                    job.workers,
                    to_doubles(job.bids)};
  for (const BasicObservation<Rational>& seen : job.observed) {
    rounded.observed.push_back({seen.worker, to_double(seen.share), to_double(seen.duration),
                                in_doubles(seen.failed_at), seen.reward});
  }
  return rounded;
}

Reply in_rationals(const DoubleReply& reply) {
  Reply exact;
  exact.allocation = from_doubles(reply.allocation);
  exact.payments = from_doubles(reply.payments);
  exact.capacities = from_doubles(reply.capacities);
  exact.error = reply.error;
  exact.skip = reply.skip;
  return exact;
}

/// `Input` is a Question or a Job.
template <class Input>
class Callable : public Subject {
 public:
  Callable(std::function<Reply(const Input&)> mechanism, Numbers numbers, const Rational& tolerance)
      : Subject({"callable", numbers, properties::uniform_tolerance(tolerance)}),
        mechanism_(std::move(mechanism)) {}

  Answer answer(const Question& question) override {
    if (question.run.has_value() != std::is_same_v<Input, Job>) {
      throw reference::InvalidInput(
          "the market rounds needs a callable that takes a Job, and any other market one that "
          "takes a Request");
    }
    try {
      if constexpr (std::is_same_v<Input, Job>) {
        return play(question, traits().numbers, [&](const Job& job) {
          return JobReply{call(job, [&] { return job_text(job, 0); })};
        });
      } else {
        return as_answer(call(question, [&] { return request_text(question, 0); }),
                         question.bids.size());
      }
    } catch (const Lapsed& failure) {
      return lapsed(failure, question.bids.size());
    }
  }

 private:
  Reply call(const Input& input, const std::function<std::string()>& text) {
    check_time();
    Reply reply;
    try {
      reply = mechanism_(input);
    } catch (const std::exception& error) {
      throw Lapsed({.what = {std::string("the subject failed: ") + error.what(), text()}});
    }
    if (reply.skip) {
      Lapse lapse = skipped(*reply.skip);
      lapse.what.request = text();
      throw Lapsed(std::move(lapse));
    }
    const std::size_t offers = input.bids.size();
    if (!reply.error && (reply.allocation.size() != offers || reply.payments.size() != offers ||
                         (!reply.capacities.empty() && reply.capacities.size() != offers))) {
      throw Lapsed(
          {.what = {"the subject did not give one share and one payment for each bid", text()}});
    }
    return reply;
  }

  std::function<Reply(const Input&)> mechanism_;
};

class Template final : public Callable<Question> {
 public:
  Template(std::function<Reply(const Request&)> on_rationals,
           symbolic::SymbolicMechanism on_symbols, const Rational& tolerance)
      : Callable(std::move(on_rationals), Numbers::rationals, tolerance),
        on_symbols_(std::move(on_symbols)) {}

  symbolic::Path trace(const Question& question) override {
    return symbolic::trace(on_symbols_, question);
  }

 private:
  symbolic::SymbolicMechanism on_symbols_;
};

template <class Input>
auto maker(std::function<Reply(const Input&)> mechanism, Numbers numbers) {
  return [mechanism = std::move(mechanism), numbers](const Plan& plan) {
    const Rational usual = numbers == Numbers::doubles ? properties::default_tolerance() : 0;
    return std::make_unique<Callable<Input>>(mechanism, numbers, plan.tolerance.value_or(usual));
  };
}

template <class Input, class Mechanism>
auto maker_in_doubles(Mechanism mechanism) {
  return maker<Input>(
      [mechanism = std::move(mechanism)](const Input& input) {
        return in_rationals(mechanism(in_doubles(input)));
      },
      Numbers::doubles);
}

}  // namespace

Program::Program(std::function<Reply(const Request&)> mechanism)
    : make_(maker<Question>(std::move(mechanism), Numbers::rationals)) {}

Program::Program(std::function<DoubleReply(const DoubleRequest&)> mechanism)
    : make_(maker_in_doubles<Question>(std::move(mechanism))) {}

Program::Program(std::function<Reply(const Job&)> mechanism)
    : make_(maker(std::move(mechanism), Numbers::rationals)) {}

Program::Program(std::function<DoubleReply(const DoubleJob&)> mechanism)
    : make_(maker_in_doubles<Job>(std::move(mechanism))) {}

struct ProvableProgram {
  static Program of(std::function<Reply(const Request&)> on_rationals,
                    symbolic::SymbolicMechanism on_symbols) {
    Program program(on_rationals);
    program.make_ = [plain = std::move(on_rationals),
                     traced = std::move(on_symbols)](const Plan& plan) {
      return std::make_unique<Template>(plain, traced, plan.tolerance.value_or(0));
    };
    return program;
  }
};

Program detail::provable(std::function<Reply(const Request&)> on_rationals,
                         std::function<SymbolReply(const SymbolRequest&)> on_symbols) {
  return ProvableProgram::of(std::move(on_rationals), std::move(on_symbols));
}

std::unique_ptr<Subject> Program::subject(const Plan& plan) const { return make_(plan); }

}  // namespace tducb::checker
