// Every limit and proportion of the search, with its reason. None of them can make a verdict wrong
// about the answers that were seen: they decide where the search looks, and for how long. Changing
// one changes the cases of a seed. docs/chance.md derives those that the error rate rests on.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace tducb::checker::tuning {

// Time.

/// A suspect that is found at the last moment may be confirmed until this many times the limit.
inline constexpr double overtime = 1.15;
/// A subject that cannot give this many answers in the time allowed is swept coarsely.
inline constexpr double answers_for_full_sweeps = 6000;
/// The timings that it takes to call a subject slow. One may hold its start, and another a stall.
inline constexpr int timings_for_slow = 3;
/// The parts of a time limit that may go to a restart, to the first repeats of a suspect, to its
/// last repeats, and to each other step of confirming. With no limit, each takes what it needs...
inline constexpr double restart_part = 1.0 / 20;
inline constexpr double first_repeats_part = 1.0 / 20;
inline constexpr double last_repeats_part = 1.0 / 4;
inline constexpr double other_step_part = 1.0 / 10;
/// ...except the last repeats, which could take hours. They get this many seconds at the subject's
/// best speed, which is ample for a Python function on a busy machine.
inline constexpr double last_repeats_seconds = 10;
/// After an interruption, the repeats of a suspect go on this long, so that it is not lost.
inline constexpr double interrupted_seconds = 1;

// Confirming a violation that looks fixed.

/// Repeats before shrinking. They keep the shrinker from chasing a coin toss.
inline constexpr std::uint64_t first_repeats = 20;
/// A lottery that pays once in 1,000 gives this many equal answers with a chance below 10^-6.
inline constexpr std::uint64_t conclusive_repeats = 14'000;
/// So many whole runs are out of reach. A run is repeated for this many jobs in all, but at least
/// `fewest_repeated_runs` times, and before shrinking only that often.
inline constexpr std::uint64_t repeated_jobs = 4000;
inline constexpr std::uint64_t fewest_repeated_runs = 3;
/// Other seeds that a violation is tried under: of an auction, and of a run.
inline constexpr std::uint32_t other_seeds = 64;
inline constexpr std::uint32_t other_run_seeds = 6;
/// Shrinking keeps a breach above this fraction of its scale, so that it does not look like
/// rounding. One that was smaller to begin with keeps one part in `kept_part_of_breach`.
inline constexpr int visible_breach_part = 1000;
inline constexpr int kept_part_of_breach = 4;

/// A breach of less than one part in so many of its scale could be rounding. Sums of a few hundred
/// 32-bit floats are out by nearly that much.
inline constexpr int rounding_part = 33'000;

// Whom a case looks at.

/// From this many bidders on, one answer costs as much as a whole sweep of a small auction.
inline constexpr std::size_t crowd = 25;
/// Up to this many, an auction is cheap enough to be searched twice, or in more depth.
inline constexpr std::size_t small_auction = 12;
/// Bidders that are swept in a small auction. Most flaws need no more than this to show.
inline constexpr std::size_t most_swept = 4;
/// Of them, those that get a full sweep in a larger one, or any sweep from a slow subject.
inline constexpr std::size_t few_swept = 2;
/// A bidder's adjacent price steps that are swept. Three have a first, a middle and a last.
inline constexpr std::size_t most_steps_swept = 3;
/// In percent, who is swept first: the winner with the worst price, whose payment is the special
/// case in most rules; or any winner; or else anyone, since losers are rarely mistreated.
inline constexpr int marginal_first = 40;
inline constexpr int any_winner_first = 45;
/// Bidders for whom lies other than one price are tried; above `offers_for_one_liar`, just one.
inline constexpr std::size_t most_liars = 3;
inline constexpr std::size_t most_repricing_liars = 2;
inline constexpr std::size_t offers_for_one_liar = 30;

// Ordinary scales. A million, which programs use for infinity, is above any price or stake here,
// and 1e-6, which they use for zero, is a negligible part of one.

inline constexpr int most_ordinary_price = 2000;
inline constexpr int most_ordinary_capacity = 100;
inline constexpr int least_ordinary_part = 10;  ///< The demand or supply is at least a tenth.
inline constexpr int most_ordinary_stake = 500'000;

// Cases beyond the usual sizes.

