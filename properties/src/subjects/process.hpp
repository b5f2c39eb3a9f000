// A program in any language as a subject, over the line protocol of docs/subjects.md.
#pragma once

#include "search/interfaces/subject.hpp"
#include "tducb/properties/process_subject.hpp"

namespace tducb::checker {

/// Runs `command` with /bin/sh when it is first asked, in a process group that ends with it.
std::unique_ptr<Subject> process_subject(const std::string& command,
                                         properties::ProcessOptions options);

}  // namespace tducb::checker
