#include "formats/proof.hpp"

#include "formats/documents.hpp"
#include "results/proof.hpp"

namespace tducb::checker {

Json proof_json(const Proof& proof) {
  using json::add;
  Json object = json::object();
  add(object, "status",
      json::string(proof_status_names.at(static_cast<std::size_t>(proof.status))));
  add(object, "summary", json::string(describe(proof)));
  add(object, "laws", json::list(proof.laws, json::string));
  add(object, "bidders", json::whole(proof.sizes.empty() ? 0 : proof.sizes.back()));
  add(object, "sizes", json::list(proof.sizes, json::whole));
  add(object, "paths", json::whole(proof.paths));
  add(object, "scope", json::string(proof.scope));
  add(object, "cause", json::string(proof.cause));
  if (proof.outside) {
    add(object, "outside", failure_json(*proof.outside));
  }
  add(object, "terms", json::list(proof.terms, json::raw));
  return object;
}

Proof read_proof(const Node& object) {
  Proof proof;
  proof.status = static_cast<Proof::Status>(object["status"].choice(proof_status_names));
  proof.laws = object["laws"].texts();
  proof.sizes = object["sizes"].wholes(properties::max_generated_workers);
  proof.paths = object["paths"].whole();
  proof.scope = object["scope"].text();
  proof.cause = object["cause"].text();
  if (const std::optional<Node> outside = object.find("outside")) {
    proof.outside = read_failure(*outside);
  }
  for (const Node& setting : object["terms"].items()) {
    proof.terms.push_back(json::line(setting.value()));
  }
  if (proof.status == Proof::Status::proved &&
      (proof.sizes.empty() || proof.laws.empty() || proof.paths == 0 || !proof.cause.empty())) {
    object["status"].refuse("does not follow from the rest of the proof");
  }
  return proof;
}

}  // namespace tducb::checker