/// A size is left out if an answer takes longer than this, and this many times the subject's best.
/// A case asks some dozens of questions, so these cases then take seconds, and not hours.
inline constexpr double larger_answer_seconds = 0.05;
inline constexpr double larger_slowdown = 50;

// Whether the subject keeps to its answers.

/// The truth is asked this often in a row. Four fair coins agree only once in eight times.
inline constexpr std::size_t times_truth_is_asked = 4;
/// After so many cases, and after the last, a fresh process is asked too. Starting one is dear.
inline constexpr std::array<std::uint64_t, 2> cases_before_recall{4, 100};
/// The auctions that it is asked about, at four prices each.
inline constexpr std::size_t recalled_auctions = 10;
/// Of the answers that it then gives otherwise, so many are looked into, each with a few restarts.
inline constexpr std::size_t changes_looked_into = 2;
/// The auctions that are kept as possible causes of a changed answer: this case's and the last.
inline constexpr std::size_t recent_auctions = 2;

/// Blocks of four answers in the test of whether the question before matters. It ends after the
/// fewest unless half of them lean one way, and at `lean_bet` it can reach its goal well within the
/// most.
inline constexpr int fewest_order_blocks = 6;
inline constexpr int most_order_blocks = 150;
inline constexpr double lean_bet = 0.8;
/// Chance alone multiplies a wealth by this with a chance of its inverse.
inline constexpr double memory_odds = 1e9;
/// Chance moves this many answers all one way with a chance of 2/14!.
inline constexpr std::size_t drifting_answers = 14;
/// A lottery that pays once in 1,000 stays away for this many answers with a chance below 10^-9.
inline constexpr std::size_t sticking_answers = 21'000;
/// Equal answers that make one steady, where a fresh process is compared with a used one.
inline constexpr std::size_t steady_answers = 40;
/// The answers that a state may take to fill up, and the equal ones that must follow. Two rare
/// draws and then so many of the common one come with a chance below 10^-6.
inline constexpr std::size_t settling_answers = 60;
inline constexpr std::size_t settled_answers = 750;
/// The first variations that are all looked into: of any subject, of one that is known to draw
/// lots, and with restarts. After that it is only each power of two, since a lottery varies all the
/// time.
inline constexpr std::uint64_t variations_tested = 8;
inline constexpr std::uint64_t lottery_variations_tested = 3;
inline constexpr std::uint64_t variations_with_restart = 2;

// Going on after a subject has failed.

/// After so many crashes among requests that were sent together, the rest are not sent.
inline constexpr std::uint64_t crashes_in_a_batch = 4;
/// Requests of some kind are no longer sent once none was ever answered, and they crashed it in so
/// many cases, or hung it so many times.
inline constexpr std::uint64_t crashes_to_foresee = 3;
inline constexpr std::uint64_t hangs_to_foresee = 2;
/// After a crowd hung it, no request has more offers than this. Trying every subset of them is
/// quick.
inline constexpr std::size_t offers_after_a_hang = 8;
/// The search gives up after about a minute of hangs, or of restarts of a Python program with its
/// libraries; and sooner if nothing is answered any more.
inline constexpr std::uint64_t most_hangs = 6;
inline constexpr std::uint64_t most_crashes = 300;
/// Where errors are skipped it bears more, and then ends on the cases that it has finished.
inline constexpr std::uint64_t most_skipped_crashes = 400;
/// A survey is meant to take a second or two.
inline constexpr std::uint64_t most_crashes_in_a_survey = 30;
inline constexpr std::uint64_t most_crashes_in_a_row = 30;
/// A request that hangs is shrunk with this part of the timeout, and only so many more may hang.
inline constexpr double shrinking_timeout_part = 0.1;
inline constexpr std::uint64_t hangs_in_shrinking = 8;

// Sweeps. A probe is one price put to the subject.

