#include "io/memory.hpp"

#include <gmp.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <new>

#include "io/output_file.hpp"
#include "status.hpp"

namespace tducb::cli {
namespace {

std::terminate_handler usual_end = nullptr;

void* required(void* memory) {
  if (memory == nullptr) {
    end_for_lack_of_memory();
  }
  return memory;
}

/// Nearly every exact number is a few words long, and lives for one expression. GMP says how large
/// a block is when it gives it back, so such blocks are kept by size and handed out again. That
/// takes a few instructions, where even a good allocator takes dozens.
class SpareBlocks {
 public:
  void* take(std::size_t size) {
    if (Shelf* shelf = shelf_for(size); shelf != nullptr && shelf->count > 0) {
      return shelf->blocks[--shelf->count];
    }
    return required(std::malloc(size));
  }

  void give_back(void* block, std::size_t size) {
    if (Shelf* shelf = shelf_for(size); shelf != nullptr && shelf->count < most_kept) {
      shelf->blocks[shelf->count++] = block;
    } else {
      std::free(block);
    }
  }

  void* resize(void* block, std::size_t old_size, std::size_t size) {
    if (shelf_for(size) == nullptr) {
      return required(std::realloc(block, size));
    }
    void* resized = std::memcpy(take(size), block, std::min(old_size, size));
    give_back(block, old_size);
    return resized;
  }

 private:
#ifdef __SANITIZE_ADDRESS__
  static constexpr std::size_t most_kept = 0;  // A block that is used after its release must show.
#else
  static constexpr std::size_t most_kept = 4096;  // All the numbers of an auction of 400 workers.
#endif

  struct Shelf {
    std::size_t count = 0;
    std::array<void*, most_kept> blocks{};
  };

  Shelf* shelf_for(std::size_t size) {
    const std::size_t words = size / sizeof(mp_limb_t);
    return size % sizeof(mp_limb_t) == 0 && words >= 1 && words <= shelves_.size()
               ? &shelves_[words - 1]
               : nullptr;
  }

  std::array<Shelf, 4> shelves_{};
};

// A thread that ends leaves its blocks behind: half a megabyte at most.
constinit thread_local SpareBlocks spare_blocks;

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
  std::fputs("tducb: error: out of memory; allow the process more, or give it a smaller job\n",
             stderr);
  ::_exit(static_cast<int>(Exit::inconclusive));
}

void catch_exhausted_memory() {
  mp_set_memory_functions(
      [](std::size_t size) { return spare_blocks.take(size); },
      [](void* block, std::size_t old_size, std::size_t size) {
        return spare_blocks.resize(block, old_size, size);
      },
      [](void* block, std::size_t size) { spare_blocks.give_back(block, size); });
  usual_end = std::set_terminate(on_terminate);
}

}  // namespace tducb::cli
