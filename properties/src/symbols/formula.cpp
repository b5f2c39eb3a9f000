#include "symbols/formula.hpp"

#include <algorithm>
#include <array>

namespace tducb::checker::symbolic {
namespace {

bool has_relation(int sign, Relation relation) {
  switch (relation) {
    case Relation::less:
      return sign < 0;
    case Relation::at_most:
      return sign <= 0;
    case Relation::equal:
      return sign == 0;
    case Relation::unequal:
      break;
  }
  return sign != 0;
}

std::string numeral(const Rational& value) {
  std::string text = reference::to_string(abs(value));
  const std::size_t stroke = text.find('/');
  text = stroke == std::string::npos ? text + ".0" : "(/ " + text.replace(stroke, 1, ".0 ") + ".0)";
  return value.sign() < 0 ? "(- " + text + ')' : text;
}

std::string comparison_text(const Polynomial& difference, Relation relation) {
  constexpr std::array operators{"(< ", "(<= ", "(= ", "(distinct "};
  std::vector<std::string> products;
  for (const auto& [factors, coefficient] : difference) {
    if (!factors.empty()) {
      std::string& text = products.emplace_back("(* " + numeral(coefficient));
      for (const char factor : factors) {
        text += " x" + std::to_string(factor);
      }
      text += ')';
    }
  }
  std::string sum = products.size() > 1 ? "(+" : "";
  for (const std::string& text : products) {
    (sum += sum.empty() ? "" : " ") += text;
  }
  return operators.at(static_cast<std::size_t>(relation)) + sum +
         (products.size() > 1 ? ") " : " ") +
         numeral(difference.contains("") ? -difference.at("") : 0) + ')';
}

}  // namespace

Formula::Formula(bool truth)
    : node_(std::make_shared<const Node>(Node{truth ? Kind::all : Kind::any})) {}

Formula::Formula(const Expression& left, Relation relation, const Expression& right)
    : Formula((left - right).top(), relation) {}

Formula::Formula(Polynomial difference, Relation relation) {
  if (difference.empty() || difference.rbegin()->first.empty()) {
    *this = Formula(has_relation(value_at(difference, {}).sign(), relation));
    return;
  }
  // So that one comparison has one text, whatever its scale.
  const Rational scale = abs(difference.rbegin()->second);
  Node node{.kind = Kind::comparison, .relation = relation};
  for (auto& [factors, coefficient] : difference) {
    coefficient /= scale;
    node.is_linear = node.is_linear && factors.size() < 2;
  }
  node.text = comparison_text(difference, relation);
  node.difference = std::move(difference);
  node_ = std::make_shared<const Node>(std::move(node));
}

Formula Formula::joined(Kind kind, const std::vector<Formula>& parts) {
  const bool neutral = kind == Kind::all;
  Node node{kind};
  for (const Formula& part : parts) {
    if (part.is(!neutral)) {
      return part;
    }
    if (!part.is(neutral)) {
      node.parts.push_back(part);
      node.is_linear = node.is_linear && part.is_linear();
    }
  }
  if (node.parts.size() == 1) {
    return node.parts.front();
  }
  Formula whole;
  whole.node_ = std::make_shared<const Node>(std::move(node));
  return whole;
}

bool Formula::is(bool truth) const {
  return node_->kind == (truth ? Kind::all : Kind::any) && node_->parts.empty();
}

bool Formula::holds_at(const Point& point, const Rational& slack) const {
  if (node_->kind != Kind::comparison) {
    const auto holds = [&](const Formula& part) { return part.holds_at(point, slack); };
    return node_->kind == Kind::all ? std::ranges::all_of(node_->parts, holds)
                                    : std::ranges::any_of(node_->parts, holds);
  }
  const Rational value = value_at(node_->difference, point);
  if (const bool holds = has_relation(value.sign(), node_->relation); holds || slack.is_zero()) {
    return holds;
  }
  Rational size;
  for (const auto& one : node_->difference) {
    size += abs(value_at({one}, point));
  }
  return size > 0 && abs(value) <= slack * size;
}

Formula Formula::renamed(std::span<const std::size_t> names) const {
  if (node_->kind == Kind::comparison) {
    Polynomial difference = symbolic::renamed(node_->difference, names);
    return difference == node_->difference ? *this
                                           : Formula(std::move(difference), node_->relation);
  }
  std::vector<Formula> parts;
  parts.reserve(node_->parts.size());
  for (const Formula& part : node_->parts) {
    parts.push_back(part.renamed(names));
  }
  return joined(node_->kind, parts);
}

std::string Formula::text() const {
  std::string text;
  write(text);
  return text;
}

void Formula::write(std::string& text) const {
  if (node_->parts.empty()) {
    text += is(true) ? "true" : is(false) ? "false" : node_->text;
    return;
  }
  text += node_->kind == Kind::all ? "(and" : "(or";
  for (const Formula& part : node_->parts) {
    part.write(text += ' ');
  }
  text += ')';
}

}  // namespace tducb::checker::symbolic
