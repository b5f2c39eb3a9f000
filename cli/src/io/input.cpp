#include "io/input.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <openssl/evp.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <utility>

#include "status.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

constexpr std::size_t block_size = std::size_t{64} * 1024;

OpenFile open_for_reading(const std::string& path) {
  const bool standard = path == "-";
  std::string name = standard ? "standard input" : path;
  const int number = standard ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)
                              : ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (number < 0) {
    throw_system_error(name, "open");
  }
  return {number, std::move(name)};
}

void require_digest(bool succeeded) {
  if (!succeeded) {
    throw std::runtime_error("OpenSSL cannot compute SHA-256");
  }
}

}  // namespace

Input::Digest Input::new_digest() {
  Digest digest(EVP_MD_CTX_new(), EVP_MD_CTX_free);
  require_digest(digest && EVP_DigestInit_ex(digest.get(), EVP_sha256(), nullptr) == 1);
  return digest;
}

Input::Input(const std::string& path) : Input(open_for_reading(path)) {}

Input::Input(OpenFile file) : file_(std::move(file)), name_(file_.name()) {
  struct stat status {};
  if (::fstat(file_.number(), &status) == 0 && S_ISREG(status.st_mode)) {
    start_ = static_cast<std::size_t>(::lseek(file_.number(), 0, SEEK_CUR));
    size_ = static_cast<std::uint64_t>(status.st_size) - start_;
  }
}

std::size_t Input::fetch(std::span<char> buffer, std::uint64_t place) {
  if (spool_ && !spool_->has_ended && spool_->copied < place + buffer.size()) {
    std::string block(std::max<std::size_t>(place + buffer.size() - spool_->copied, block_size),
                      '\0');
    const std::size_t count = spool_->pipe.read(block);
    file_.write({block.data(), count});
    spool_->copied += count;
    spool_->has_ended = count < block.size();
  }
  return file_.read(buffer, size_ || spool_ ? std::optional(start_ + place) : std::nullopt);
}

std::size_t Input::read(std::span<char> buffer) {
  std::size_t count = peeked_.copy(buffer.data(), buffer.size());
  peeked_.erase(0, count);
  // A terminal would wait for a second Ctrl-D.
  if (!ended_) {
    count += fetch(buffer.subspan(count), bytes_read_ + count);
    ended_ = count < buffer.size();
  }
  require_digest(!digest_ || EVP_DigestUpdate(digest_.get(), buffer.data(), count) == 1);
  bytes_read_ += count;
  return count;
}

bool Input::starts_with(std::string_view signature) {
  if (const std::size_t known = peeked_.size(); known < signature.size() && !ended_) {
    peeked_.resize(signature.size());
    peeked_.resize(known + fetch(std::span(peeked_).subspan(known), known));
    ended_ = peeked_.size() < signature.size();
  }
  return peeked_.starts_with(signature);
}

std::string Input::read_all(std::size_t limit) {
  std::string bytes;
  std::string block(block_size, '\0');
  while (const std::size_t count = read(block)) {
    bytes.append(block, 0, count);
    if (bytes.size() > limit) {
      throw Error(fmt::format("{}: larger than the limit of {}", name_, counted(limit, "byte")));
    }
  }
  return bytes;
}

void Input::allow_rewind() {
  if (size_ || spool_) {
    return;
  }
  spool_ = std::make_shared<Spool>(
      Spool{std::exchange(file_, temporary_file()), peeked_.size(), ended_});
  file_.write(peeked_);
  rewind();
}

void Input::rewind() {
  bytes_read_ = 0;
  peeked_.clear();
  ended_ = false;
  digest_ = new_digest();
}

std::optional<Input> Input::reopened() const {
  if (!size_ && !spool_) {
    return std::nullopt;
  }
  Input again(file_.duplicate());
  again.name_ = name_;
  again.start_ = start_;
  again.size_ = size_;
  again.spool_ = spool_;
  again.digest_.reset();
  return again;
}

std::optional<double> Input::fraction_read() const {
  if (size_.value_or(0) == 0) {
    return std::nullopt;
  }
  return static_cast<double>(bytes_read_) / static_cast<double>(*size_);
}

Fingerprint Input::fingerprint() const {
  const Digest copy = new_digest();
  std::array<unsigned char, 32> sum{};
  require_digest(EVP_MD_CTX_copy_ex(copy.get(), digest_.get()) == 1 &&
                 EVP_DigestFinal_ex(copy.get(), sum.data(), nullptr) == 1);
  return {name_, fmt::format("{:02x}", fmt::join(sum, ""))};
}

}  // namespace tducb::cli
