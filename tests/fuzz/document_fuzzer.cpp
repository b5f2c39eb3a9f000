// A stored result or counterexample is refused with an Error, or reads back as it is written.
#include <unistd.h>

#include "fuzzing.hpp"
#include "verify/documents.hpp"

namespace {

using namespace tducb;

std::string rewritten(std::string text) {
  const cli::JsonFile file("a.json", std::move(text));
  const cli::Node root = file.root();
  cli::Descriptor output = cli::temporary_file();
  const int number = output.number();
  cli::Sink sink(std::move(output));
  cli::JsonWriter json(sink);
  if (root.find("properties")) {
    write_campaign(json, read_campaign(root));
  } else {
    properties::Counterexample found = read_counterexample(root);
    const cli::Target target = read_saved_target(root).value_or(cli::Target{});
    found.subject = target.engine;
    write_counterexample(json, found, target);
  }
  json.end();
  sink.flush();
  std::string written(static_cast<std::size_t>(lseek(number, 0, SEEK_END)), '\0');
  fuzzing::require(pread(number, written.data(), written.size(), 0) == std::ssize(written),
                   "the temporary file can be read");
  return written;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  std::string once;
  try {
    once = rewritten(std::string(fuzzing::text_of(bytes, size)));
  } catch (const cli::Error&) {
    return 0;
  }
  fuzzing::require(rewritten(once) == once, "a document reads back as it was written");
  return 0;
}
