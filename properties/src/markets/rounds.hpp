// Workers sell job after job, and the subject has to learn what each can take on.
#pragma once

#include "search/interfaces/market.hpp"

namespace tducb::checker {

class Rounds : public Market {
 public:
  /// `option` is what --market calls it.
  explicit Rounds(std::string_view option);

  [[nodiscard]] rc::Gen<Question> questions(const Plan& plan, const Shape& shape) const override;
  [[nodiscard]] std::string fault(const Question& question) const override;
  void settle(Question& question) const override;
  [[nodiscard]] std::vector<Kind> kinds(const Question& question) const override;
  [[nodiscard]] Edits simplifications(const Question& truth) const override;
  [[nodiscard]] std::vector<Incidental> incidentals(const Question& run) const override;
  void redraw(Question& question, std::span<const std::size_t> names,
              std::uint32_t seed) const override;
  [[nodiscard]] Measure beyond_limit(const Question& question, const Answer& answer,
                                     const Allowance& allowance) const override;
  [[nodiscard]] Picture picture(const Question& question) const override;

 protected:
  using ScriptEdit = std::function<void(Script&, const Run&)>;

  /// The ways to make one worker's script simpler.
  static std::vector<ScriptEdit> script_edits();

  /// Each of those, made to all the workers at once.
  static Edits edits_of_all_scripts();

  /// For messages: where a file keeps this worker's script.
  [[nodiscard]] virtual std::string script_name(std::size_t worker) const {
    return "scripts[" + std::to_string(worker) + ']';
  }
};

/// A script's lists are shared, so a change makes a copy of them.
void change_tasks(Script& script, const std::function<void(Tasks&)>& change);

}  // namespace tducb::checker