/// Probes times offers in one sweep of an outside subject, so that each costs about the same...
inline constexpr std::size_t sweep_work = 4000;
/// ...within these bounds: enough to find one step by bisection, and enough to find several.
inline constexpr std::size_t fewest_probes = 20;
inline constexpr std::size_t most_probes = 200;
/// A rule by rank has four outcomes near a rival: below its bid, on it, above it, and further on.
inline constexpr std::size_t probes_for_each_rival = 4;
/// From this many offers on, such a rule is asked about only `sampled_rivals` of them.
inline constexpr std::size_t offers_for_sampling = 100;
inline constexpr std::size_t sampled_rivals = 10;
/// Random prices for such a rule. They only check that it does go by rank.
inline constexpr std::size_t random_probes_by_rank = 3;
/// Of any other subject's probes, one in ten chooses a rival, and at most one in four is random.
/// That leaves about a third for narrowing down steps.
inline constexpr std::size_t probes_per_chosen_rival = 10;
inline constexpr std::size_t probes_per_random_price = 4;
/// Random prices times offers, and their bounds. They find flaws in a band that no bid is near.
inline constexpr std::size_t random_work = 64;
inline constexpr std::size_t fewest_random_probes = 4;
inline constexpr std::size_t most_random_probes = 32;
/// Probes in a sweep that must be brief: of single answers, and of means, which cost many each.
inline constexpr std::size_t brief_probes = 16;
inline constexpr std::size_t brief_mean_probes = 8;
/// Probes for the chart of a slow or random subject. Fewer would not show the shape.
inline constexpr std::size_t chart_probes = 12;
inline constexpr std::uint64_t chart_draws = 256;

/// "Just beside" a price is this many decades below the ceiling: far below the default tolerance of
/// 1e-9, and far above a double's last place.
inline constexpr int price_step_decades = 11;
/// Programs often compare prices to within 1e-9. Under a ceiling from 1e-4 to 1, that alone would
/// count as a gain, so there the step stays at 1e-8.
inline constexpr int smallest_everyday_decade = -4;
inline constexpr int everyday_step_decade = -8;
/// A price of up to this many digits is one that a person may have chosen, such as a reserve.
inline constexpr int chosen_price_digits = 6;
/// A payment that jumps by this many tolerances at such a price has a step there, and not noise.
inline constexpr int tolerances_in_a_step = 1000;
/// A random price has one of these numbers of digits: short ones meet round thresholds.
inline constexpr std::array random_price_digits{2, 3, 7, 7, 7, 7};

// Ranking what each bidder of the user's own auctions could have gained.

/// Probes to narrow down its best lie, on single answers and on means.
inline constexpr std::size_t ranking_probes = 80;
inline constexpr std::size_t ranking_mean_probes = 16;
inline constexpr std::uint64_t ranking_draws = 32;
/// Each round splits this many gaps, the most promising first.
inline constexpr std::size_t ranking_gaps = 2;
/// With the probes that look for flaws at other true prices, in a small auction.
inline constexpr std::size_t ranking_and_search_probes = 120;
/// The draws that measure the best mean again. They give it to about two digits.
inline constexpr std::uint64_t first_ranking_draws = 64;
inline constexpr std::uint64_t most_ranking_draws = 4096;

// Means, for a subject that draws lots. Scores are in standard errors.

