// Linked only with mimalloc. Its own operator new aborts when memory runs out, where the command
// must end with a clear error. These throw, and still take their memory from its malloc.
#include <atomic>
#include <cstdlib>
#include <new>

#include "io/memory.hpp"
#include "io/spare_blocks.hpp"

namespace {

// Enough for the lists of a small auction.
constinit thread_local tducb::cli::SpareBlocks<32, 64> spare_blocks;
constinit std::atomic<bool> has_allocated = false;

}  // namespace

void* operator new(std::size_t size) {
  if (void* spare = spare_blocks.take(size)) {
    return spare;
  }
  void* block = std::malloc(size == 0 ? 1 : size);
  if (block == nullptr) {
    // mimalloc takes its memory in large pieces. Without a first one there is no room even for an
    // exception, and before main() nothing would catch it.
    if (!has_allocated.load(std::memory_order_relaxed)) {
      tducb::cli::exit_out_of_memory();
    }
    throw std::bad_alloc();
  }
  if (!has_allocated.load(std::memory_order_relaxed)) {
    has_allocated = true;
  }
  return block;
}

void* operator new[](std::size_t size) { return operator new(size); }
void operator delete(void* block) noexcept { std::free(block); }
void operator delete[](void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t size) noexcept {
  if (block != nullptr) {
    spare_blocks.give_back(block, size);
  }
}
void operator delete[](void* block, std::size_t /*size*/) noexcept { std::free(block); }
