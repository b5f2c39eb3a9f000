#include "io/memory.hpp"

#include <gmp.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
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
  mp_set_memory_functions([](std::size_t size) { return required(std::malloc(size)); },
                          [](void* memory, std::size_t /*old_size*/, std::size_t size) {
                            return required(std::realloc(memory, size));
                          },
                          [](void* memory, std::size_t /*size*/) { std::free(memory); });
  usual_end = std::set_terminate(on_terminate);
}

}  // namespace tducb::cli
