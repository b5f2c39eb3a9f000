// Ownership of a POSIX file descriptor. Not a public interface.
#pragma once

#include <unistd.h>

#include <utility>

namespace tducb::properties::detail {

class Descriptor {
 public:
  Descriptor() = default;
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    reset(std::exchange(other.number_, -1));
    return *this;
  }
  ~Descriptor() { reset(); }

  /// Closes what it holds, and takes `number`.
  void reset(int number = -1) noexcept {
    if (is_open()) {
      ::close(number_);
    }
    number_ = number;
  }

  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] bool is_open() const { return number_ >= 0; }

 private:
  int number_ = -1;
};

}  // namespace tducb::properties::detail
