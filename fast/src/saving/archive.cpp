#include "saving/archive.hpp"

#include <bit>
#include <cmath>
#include <utility>

#include "tducb/fast/clearing.hpp"

namespace tducb::fast {
namespace {

constexpr std::string_view state_heading = "tducb state\n";
constexpr std::uint64_t state_version = 1;
constexpr std::size_t word_bytes = 8;

std::uint64_t first_word(std::string_view bytes) {
  std::uint64_t word = 0;
  for (std::size_t place = word_bytes; place-- > 0;) {
    word = word << 8U | static_cast<unsigned char>(bytes[place]);
  }
  return word;
}

/// FNV-1a. Each step is one to one, so no change to a single byte goes unseen.
std::uint64_t checksum(std::string_view bytes) {
  std::uint64_t sum = 0xcbf29ce484222325U;
  for (const char byte : bytes) {
    sum = (sum ^ static_cast<unsigned char>(byte)) * 0x100000001b3U;
  }
  return sum;
}

}  // namespace

Archive::Archive() : written_(state_heading) {
  std::uint64_t version = state_version;
  keep(version);
}

Archive::Archive(std::string_view saved) : is_restoring_(true) {
  if (!saved.starts_with(state_heading) && !state_heading.starts_with(saved)) {
    throw InvalidInput("this is no saved state of a mechanism");
  }
  require(saved.size() >= state_heading.size() + 2 * word_bytes);
  const std::string_view body = saved.substr(0, saved.size() - word_bytes);
  require(checksum(body) == first_word(saved.substr(body.size())));
  unread_ = body.substr(state_heading.size());
  std::uint64_t version = 0;
  keep(version);
  if (version != state_version) {
    throw InvalidInput("the saved state has version " + std::to_string(version) +
                       ", but this release reads only version " + std::to_string(state_version));
  }
}

void Archive::keep(std::uint64_t& value) {
  if (is_restoring_) {
    require(unread_.size() >= word_bytes);
    value = first_word(unread_);
    unread_.remove_prefix(word_bytes);
    return;
  }
  for (std::size_t place = 0; place < word_bytes; ++place) {
    written_ += static_cast<char>(value >> (8 * place));
  }
}

void Archive::keep(double& value) {
  auto bits = std::bit_cast<std::uint64_t>(value);
  keep(bits);
  if (is_restoring_) {
    value = std::bit_cast<double>(bits);
    require(std::isfinite(value));
  }
}

void Archive::keep(bool& value) {
  std::uint64_t word = value ? 1 : 0;
  keep(word);
  if (is_restoring_) {
    require(word <= 1);
    value = word == 1;
  }
}

void Archive::require(bool is_sound) {
  if (!is_sound) {
    throw InvalidInput("the saved state is damaged or cut short");
  }
}

std::string Archive::finish() {
  require(unread_.empty());
  if (!is_restoring_) {
    std::uint64_t sum = checksum(written_);
    keep(sum);
  }
  return std::move(written_);
}

}  // namespace tducb::fast
