#include "ledger/append.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <cerrno>
#include <filesystem>
#include <utility>

#include "io/interrupt.hpp"
#include "io/output_file.hpp"
#include "status.hpp"

namespace tducb::cli {
namespace {

namespace fs = std::filesystem;

std::string encoded(std::string_view text, const std::string& encoding) {
  std::string bytes;
  Converter("UTF-8", encoding).convert(text, bytes);
  return bytes;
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
  // The lock is on the folder, since the file is replaced, and may not exist yet.
  const std::string folder = fs::weakly_canonical(fs::absolute(path_)).parent_path();
  lock_ = OpenFile(::open(folder.c_str(), O_RDONLY | O_CLOEXEC), folder);
  while (::flock(lock_.number(), LOCK_EX) != 0) {
    if (errno != EINTR) {
      throw_system_error(folder, "lock");
    }
    stop_if_interrupted();
  }
}

bool LedgerAppender::is_new() const { return !fs::exists(path_) || fs::is_empty(path_); }

void LedgerAppender::append(const std::optional<ExistingLedger>& existing,
                            const std::function<void(LedgerWriter&)>& write_rows) const {
  OutputFile file(path_);
  if (existing) {
    copy(path_, *existing, file.sink());
  } else if (!is_new()) {
    throw Error(path_ + ": another program wrote the file meanwhile; nothing was appended");
  }
  LedgerWriter writer =
      existing ? LedgerWriter(file.sink(), existing->layout) : LedgerWriter(file.sink());
  write_rows(writer);
  stop_if_interrupted();
  file.commit();
}

}  // namespace tducb::cli
