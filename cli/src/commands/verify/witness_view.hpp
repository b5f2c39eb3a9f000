// A counterexample as people see it, on the terminal or on a page.
#pragma once

#include <string>

#include "render/page.hpp"
#include "tducb/properties/verify.hpp"

namespace tducb::cli {

Tone tone_of(properties::Verdict verdict);

/// With a capital letter and a full stop.
std::string sentence(std::string text);

/// The explanation, the terms and the table.
void print_counterexample(Sink& sink, const properties::Counterexample& found);

/// The same, and the pictures.
void add_counterexample(Page& page, const properties::Counterexample& found);

/// The cause, the request and the tail of the subject's standard error.
std::string describe(const properties::Failure& failure);

}  // namespace tducb::cli
