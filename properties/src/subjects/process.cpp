#include "subjects/process.hpp"

#include <map>
#include <sstream>
#include <thread>
#include <utility>

#include "questions/text.hpp"
#include "subjects/child.hpp"
#include "subjects/play.hpp"
#include "subjects/protocol.hpp"

namespace tducb::checker {
namespace {

using namespace std::chrono_literals;
using Time = std::chrono::steady_clock;

constexpr std::size_t max_reply_bytes = std::size_t{16} << 20U;

/// Requests to send together: their lines, and what to keep of each reply.
struct Batch {
  struct Entry {
    std::size_t end;  ///< Of its line.
    std::size_t offers;
    Offers wanted;
  };

  void finish_line(std::size_t offers, Offers wanted) {
    text += '\n';
    entries.push_back({text.size(), offers, wanted});
  }

  std::string text;
  std::vector<Entry> entries;
  bool is_run = false;
};

class ProcessSubject final : public Subject {
 public:
  ProcessSubject(std::string command, properties::ProcessOptions options)
      : Subject({"outside", Numbers::decimals, properties::uniform_tolerance(options.tolerance)}),
        command_(std::move(command)),
        options_(std::move(options)) {}

  Answer answer(const Question& question) override {
    if (!question.run) {
      return std::move(answer_all(std::array{Ask{&question}}).front());
    }
    return play(question, Numbers::decimals, [&](const Job& job) {
      Batch batch{.text = job_text(job, next_id_), .is_run = true};
      batch.finish_line(job.bids.size(), {0, job.bids.size()});
      return JobReply{std::move(exchange(batch).front())};
    });
  }

  std::vector<Answer> answer_all(std::span<const Ask> asks) override {
    if (asks.empty() || asks.front().question->run) {
      return Subject::answer_all(asks);
    }
    std::map<const Question*, RequestText> texts;
    Batch batch;
    for (const auto& [question, seed] : asks) {
      texts.try_emplace(question, *question)
          .first->second.write(batch.text, next_id_ + batch.entries.size(), seed);
      batch.finish_line(question->bids.size(), {0, question->bids.size()});
    }
    return answers_to(batch);
  }

  std::vector<Answer> probe(const Question& question, std::size_t offer,
                            std::span<const Rational> bids) override {
    RequestText request(question);
    Batch batch;
    for (const Rational& bid : bids) {
      request.set_bid(offer, bid);
      request.write(batch.text, next_id_ + batch.entries.size());
      batch.finish_line(question.bids.size(), offers_of(question, owner_of(question, offer)));
    }
    return answers_to(batch);
  }

  [[nodiscard]] bool can_restart(double seconds) const override {
    return !refuses_fresh_ && start_.count() <= seconds;
  }

  void restart() override {
    child_.reset();
    is_fresh_ = !refuses_fresh_;
  }

  void resume() override {
    if (std::exchange(is_fresh_, false)) {
      child_.reset();
    }
  }

 private:
  std::vector<Answer> answers_to(const Batch& batch) {
    std::vector<Answer> answers;
    answers.reserve(batch.entries.size());
    for (Reply& reply : exchange(batch)) {
      answers.push_back(as_answer(std::move(reply), batch.entries[answers.size()].wanted.count));
    }
    return answers;
  }

  /// A subject that is served from inside another program cannot always be had afresh. It says so
  /// by leaving unanswered what an ordinary start answers.
  std::vector<Reply> exchange(const Batch& batch) {
    const std::uint64_t first_id = next_id_;
    try {
      std::vector<Reply> replies = send_and_receive(batch);
      has_served_fresh_ = has_served_fresh_ || (is_fresh_ && !replies.empty());
      return replies;
    } catch (const SubjectFailure&) {
      if (!is_fresh_ || has_served_fresh_ || next_id_ != first_id) {
        throw;
      }
    }
    is_fresh_ = false;
    std::vector<Reply> replies = send_and_receive(batch);
    refuses_fresh_ = true;
    return replies;
  }

  /// Sends all the requests before waiting for the first reply. A subject that fails, or that is
  /// still answering when the time is up, is ended.
  std::vector<Reply> send_and_receive(const Batch& batch) {
    check_time();
    const bool is_new = !child_;
    const auto started = Time::now();
    if (is_new) {
      child_.emplace((is_fresh_ ? "export TDUCB_FRESH=1; " : "") + command_);
      consumed_ = 0;
    }
    child_->send(batch.text);
    std::vector<Reply> replies;
    replies.reserve(batch.entries.size());
    std::size_t start = 0;
    for (const Batch::Entry& entry : batch.entries) {
      try {
        const std::string_view line = await_line(batch.entries.size() - replies.size());
        replies.push_back(parse_reply(line, next_id_++, entry.offers, entry.wanted, batch.is_run));
      } catch (const SubjectFailure& failure) {
        child_->pump(0ms);
        std::string errors = child_->error_tail();
        child_.reset();
        throw SubjectFailure(failure.what(), batch.text.substr(start, entry.end - start - 1),
                             std::move(errors));
      } catch (const Stopped&) {
        child_->abandon();
        child_.reset();
        throw;
      }
      start_ = is_new && start == 0 ? Time::now() - started : start_;
      start = entry.end;
    }
    return replies;
  }

  /// The line is valid until the next call.
  std::string_view await_line(std::size_t outstanding) {
    std::string& output = child_->output();
    std::size_t end = output.find('\n', consumed_);
    if (end == std::string::npos) {
      output.erase(0, std::exchange(consumed_, 0));
      // Waking for each reply of a quick subject would cost more than the replies do.
      if (outstanding > 8) {
        std::this_thread::sleep_for(std::min<std::size_t>(outstanding, 64) * 8us);
      }
      end = await_line_end();
    }
    const std::size_t start = std::exchange(consumed_, end + 1);
    return std::string_view(output).substr(start, end - start);
  }

  std::size_t await_line_end() {
    const std::string& output = child_->output();
    const auto started = Time::now();
    while (true) {
      const std::size_t searched = output.size();
      if (searched > max_reply_bytes) {
        throw SubjectFailure("the subject floods its output: over 16 MiB with no line end");
      }
      check_time();
      if (options_.interrupted && options_.interrupted()) {
        throw SubjectFailure("interrupted while waiting for the subject");
      }
      if (!child_->output_is_open()) {
        throw SubjectFailure(cause_of_end());
      }
      const bool late = Time::now() - started > options_.timeout;
      child_->pump(late ? 0ms : 10ms);
      if (const std::size_t end = output.find('\n', searched); end != std::string::npos) {
        return end;
      }
      if (late) {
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
    const auto deadline = Time::now() + 500ms;
    while (child_->output().empty() && child_->output_is_open() && Time::now() < deadline) {
      child_->pump(20ms);
    }
    return cause.str() +
           (child_->output().empty()
                ? "; it hangs, or needs a longer timeout"
                : ", but did once its input closed; it probably does not flush after each reply, "
                  "or reads all its input first");
  }

  std::string command_;
  properties::ProcessOptions options_;
  std::optional<properties::Child> child_;
  std::chrono::duration<double> start_{0};  // How long its first answer took.
  std::size_t consumed_ = 0;                // Of its output.
  std::uint64_t next_id_ = 1;
  bool is_fresh_ = false;  // Between restart() and resume().
  bool has_served_fresh_ = false;
  bool refuses_fresh_ = false;
};

}  // namespace

std::unique_ptr<Subject> process_subject(const std::string& command,
                                         properties::ProcessOptions options) {
  return std::make_unique<ProcessSubject>(command, std::move(options));
}

}  // namespace tducb::checker
