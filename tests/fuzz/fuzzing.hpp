// What the fuzzers share.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <utility>

#include "io/input.hpp"

namespace tducb::fuzzing {

inline std::string_view text_of(const std::uint8_t* bytes, std::size_t size) {
  return {reinterpret_cast<const char*>(bytes), size};
}

inline cli::Input input_of(std::string_view bytes) {
  cli::OpenFile file = cli::temporary_file();
  file.write(bytes);
  file.seek(0);
  return cli::Input(std::move(file));
}

/// Makes libFuzzer keep the input.
inline void require(bool holds, const char* claim) {
  if (!holds) {
    std::fprintf(stderr, "not true: %s\n", claim);
    std::abort();
  }
}

}  // namespace tducb::fuzzing
