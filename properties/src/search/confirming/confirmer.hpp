// What becomes of all that a case sees: suspects are confirmed, sizes noted, and lapses shrunk.
#pragma once

#include "search/asking/case.hpp"
#include "search/tallying/search.hpp"

namespace tducb::checker {

class Confirmer final : public Listener {
 public:
  /// `bare` has the subjects without their shields. If it is null, lapses are not held against
  /// them.
  Confirmer(Search& search, const Setup& setup, const Setup* bare)
      : search_(search), setup_(setup), bare_(bare), draw_(search.stream(Stream::confirmation)) {}

  bool suspect(const Law& law, const Witness& witness) override;
  bool sets_aside(const Law& law, const std::function<Witness()>& witness,
                  const Answers* seen) override;
  void pays_for_an_answer(const Law& law, const Witness& witness) override;
  void measured(const Law& law, const Measure& measure,
                const std::function<Witness()>& witness) override;
  void lapsed(const Lapse& lapse, const std::function<Question()>& question) override;

 private:
  [[nodiscard]] bool would_be_plainer(const Law& law, const Witness& witness,
                                      const Counterexample& known) const;
  [[nodiscard]] bool rests_on_impossible(const Law& law,
                                         const std::function<Witness()>& witness) const;
  void excuse_mean(Ruling& ruling);
  bool keep_if_worse(const Law& law, const Witness& witness);
  void measure_mean(const Law& law, const Measure& measure, Witness witness);

  Search& search_;
  const Setup& setup_;
  const Setup* bare_;
  Draw draw_;
  std::vector<const Law*> measured_again_;
};

}  // namespace tducb::checker
