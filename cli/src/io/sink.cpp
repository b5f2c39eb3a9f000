#include "io/sink.hpp"

#include <unistd.h>

namespace tducb::cli {

void Sink::flush() {
  if (file_.number() >= 0) {
    file_.write(buffer_);
    buffer_.clear();
  }
}

Sink& standard_output() {
  static Sink sink(OpenFile(STDOUT_FILENO, "standard output"));
  return sink;
}

}  // namespace tducb::cli
