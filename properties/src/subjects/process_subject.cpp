#include "tducb/properties/process_subject.hpp"

#include <sstream>
#include <utility>

#include "released/callable.hpp"
#include "search/subject.hpp"
#include "subjects/child.hpp"
#include "subjects/protocol.hpp"

namespace tducb::properties {
namespace {

using namespace std::chrono_literals;
using checker::excerpt;
using Clock = std::chrono::steady_clock;

constexpr std::size_t max_reply_bytes = std::size_t{16} << 20U;

class ProcessSubject final : public Subject {
 public:
  ProcessSubject(std::string command, ProcessOptions options)
      : Subject({"outside", Numbers::decimals, uniform_tolerance(options.tolerance)}),
        command_(std::move(command)),
        options_(std::move(options)) {}

  Answer answer(const Auction& auction) override {
    return std::move(exchange({Request(auction).line(next_id_)}, auction.bids.size()).front());
  }

  std::vector<std::optional<Probe>> probe(const Auction& auction, std::size_t worker,
                                          std::span<const Rational> bids) override {
    Request request(auction);
    std::vector<std::string> lines;
    for (const Rational& bid : bids) {
      request.set_bid(worker, bid);
      lines.push_back(request.line(next_id_ + lines.size()));
    }
    std::vector<std::optional<Probe>> probes;
    for (const Answer& answer : exchange(lines, auction.bids.size())) {
      probes.push_back(probe_in(answer, worker, bids[probes.size()]));
    }
    return probes;
  }

 private:
  /// Sends all the requests before waiting for the first reply. A subject that fails is ended.
  std::vector<Answer> exchange(const std::vector<std::string>& requests, std::size_t workers) {
    if (!child_) {
      child_.emplace(command_);
    }
    for (const std::string& request : requests) {
      child_->send(request + '\n');
    }
    std::vector<Answer> answers;
    for (const std::string& request : requests) {
      try {
        answers.push_back(parse_reply(await_line(), next_id_++, workers));
      } catch (const SubjectFailure& failure) {
        child_->pump(0ms);
        std::string errors = child_->error_tail();
        child_.reset();
        throw SubjectFailure(failure.what(), request, std::move(errors));
      }
    }
    return answers;
  }

  std::string await_line() {
    std::string& output = child_->output();
    const auto started = Clock::now();
    for (std::size_t searched = 0;;) {
      if (const std::size_t end = output.find('\n', searched); end != std::string::npos) {
        std::string line = output.substr(0, end);
        output.erase(0, end + 1);
        return line;
      }
      searched = output.size();
      if (output.size() > max_reply_bytes) {
        throw SubjectFailure("the subject floods its output: over 16 MiB with no line end");
      }
      if (options_.interrupted && options_.interrupted()) {
        throw SubjectFailure("interrupted while waiting for the subject");
      }
      if (!child_->output_is_open()) {
        throw SubjectFailure(cause_of_end());
      }
      const bool late = Clock::now() - started > options_.timeout;
      child_->pump(late ? 0ms : 20ms);
      if (late && output.find('\n', searched) == std::string::npos) {
        throw SubjectFailure(cause_of_silence());
      }
    }
  }

  std::string cause_of_end() {
    const std::string unfinished = child_->output();
    child_->await_end(500ms);
    std::string cause =
        "the subject " + child_->ending().value_or("closed its output") + " before it answered";
    if (child_->ending() == "exited with status 127") {
      cause += "; its command was probably not found";
    } else if (child_->ending() == "exited with status 0") {
      cause += "; it must keep answering until its input closes";
    }
    return unfinished.empty() ? cause : cause + ". It left the line " + excerpt(unfinished);
  }

  /// A subject that buffers gives itself away by answering once its input closes.
  std::string cause_of_silence() {
    std::ostringstream cause;
    cause << "the subject gave no answer within the timeout of " << options_.timeout.count()
          << " s";
    if (!child_->output().empty()) {
      return cause.str() + "; it wrote " + excerpt(child_->output()) +
             " with no line end, so it may have left out the newline or the flush";
    }
    if (const std::optional<std::string> ending = child_->ending()) {
      return cause.str() + "; it " + *ending + ", and left a child that holds its output open";
    }
    child_->close_input();
    const auto deadline = Clock::now() + 500ms;
    while (child_->output().empty() && child_->output_is_open() && Clock::now() < deadline) {
      child_->pump(20ms);
    }
    return cause.str() +
           (child_->output().empty()
                ? "; it hangs, or needs a longer timeout"
                : ", but did once its input closed; it probably does not flush after each reply, "
                  "or reads all its input first");
  }

  std::string command_;
  ProcessOptions options_;
  std::optional<Child> child_;
  std::uint64_t next_id_ = 1;
};

}  // namespace

std::unique_ptr<Subject> process_subject(const std::string& command, ProcessOptions options) {
  return std::make_unique<ProcessSubject>(command, std::move(options));
}

}  // namespace tducb::properties
