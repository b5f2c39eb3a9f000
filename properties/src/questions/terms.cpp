#include "questions/terms.hpp"

namespace tducb::checker {
namespace {

constexpr const char* optional_term = "late_probability";

template <class Settings, class Visit>
void for_each_setting(Settings& settings, const Visit& visit) {
  visit("deadline", settings.constraints.deadline);
  visit("epsilon", settings.constraints.epsilon);
  visit("mjct_min", settings.mjct_min);
  visit("mjct_max", settings.mjct_max);
  visit("mttf_min", settings.mttf_min);
  visit("mttf_max", settings.mttf_max);
  visit("sigma", settings.sigma);
  visit("delta", settings.delta);
  visit("radius_factor", settings.radius_factor);
  visit("error_probability", settings.error_probability);
}

}  // namespace

const std::vector<std::string>& term_names() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all;
    const reference::JobSettings settings;
    for_each_setting(settings, [&](const char* name, const auto&) { all.emplace_back(name); });
    all.emplace_back(optional_term);
    return all;
  }();
  return names;
}

NamedTerms terms_of(const reference::JobSettings& settings) {
  NamedTerms terms;
  for_each_setting(settings, [&](const char* name, const auto& value) { terms[name] = value; });
  if (settings.late_probability) {
    terms[optional_term] = *settings.late_probability;
  }
  return terms;
}

reference::JobSettings settings_of(const NamedTerms& terms) {
  reference::JobSettings settings;
  for_each_setting(settings, [&](const char* name, auto& value) {
    value = terms.contains(name) ? terms.at(name) : value;
  });
  if (terms.contains(optional_term)) {
    settings.late_probability = terms.at(optional_term);
  }
  return settings;
}

}  // namespace tducb::checker
