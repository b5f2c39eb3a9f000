// A counterexample as people see it, on the terminal or on a page.
#pragma once

#include <string>

#include "render/document.hpp"
#include "search/interfaces/report.hpp"

namespace tducb::cli {

Tone tone_of(properties::Verdict verdict);

/// With a capital letter and a full stop.
std::string sentence(std::string text);

Chart picture_chart(const checker::Picture& picture);

/// The explanation, the terms, the table, the sentence on its `size` if there is one, and the
/// charts.
void show_counterexample(Document& document, const checker::Counterexample& found,
                         const std::string& size = {});

/// The cause, the request and the tail of the subject's standard error.
std::string describe(const properties::Failure& failure);

}  // namespace tducb::cli
