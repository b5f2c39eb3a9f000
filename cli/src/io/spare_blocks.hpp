// Small blocks of memory, kept for their next use.
#pragma once

#include <array>
#include <cstddef>
#include <cstdlib>
#include <cstring>

namespace tducb::cli {

/// Nearly every exact number, and every list of them, is a few words long and lives for one
/// expression. Whoever gives a block back says how large it is, so blocks are kept by size and
/// handed out again, the last first, while it is still in the cache. That takes a few instructions,
/// where even a good allocator takes dozens. Every block comes from malloc(), and may go to free().
///
/// It keeps up to `most_kept` blocks of each size, from one word to `most_words`. It is for one
/// thread, and leaves its blocks behind when that thread ends.
template <std::size_t most_words, std::size_t most_kept>
class SpareBlocks {
 public:
  /// Null if it has none of this size.
  void* take(std::size_t size) {
    if (!keeps(size)) {
      return nullptr;
    }
    Shelf& shelf = shelves_[size / word - 1];
    void* block = shelf.top;
    if (block != nullptr) {
      std::memcpy(static_cast<void*>(&shelf.top), block, word);
      --shelf.count;
    }
    return block;
  }

  void give_back(void* block, std::size_t size) {
    if (!keeps(size) || shelves_[size / word - 1].count == most_kept) {
      std::free(block);
      return;
    }
    Shelf& shelf = shelves_[size / word - 1];
    std::memcpy(block, static_cast<const void*>(&shelf.top), word);
    shelf.top = block;
    ++shelf.count;
  }

  static bool keeps([[maybe_unused]] std::size_t size) {
#ifdef __SANITIZE_ADDRESS__
    return false;  // A block that is used after its release must show.
#else
    return size % word == 0 && size - 1 < most_words * word;
#endif
  }

 private:
  static constexpr std::size_t word = sizeof(void*);

  struct Shelf {
    void* top = nullptr;  // Each block starts with the address of the one below it.
    std::size_t count = 0;
  };

  std::array<Shelf, most_words> shelves_{};
};

}  // namespace tducb::cli
