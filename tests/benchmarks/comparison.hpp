// Two pieces of work, timed in turns, so that a busy machine slows both alike.
#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>

#include "child.hpp"

namespace tducb::bench {

/// The thread's processor time for one call, in seconds.
double seconds_for(const std::function<void()>& work);

struct Times {
  double work = 0;
  double against = 0;
};

/// What a ratio must be. A bound of zero only reports it.
struct Target {
  enum class Kind { times_as_fast, times_as_slow } kind;
  double bound = 0;
};

/// Calls `round` once per iteration, and reports the round whose ratio is the median.
void compare(benchmark::State& state, Target target, const std::function<Times()>& round);

/// Adds a row to the table. `body` calls compare(), or sets a label.
void add_row(const std::string& name, int rounds,
             const std::function<void(benchmark::State&)>& body);

/// From now on the library, and Highway's sort, run as on a processor without AVX-512.
void forgo_avx512();

void add_memory_row(const std::string& name, const std::function<Usage()>& work);

void add_memory_rows();
void add_record_memory_rows();
void add_clearing_rows();
void add_simulation_rows();
void add_exact_rows();
void add_file_rows();
void add_record_rows();
void add_command_rows();

}  // namespace tducb::bench
