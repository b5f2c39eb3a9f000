#include "formats/excuses.hpp"

#include <algorithm>

#include "results/set_aside.hpp"
#include "results/verdict.hpp"

namespace tducb::checker {
namespace {

// In the order of the enumerators.
constexpr std::array<std::string_view, 5> excuse_kinds{"shape", "scale", "rounding", "no-answer",
                                                       "chance"};

Json set_aside_json(const SetAside& entry) {
  using json::add;
  Json object = json::object();
  add(object, "law", json::string(entry.found.law));
  add(object, "size", json::exact(entry.found.amount));
  add(object, "kind", json::string(excuse_kinds.at(static_cast<std::size_t>(entry.excuse.kind))));
  add(object, "excuse", json::string(entry.excuse.option));
  if (entry.excuse.allowed > 0) {
    add(object, "allowed", json::exact(entry.excuse.allowed));
  }
  add(object, "reason", json::string(entry.excuse.reason));
  add(object, "witness", counterexample_json(entry.found));
  return object;
}

SetAside read_set_aside(const Node& object) {
  SetAside entry;  // Field by field: see the traps in docs/contributing.md.
  entry.found = read_counterexample(object["witness"]);
  entry.excuse.kind = static_cast<Excuse::Kind>(object["kind"].choice(excuse_kinds));
  entry.excuse.option = object["excuse"].text();
  entry.excuse.allowed = object.find("allowed") ? object["allowed"].result() : 0;
  entry.excuse.reason = object["reason"].text();
  return entry;
}

}  // namespace

void add_options(Json& object, const Report& report) {
  using json::add;
  if (report.fitted) {
    add(object, "fitted", json::list(fitted_options(report), json::string));
    if (fitted_options(report) != *report.fitted) {
      add(object, "fitted_first", json::list(*report.fitted, json::string));
    }
  }
  if (report.remedy) {
    add(object, "remedy", json::list(report.remedy->words, json::string));
    add(object, "remedy_verdict", json::string(name(report.remedy->verdict)));
    add(object, "remedy_is_tolerance", json::boolean(report.remedy->is_tolerance));
    add(object, "advice", json::string(report.remedy->advice));
  }
}

void add_set_aside(Json& object, const Report& report) {
  json::add(object, "set_aside", json::list(report.set_aside, set_aside_json));
}

void read_excuses(const Node& object, Report& report) {
  if (const std::optional<Node> fitted = object.find("fitted")) {
    report.fitted = object.find("fitted_first").value_or(*fitted).texts();
  }
  if (const std::optional<Node> words = object.find("remedy")) {
    Remedy& remedy = report.remedy.emplace();
    remedy.words = words->texts();
    remedy.advice = object["advice"].text();
    remedy.verdict = object["remedy_verdict"].text() == "pass" ? Verdict::pass : Verdict::violation;
    // Releases before 1.3 did not say, but named a tolerance first only if it stood alone.
    remedy.is_tolerance = object.find("remedy_is_tolerance")
                              ? object.flag("remedy_is_tolerance")
                              : !remedy.words.empty() && (remedy.words[0] == "--tolerance" ||
                                                          remedy.words[0] == "--payment-tolerance");
  }
  if (const std::optional<Node> entries = object.find("set_aside")) {
    for (const Node& entry : entries->items()) {
      set_aside(report, read_set_aside(entry));
    }
  }
}

}  // namespace tducb::checker