/// Draws times offers for one mean in the shallowest case. An auction counts for at least
/// `least_mean_offers`, since asking at all has a price, and a mean takes at least `fewest_draws`.
inline constexpr std::uint64_t mean_work = 64;
inline constexpr std::uint64_t least_mean_offers = 8;
inline constexpr std::uint64_t fewest_draws = 4;
/// The deepest case, one in 16,384, takes that many times as many.
inline constexpr int most_doublings = 14;
/// A gain shows in a mean if it is this many standard errors.
inline constexpr double visible_score = 4;
/// A pass must have been able to see a gain of this part of the stake. The search aims a little
/// lower, since it only estimates the variance.
inline constexpr double gain_to_see = 0.1;
inline constexpr double gain_aimed_at = 0.08;
/// Once so many cases have shown the variance, a small auction takes as many draws as that needs,
/// up to a limit that suits any lottery without jackpots.
inline constexpr std::uint64_t cases_before_deep = 2;
inline constexpr std::uint64_t most_aimed_draws = 2500;
/// A lie over a run of jobs is drawn again until it can hide no such gain, but at most this often.
inline constexpr std::uint64_t most_runs_for_a_lie = 256;
/// There are dozens of lies in a case beside the sweeps. Where each would get more draws than this,
/// fewer are tried.
inline constexpr std::uint64_t draws_for_all_lies = 16;
inline constexpr std::size_t fewest_lies = 3;
/// The answers that a case may spend on suspects that come to nothing, and how many cases' worth
/// can be saved up. Without a bound, noise would take all the time.
inline constexpr std::int64_t credit_for_a_case = 600;
inline constexpr std::int64_t cases_of_credit = 20;
/// Once a law is broken, a breach that looks this much of the largest so far has its mean taken,
/// over so many draws, and so often in a case.
inline constexpr int larger_by_percent = 110;
inline constexpr std::uint64_t sizing_draws = 128;
inline constexpr int sizings_in_a_case = 2;
/// A share has moved, and in a crowd a gain is worth following up, only beyond these scores.
inline constexpr double moved_score = 3;
inline constexpr double crowd_score = 3.5;
/// A first look goes on while the score is above a hurdle that rises with each doubling...
inline constexpr double first_hurdle = 1;
inline constexpr double hurdle_rise = 0.25;
/// ...and it promises enough for a test at this score, which noise reaches once in 300,000 times.
inline constexpr double promising_score = 4.5;
/// By then a jackpot that is worth a whole stake on average should have come this often.
inline constexpr double jackpots_expected = 5;
/// A test gives up below the first score. If it runs out of draws above the second, it is
/// undecided.
inline constexpr double hopeless_score = 1.5;
inline constexpr double undecided_score = 5;
/// The most jobs that one test asks about, and the draws that it may take however long a run is.
inline constexpr std::uint64_t test_work = 400'000;
inline constexpr std::uint64_t least_test_draws = 4000;
/// The draws of a first look at a suspect: at a fresh one, and at a saved one, which may be faint.
inline constexpr std::uint64_t first_look_draws = 32;
inline constexpr std::uint64_t first_look_runs = 8;
inline constexpr std::uint64_t saved_look_draws = 2000;
inline constexpr std::uint64_t saved_look_runs = 16;
/// An auction costs one answer's credit for each so many of its offers.
inline constexpr std::size_t offers_per_credit = 16;
/// A test that has won goes on to this many draws, to look for rarer
/// payments than it promises to. Under a time limit, it keeps this long to report.
inline constexpr double long_look_draws = 50'000;
inline constexpr double reporting_seconds = 0.2;
/// No bet risks more than this part of the wealth, so that one loss never ends the test.
inline constexpr double largest_stake = 0.9;
/// About the logarithm of the wealth that a test must reach: ln(2 / its part of the error).
inline constexpr double usual_goal = 30;
/// A swing is a jackpot if it is over this many stakes, and fewer than one draw in
/// `jackpot_rarity` comes within a factor of `jackpot_spread` of it.
inline constexpr double jackpot_stakes = 2;
inline constexpr int jackpot_rarity = 4;
inline constexpr double jackpot_spread = 10;
/// Offers, and draws, that are sent ahead at once: enough to hide a pipe's delay.
inline constexpr std::uint64_t batch_offers = 2000;
inline constexpr std::uint64_t batch_draws = 128;
/// The digits that are shown of a mean answer, and of a mean gain, which is less certain.
inline constexpr int mean_answer_digits = 5;
inline constexpr int mean_gain_digits = 3;
/// The gain of the mean answers stands for the mean gain if they agree to one part in this.
inline constexpr int linear_within = 50;

// Shrinking.

