#include "subjects/process.hpp"

#include <map>
#include <sstream>
#include <thread>
#include <utility>
#include <variant>

#include "questions/text.hpp"
#include "subjects/child.hpp"
#include "subjects/play.hpp"
#include "subjects/protocol.hpp"
#include "subjects/traces.hpp"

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
  std::string* last_reply = nullptr;  ///< Where to copy its line, if anywhere.
};

/// What came of one request.
using Received = std::variant<Reply, Lapsed>;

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
    try {
      return play(question, Numbers::decimals, [&](const Job& job) {
        Batch batch{.text = job_text(job, next_id_), .is_run = true};
        batch.finish_line(job.bids.size(), {0, job.bids.size()});
        Received received = std::move(exchange(batch).front());
        if (const Lapsed* failure = std::get_if<Lapsed>(&received)) {
          throw Lapsed(*failure->lapse);
        }
        return JobReply{std::get<Reply>(std::move(received))};
      });
    } catch (const Lapsed& failure) {
      return lapsed(failure, question.bids.size());
    }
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

  symbolic::Path trace(const Question& question) override {
    std::string line;
    Batch batch{.text = request_text(trace_request(question), next_id_), .last_reply = &line};
    batch.finish_line(question.bids.size(), {0, question.bids.size()});
    const Received received = std::move(exchange(batch).front());
    if (line.empty()) {
      const Lapse& lapse = *std::get<Lapsed>(received).lapse;
      throw symbolic::Undecided(
          "when asked for a trace, " + lapse.what.cause +
          (lapse.kind == Lapse::Kind::hang ? "; a trace takes far longer than an answer" : ""));
    }
    return read_trace(line, std::get_if<Reply>(&received), question);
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

  void hurry(double part) override { timeout_ = options_.timeout * part; }

 private:
  std::vector<Answer> answers_to(const Batch& batch) {
    std::vector<Answer> answers;
    answers.reserve(batch.entries.size());
    for (Received& received : exchange(batch)) {
      const std::size_t offers = batch.entries[answers.size()].wanted.count;
      Reply* reply = std::get_if<Reply>(&received);
      answers.push_back(reply != nullptr ? as_answer(std::move(*reply), offers)
                                         : lapsed(std::get<Lapsed>(received), offers));
    }
    return answers;
  }

  /// A subject that is served from inside another program cannot always be had afresh. That shows
  /// when it fails on a request which an ordinary start answers.
  std::vector<Received> exchange(const Batch& batch) {
    const std::uint64_t first_id = next_id_;
    std::vector<Received> all = send_and_receive(batch);
    const auto is_failure = [](const Received& one) {
      return one.index() != 0 && !std::get<Lapsed>(one).lapse->is_skip();
    };
    if (!is_fresh_ || std::ranges::none_of(all, is_failure)) {
      return all;
    }
    resume();
    next_id_ = first_id;
    std::vector<Received> ordinary = send_and_receive(batch);
    for (std::size_t place = 0; place < std::min(all.size(), ordinary.size()); ++place) {
      refuses_fresh_ = refuses_fresh_ || (is_failure(all[place]) && !is_failure(ordinary[place]));
    }
    if (refuses_fresh_) {
      return ordinary;
    }
    restart();
    return all;
  }

  /// Sends all the requests before waiting for the first reply. A subject that is still answering
  /// when the time is up is ended. So is one that crashes or hangs, and the list then ends there.
  std::vector<Received> send_and_receive(const Batch& batch) {
    check_time();
    const bool is_new = !child_;
    const auto started = Time::now();
    if (is_new) {
      child_.emplace((is_fresh_ ? "export TDUCB_FRESH=1; " : "") + command_);
      consumed_ = answers_ = 0;
    }
    child_->send(batch.text);
    std::vector<Received> all;
    all.reserve(batch.entries.size());
    for (std::size_t start = 0; child_ && all.size() < batch.entries.size();) {
      const Batch::Entry& entry = batch.entries[all.size()];
      const bool is_first = is_new && start == 0;
      // Its start is no part of an answer, however little time that is given.
      patience_ = !is_first           ? timeout_
                  : most_answers_ > 0 ? timeout_ + 2 * start_
                                      : options_.timeout;
      all.push_back(receive(batch, entry, batch.entries.size() - all.size(),
                            std::string_view(batch.text).substr(start, entry.end - start - 1)));
      start_ = is_first && child_ ? Time::now() - started : start_;
      start = entry.end;
    }
    return all;
  }

  Received receive(const Batch& batch, const Batch::Entry& entry, std::size_t outstanding,
                   std::string_view request) {
    try {
      const std::string_view line = await_line(outstanding);
      if (batch.last_reply != nullptr) {
        *batch.last_reply = line;
      }
      most_answers_ = std::max(most_answers_, ++answers_);
      return parse_reply(line, next_id_++, entry.offers, entry.wanted, batch.is_run);
    } catch (const Lapsed& failure) {
      Lapse lapse = *failure.lapse;
      lapse.what.request = request;
      if (lapse.is_dear()) {
        lapse.what.error_output = end_child();
      }
      return Lapsed(std::move(lapse));
    } catch (const SubjectFailure& failure) {
      throw SubjectFailure(failure.what(), std::string(request), end_child());
    } catch (const Stopped&) {
      end_child();
      throw;
    }
  }

  /// Returns the end of its standard error.
  std::string end_child() {
    child_->pump(0ms);
    std::string errors = child_->error_tail();
    child_->abandon();
    child_.reset();
    return errors;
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
        explain_end();
      }
      const bool late = Time::now() - started > patience_;
      child_->pump(late ? 0ms : 10ms);
      if (const std::size_t end = output.find('\n', searched); end != std::string::npos) {
        return end;
      }
      if (late) {
        explain_silence();
      }
    }
  }

  [[noreturn]] void explain_end() {
    const std::string unfinished = child_->output();
    child_->await_end(500ms);
    std::string cause =
        "the subject " + child_->ending().value_or("closed its output") + " before it answered";
    if (child_->ending() == "exited with status 127") {
      throw SubjectFailure(cause + "; its command was probably not found");
    }
    if (child_->ending() == "exited with status 0") {
      cause += "; it must keep answering until its input closes";
      if (most_answers_ <= 1) {
        throw SubjectFailure(
            cause);  // It has no loop at all, so no other request would fare better.
      }
    }
    throw Lapsed(
        {Lapse::Kind::crash,
         {unfinished.empty() ? cause : cause + ". It left the line " + excerpt(unfinished)}});
  }

  [[noreturn]] void explain_silence() {
    std::ostringstream text;
    text << "the subject gave no answer within "
         << (timeout_ == options_.timeout ? "the timeout of " : "") << timeout_.count() << " s";
    const std::string cause = text.str();
    if (!child_->output().empty()) {
      throw SubjectFailure(cause + "; it wrote " + excerpt(child_->output()) +
                           " with no line end, so it may have left out the newline or the flush");
    }
    if (const std::optional<std::string> ending = child_->ending()) {
      throw Lapsed({Lapse::Kind::hang,
                    {cause + "; it " + *ending + ", and left a child that holds its output open"}});
    }
    // A subject that buffers gives itself away by answering once its input closes.
    child_->close_input();
    const auto deadline = Time::now() + (most_answers_ > 0 ? 0ms : 2000ms);
    while (child_->output().empty() && child_->output_is_open() && Time::now() < deadline) {
      child_->pump(20ms);
    }
    if (!child_->output().empty()) {
      throw SubjectFailure(cause +
                           ", but did once its input closed; it probably does not flush after each "
                           "reply, or reads all its input first");
    }
    throw Lapsed({Lapse::Kind::hang, {cause + "; it hangs, or needs a longer timeout"}});
  }

  std::string command_;
  properties::ProcessOptions options_;
  std::optional<properties::Child> child_;
  std::chrono::duration<double> start_{0};  // How long its first answer took.
  std::size_t consumed_ = 0;                // Of its output.
  std::uint64_t next_id_ = 1;
  bool is_fresh_ = false;  // Between restart() and resume().

  bool refuses_fresh_ = false;
  std::size_t answers_ = 0;                                   // From this process.
  std::size_t most_answers_ = 0;                              // From any one.
  std::chrono::duration<double> timeout_ = options_.timeout;  // See hurry().
  std::chrono::duration<double> patience_ = timeout_;         // For the reply that is awaited.
};

}  // namespace

std::unique_ptr<Subject> process_subject(const std::string& command,
                                         properties::ProcessOptions options) {
  return std::make_unique<ProcessSubject>(command, std::move(options));
}

}  // namespace tducb::checker
