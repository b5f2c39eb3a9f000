#include "io/memory.hpp"

#include <gmp.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <new>

#include "io/output_file.hpp"
#include "io/spare_blocks.hpp"

namespace tducb::cli {
namespace {

std::terminate_handler usual_end = nullptr;

void* required(void* memory) {
  if (memory == nullptr) {
    end_for_lack_of_memory();
  }
  return memory;
}

// Enough for all the numbers of an auction of 400 workers.
[[gnu::tls_model("initial-exec")]] constinit thread_local SpareBlocks<4, 4096> spare_limbs;

[[gnu::noinline]] void* new_limbs(std::size_t size) { return required(std::malloc(size)); }

void* take_limbs(std::size_t size) {
  void* block = spare_limbs.take(size);
  return block != nullptr ? block : new_limbs(size);
}

void give_back_limbs(void* block, std::size_t size) { spare_limbs.give_back(block, size); }

void* resize_limbs(void* block, std::size_t old_size, std::size_t size) {
  if (!decltype(spare_limbs)::keeps(size)) {
    return required(std::realloc(block, size));
  }
  void* resized = take_limbs(size);
  // Most numbers that grow have one limb, which is copied without a call.
  if (old_size == sizeof(mp_limb_t)) {
    std::memcpy(resized, block, sizeof(mp_limb_t));
  } else {
    std::memcpy(resized, block, std::min(old_size, size));
  }
  give_back_limbs(block, old_size);
  return resized;
}

[[noreturn]] void on_terminate() {
  try {
    if (const std::exception_ptr reason = std::current_exception()) {
      std::rethrow_exception(reason);
    }
  } catch (const std::bad_alloc&) {
    end_for_lack_of_memory();
  } catch (...) {
    usual_end();
  }
  std::abort();
}

}  // namespace

void end_for_lack_of_memory() noexcept {
  remove_unfinished_files();
  exit_out_of_memory();
}

void catch_exhausted_memory() {
  mp_set_memory_functions(take_limbs, resize_limbs, give_back_limbs);
  usual_end = std::set_terminate(on_terminate);
}

}  // namespace tducb::cli
