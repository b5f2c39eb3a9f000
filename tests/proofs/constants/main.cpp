// tducb_constants FILE: writes the C++ constants that the proofs rest on, as Coq definitions.
// A change to one is therefore proved again, or fails the build.
#include <fstream>
#include <iostream>

#include "clearing/selection.hpp"
#include "learners.hpp"
#include "numeric/double_double.hpp"
#include "tducb/fast/clearing.hpp"
#include "whole_units.hpp"

namespace tducb {
namespace {

void define(std::ostream& out, const char* name, std::int64_t value) {
  out << "Definition " << name << " : Z := " << value << ".\n";
}

void define(std::ostream& out, const char* name, double value) {
  const reference::Rational exact(value);
  out << "Definition " << name << " : Q := " << numerator(exact) << " # " << denominator(exact)
      << ".\n";
}

bool write_constants(const char* path) {
  std::ofstream out(path);
  out << "From Coq Require Import QArith.\n";
  define(out, "max_denominator", reference::max_denominator);
  define(out, "max_product", reference::max_product);
  define(out, "max_demands", reference::max_demands);
  define(out, "job_limit", static_cast<std::int64_t>(reference::job_limit));
  define(out, "sample_doublings", reference::sample_doublings);
  define(out, "budget_workers", reference::budget_workers);
  define(out, "clip_factor", reference::clip_factor);
  define(out, "stirling_factor", reference::stirling_factor);
  define(out, "splitter", fast::splitter);
  define(out, "min_magnitude", fast::min_magnitude);
  define(out, "filter_margin", fast::filter_margin);
  define(out, "filter_unit", fast::filter_unit);
  define(out, "share_error", fast::share_error);
  define(out, "payment_error", fast::payment_error);
  return out.flush().good();
}

}  // namespace
}  // namespace tducb

int main(int argc, char** argv) {
  try {
    if (argc == 2 && tducb::write_constants(argv[1])) {
      return 0;
    }
    std::cerr << "usage: tducb_constants FILE, which must be writable\n";
  } catch (const std::exception& error) {
    std::cerr << "tducb_constants: " << error.what() << '\n';
  }
  return 1;
}
