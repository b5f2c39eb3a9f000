// A stored result or counterexample is refused with an Error, or reads back as it is written.
#include "commands/verify/documents.hpp"
#include "fuzzing.hpp"

namespace {

using namespace tducb;

std::string rewritten(std::string text) {
  const cli::JsonFile file("a.json", std::move(text));
  const cli::Node root = file.root();
  cli::Sink sink;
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
  return std::string(sink.text());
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
