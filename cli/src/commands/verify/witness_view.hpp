// A counterexample as people see it, on the terminal or on a page.
#pragma once

#include <string>

#include "render/page.hpp"
#include "search/report.hpp"

namespace tducb::cli {

Tone tone_of(properties::Verdict verdict);

/// With a capital letter and a full stop.
std::string sentence(std::string text);

/// The explanation, the terms and the table.
void print_counterexample(Sink& sink, const checker::Counterexample& found);

/// The same, with the sentence on its `size`, and the pictures.
void add_counterexample(Page& page, const checker::Counterexample& found, const std::string& size);

/// The cause, the request and the tail of the subject's standard error.
std::string describe(const properties::Failure& failure);

}  // namespace tducb::cli
