// A program in any language as a subject, over the line protocol of docs/subjects.md.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>

#include "tducb/properties/subject.hpp"

namespace tducb::properties {

struct ProcessOptions {
  Rational tolerance = default_tolerance();
  std::chrono::duration<double> timeout{10};  ///< For each answer.
  std::function<bool()> interrupted;          ///< Asked while waiting; true gives up at once.
};

/// Runs `command` with /bin/sh, in a process group of its own that ends with the subject.
std::unique_ptr<Subject> process_subject(const std::string& command, ProcessOptions options = {});

}  // namespace tducb::properties
