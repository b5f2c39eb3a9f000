#include "ledger/append.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <cerrno>
#include <filesystem>
#include <utility>

#include "io/interrupt.hpp"
#include "packed/unpacking.hpp"
#include "status.hpp"

namespace tducb::cli {
namespace {

namespace fs = std::filesystem;

std::string encoded(std::string_view text, const std::string& encoding) {
  std::string bytes;
  Converter("UTF-8", encoding).convert(text, bytes);
  return bytes;
}

std::pair<std::uintmax_t, fs::file_time_type> state_of(const std::string& path) {
  std::error_code ignored;
  return {fs::file_size(path, ignored), fs::last_write_time(path, ignored)};
}

/// Copies the ledger's bytes, and ends its last line if that is open.
void copy(const std::string& path, const ExistingLedger& existing, Sink& sink) {
  constexpr std::size_t widest_character = 4;
  Input input(path);
  std::string block(std::size_t{1} << 20U, '\0');
  std::string tail;
  while (const std::size_t count = input.read(block)) {
    sink.write({block.data(), count});
    tail.append(block, count - std::min(count, widest_character),
                std::min(count, widest_character));
  }
  if (input.fingerprint().sha256 != existing.fingerprint.sha256) {
    throw Error(path + ": another program changed the file meanwhile; nothing was appended");
  }
  const Dialect& dialect = existing.layout.dialect;
  if (!tail.ends_with(encoded("\n", dialect.encoding)) &&
      !tail.ends_with(encoded("\r", dialect.encoding))) {
    sink.write(encoded(dialect.line_end, dialect.encoding));
  }
}

}  // namespace

LedgerAppender::LedgerAppender(std::string path) : path_(std::move(path)) {
  require_writable(path_);
  if (fs::exists(path_) && !fs::is_regular_file(path_)) {
    throw Error(path_ + ": only an ordinary file can be appended to");
  }
  if (own_descriptor(path_)) {
    throw Error(path_ + ": the result would be printed into the ledger; send it elsewhere");
  }
  // The lock is on the folder, since the file is replaced, and may not exist yet.
  const std::string folder = fs::weakly_canonical(fs::absolute(path_)).parent_path();
  lock_ = OpenFile(::open(folder.c_str(), O_RDONLY | O_CLOEXEC), folder);
  while (::flock(lock_.number(), LOCK_EX) != 0) {
    if (errno != EINTR) {
      throw_system_error(folder, "lock");
    }
    stop_if_interrupted();
  }
  remove_abandoned_files(path_);
  if (Input input(is_new() ? "/dev/null" : path_); packing_of(input) != Packing::none) {
    throw Error(path_ + (packing_of(input) == Packing::workbook
                             ? ": rows cannot be appended to a workbook, since writing it anew "
                               "would lose its formulas and formats; save the sheet as CSV"
                             : ": rows cannot be appended to a compressed file, in which their "
                               "durations could not be filled in; unpack it first"));
  }
}

bool LedgerAppender::is_new() const { return !fs::exists(path_) || fs::is_empty(path_); }

void LedgerAppender::prepare(const std::optional<ExistingLedger>& existing, Fractions fractions,
                             const std::function<void(LedgerWriter&)>& write_rows) {
  Sink& sink = copy_.emplace(path_).sink();
  if (existing) {
    copy(path_, *existing, sink);
  } else if (!is_new()) {
    throw Error(path_ + ": another program wrote the file meanwhile; nothing was appended");
  }
  write_rows(existing ? writer_.emplace(sink, existing->layout, fractions)
                      : writer_.emplace(sink, fractions));
  copy_->finish();
  prepared_for_ = state_of(path_);
  stop_if_interrupted();
}

void LedgerAppender::commit() {
  // Printing the result may have waited on its reader for long.
  if (state_of(path_) != prepared_for_) {
    throw Error(path_ + ": another program changed the file meanwhile; nothing was appended");
  }
  copy_->commit();
  writer_->tell_of_fractions();
}

}  // namespace tducb::cli