/// An attempt costs its offers in all its jobs, and `cost_of_asking`. The budget is about a second
/// of a Python subject's time. However large the witness, it gets `fewest_attempts`.
inline constexpr std::uint64_t shrinking_budget = 40'000;
inline constexpr std::uint64_t cost_of_asking = 15;
inline constexpr std::uint64_t fewest_attempts = 150;
/// Simpler witnesses often crash a careless subject. Shrinking ends after so many.
inline constexpr std::uint64_t restarts_in_shrinking = 100;
/// An outside subject gets fewer at a run, where each is a thousand requests.
inline constexpr std::uint64_t fewest_run_attempts = 50;
/// The numbers of bidders, slots and items that are searched afresh for a smaller witness. Each
/// gets so many questions, and so many of its suspects are shrunk.
inline constexpr std::array<std::size_t, 2> smallest_sizes{2, 3};
inline constexpr std::uint64_t questions_for_a_size = 4000;
inline constexpr int suspects_for_a_size = 3;
/// The jobs that may be drawn to shrink a gain in expectation, where each attempt takes hundreds.
inline constexpr std::uint64_t mean_shrinking_work = 20'000;
/// In a large witness, only so many bidders or values are edited one at a time...
inline constexpr std::size_t most_single_edits = 24;
/// ...and only so many blocks of each length are dropped.
inline constexpr std::size_t most_blocks = 4;
/// A flaw that needs some seeds and not others most often shows under one of the first three.
inline constexpr std::uint32_t simple_seeds = 3;
/// The digits that all numbers are rounded to at once, and that each is rounded to alone.
inline constexpr std::array wholesale_digits{1, 2, 3, 6};
inline constexpr std::array single_digits{1, 2, 3, 4, 6, 9, 13};
/// The prices that a reader takes in at a glance, under a ceiling of 100, the best first.
inline constexpr std::array simple_prices{10, 20, 50, 90, 1, 0};

/// The rows in the table of a run's jobs, and the digits of their figures.
inline constexpr std::size_t most_stretches = 6;
inline constexpr int stretch_digits = 7;

// Lies other than one price. Chances are in percent.

/// A price worth trying is an end of the range, or at or beside a rival's, or else anywhere. Rules
/// branch at the first two kinds.
inline constexpr int price_at_each_end = 15;
inline constexpr int price_near_rival = 35;
/// All of a bidder's prices are scaled to these: a little and a lot, each way.
inline constexpr std::array price_scalings{50, 80, 95, 105, 125, 200};
/// Rounds of swapping and replacing its steps, of four lies each.
inline constexpr int repricing_rounds = 4;

/// Groups times offers in a case, and the most groups. Each tries `coalition_lies`, in the first
/// few of which all move as one, by up to `largest_shift` fiftieths of the range.
inline constexpr std::size_t coalition_work = 120;
inline constexpr std::size_t most_groups = 4;
inline constexpr int coalition_lies = 16;
inline constexpr int shifted_lies = 3;
inline constexpr int largest_shift = 20;
/// Most rings need just two: a winner, and someone at the margin whose bid sets its price. One of
/// them often has no need to lie.
inline constexpr int group_of_three = 25;
inline constexpr int partner_at_margin = 60;
inline constexpr int member_stays_truthful = 30;

/// A bidder's offers that are withheld in turn, and the parts of each that are kept. Cutting a
/// little raises a uniform price, and cutting a lot can pass the next step.
inline constexpr std::size_t most_offers_withheld = 4;
inline constexpr std::array kept_parts{100, 99, 90, 75, 50, 25};
/// The other sets of items that are named in place of each true one.
inline constexpr int other_sets = 8;
/// The chance that such a set has each true item, and each other item. Most are parts of the true
/// set.
struct SetChances {
  int true_item;
  int other_item;
};
inline constexpr std::array<SetChances, 4> set_chances{{{50, 0}, {50, 0}, {100, 30}, {30, 30}}};

/// Lies under false names for a bidder. The first keep its true price, which is the plainest lie,
/// and the next have one price for all its names. In the rest, each name may keep its own.
inline constexpr int false_name_lies = 20;
inline constexpr int lies_at_true_price = 6;
inline constexpr int lies_at_one_price = 4;
inline constexpr int name_keeps_price = 40;
/// Two names are enough for the textbook faults, so three are rarer.
inline constexpr int two_names = 75;
/// The names divide a set of items between them, as in the textbook fault, or each name its own.
inline constexpr int names_divide_set = 60;
/// A name takes its quantity from what the bidder won, which puts the split at the margin.
inline constexpr int split_what_was_won = 40;

/// In a run, a rule that weighs bids by what it has learnt gets a false bid from each of these
/// ranges, in percent of the cost: far enough to change a rank, and near enough to cost little.
inline constexpr std::array underbid{70, 97};
inline constexpr std::array overbid{103, 140};
/// Early jobs teach most, so the first tenth of a run gets lies of its own, and half of the lies in
/// a single job fall in the first twentieth.
inline constexpr std::uint64_t early_part = 10;
inline constexpr std::uint64_t earliest_part = 20;

}  // namespace tducb::checker::tuning
