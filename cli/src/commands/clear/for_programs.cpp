// JSON and CSV. With the fast engine, every number is a double.
#include <array>
#include <type_traits>

#include "commands/clear/result.hpp"
#include "render/json_result.hpp"
#include "tables/writer.hpp"

namespace tducb::cli {
namespace {

using reference::Indices;

constexpr std::array<std::pair<std::string_view, Rational Indices::*>, 4> index_fields{
    {{"mjct_lower", &Indices::mjct_lower},
     {"mjct_upper", &Indices::mjct_upper},
     {"mttf_lower", &Indices::mttf_lower},
     {"mttf_upper", &Indices::mttf_upper}}};

template <class Number>
decltype(auto) as(const CompactNumber& value) {
  if constexpr (std::is_same_v<Number, double>) {
    return value.nearest();
  } else {
    return value;
  }
}

/// Calls `visit` with the name and value of each number of a worker.
template <class Number, class Visit>
void visit_worker(const ClearResult& result, const Figures<Number>& figures, std::size_t worker,
                  Visit visit) {
  visit("bid", as<Number>(result.auction.bids[worker]));
  visit("capacity", as<Number>(result.auction.capacities[worker]));
  visit("allocation", figures.allocation[worker]);
  visit("payment", figures.payments[worker]);
  if (result.job) {
    for (const auto& [name, field] : index_fields) {
      visit(name, as<Number>(CompactNumber(result.job->indices[worker].*field)));
    }
  }
}

template <class Number>
void write_figures(JsonWriter& json, const ClearResult& result, const Figures<Number>& figures) {
  const auto member = [&](std::string_view name, const Number& value) {
    if constexpr (std::is_same_v<Number, double>) {
      json.key(name).number(value);
    } else {
      json.key(name).string(value.fraction_text());
    }
  };
  member("demand", as<Number>(result.auction.demand));
  member("ceiling", as<Number>(result.auction.ceiling));
  member("shortfall", figures.shortfall);
  member("total_cost", figures.total_cost);
  member("total_payment", figures.total_payment);
  json.key("workers").array();
  for (std::size_t worker = 0; worker < result.workers.size(); ++worker) {
    json.object().key("worker").string(result.workers[worker]);
    visit_worker(result, figures, worker, member);
    json.end();
  }
  json.end();
}

template <class Number>
void write_rows(CsvWriter& csv, const ClearResult& result, const Figures<Number>& figures) {
  csv.text("worker");
  visit_worker(result, figures, 0, [&](std::string_view name, const Number&) { csv.text(name); });
  csv.end_row();
  for (std::size_t worker = 0; worker < result.workers.size(); ++worker) {
    csv.text(result.workers[worker]);
    visit_worker(result, figures, worker,
                 [&](std::string_view, const Number& value) { csv.number(value); });
    csv.end_row();
  }
}

}  // namespace

void write_json(Sink& sink, const ClearResult& result) {
  JsonWriter json = begin_result(sink);
  write_mechanism(json, result.rule, result.explore_first);
  json.key("engine").string(name(result.engine()));
  if (result.job) {
    json.key("job").integer(result.job->number).key("exploration").boolean(result.job->exploration);
  }
  std::visit([&](const auto& figures) { write_figures(json, result, figures); }, result.figures);
  write_remarks(json, result.warnings, result.notes);
  json.end();
}

void write_csv(Sink& sink, const ClearResult& result, Fractions fractions) {
  CsvWriter csv(sink, {}, fractions);
  std::visit([&](const auto& figures) { write_rows(csv, result, figures); }, result.figures);
  csv.tell_of_fractions();
}

}  // namespace tducb::cli
