// A stored result or counterexample is refused as invalid input, or reads back as it is written.
#include "commands/verify/documents.hpp"
#include "fuzzing.hpp"

namespace {

using namespace tducb;

std::string rewritten(std::string text) {
  const cli::JsonFile file("a.json", std::move(text));
  const cli::Node root = file.document();
  if (root.find("properties")) {
    return campaign_file(cli::read_campaign(root));
  }
  checker::Counterexample found = read_counterexample(root);
  const cli::Target target = cli::read_saved_target(root).value_or(cli::Target{});
  found.subject = target.engine;
  return counterexample_file(found, target);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  std::string once;
  try {
    once = rewritten(std::string(fuzzing::text_of(bytes, size)));
  } catch (const reference::InvalidInput&) {
    return 0;
  }
  fuzzing::require(rewritten(once) == once, "a document reads back as it was written");
  return 0;
}
