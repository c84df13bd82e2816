#pragma once

/// The numbers that steer the search. None can change an answer, only how soon it comes.

#include <string_view>

#include "alldiff/engine/thresholds.hpp"

namespace alldiff::search {

struct Parameter {
  std::string_view name;
  double usual, least, most;
  std::string_view meaning;
};

inline constexpr Parameter kParameters[] = {
    // The portfolio. A million ticks are a few milliseconds.
    {"portfolio.turn", 1e6, 1, 1e12, "ticks that a worker runs before the next is chosen"},
    {"portfolio.head_start", 3000, 0, 1e9,
     "ticks, for each variable and constraint, before a second worker is loaded"},
    {"portfolio.long_search", 1e9, 1, 1e15,
     "ticks after which learning is not making short work of it"},
    {"portfolio.stalled_bid", 0.05, 0.001, 100, "bid of a worker that has stopped gaining"},
    {"portfolio.trial_bid", 0.1, 0.001, 100, "bid of a worker that has shown nothing yet"},
    {"portfolio.highest_bid", 8, 0.001, 100, "bid of a worker that is about to finish"},

    // What workers share.
    {"shared.checked_solutions", 100, 0, 1e15, "solutions of an enumeration that are checked"},
    {"shared.remembered_solutions", 200, 0, 1e9,
     "solutions of an enumeration before plain search takes over, as learning needs a clause for "
     "each"},
    {"shared.ticks_per_part", 8, 0, 1e6,
     "cost of taking a better solution, for each variable and constraint"},
    {"shared.clauses", 16384, 1, 1e9, "clauses kept for other threads to collect"},
    {"shared.longest_clause", 8, 0, 1000, "literals in a clause that is passed to other threads"},
    {"shared.progress_seconds", 0.1, 0, 3600, "time between reports of progress"},
    {"split.pieces_per_thread", 128, 1, 1e6, "subproblems, so that threads finish together"},
    {"split.steps_per_piece", 8, 1, 1e6, "halvings tried for each subproblem wanted"},

    // The engine.
    {"engine.creep_runs", engine::Thresholds{}.creep_runs, 1, 1e9,
     "runs of propagators in one fixpoint before it looks for creeping bounds"},
    {"engine.incremental_terms", engine::Thresholds{}.incremental_terms, 0, 1e9,
     "terms of a sum or count that reads only what has changed"},

    // Branching.
    {"branch.tournament", 1024, 2, 1e9, "variables of a phase whose best are kept by blocks"},
    {"branch.blame_growth", 1.002, 1, 2,
     "weight of a conflict over the last, so that old ones fade (Habet and Terrioux 2019)"},
    {"branch.largest_enumerated", engine::kMostTriedValues, 1, 1e15,
     "values of a domain that is tried one by one, not halved"},
    {"puzzle.longest_sum", 4, 0, 1000, "terms in a linear constraint of a number puzzle"},

    // Clause learning.
    {"learning.activity_decay", 0.93, 0.5, 1,
     "what is left of a literal's activity after a conflict"},
    {"learning.ticks_per_fact", 15, 0, 1e6, "cost of each fact that a conflict involves"},
    {"learning.ticks_per_candidate", 30, 0, 1e6, "cost of each literal considered for a decision"},
    {"learning.luby_unit", 100, 1, 1e9, "conflicts in the shortest round"},
    {"learning.model_round", 7, 2, 1e6,
     "one round in this many follows the model's order, which finds solutions but slows proofs"},
    {"learning.unguided_round", 3, 1, 1e6, "one round in this many ignores the best solution"},
    {"learning.polarity_rounds", 4, 1, 1e6,
     "rounds in a row that try x = v as true, or keep its phase"},
    {"learning.easy_improvement", 10, 0, 1e9,
     "conflicts between solutions below which the next must gain more"},
    {"learning.leap_growth", 4, 1, 1000, "how many times more"},

    // The linear relaxation.
    {"relaxation.atoms", 1e6, 0, 1e8,
     "atoms that it may have, an eighth of them with no objective; 0 leaves it out"},
    {"relaxation.leads", 0, 0, 1,
     "under an objective, 1 gives it the first turn, and its opening bid until the search is long"},
    {"relaxation.opening_bid", 0.5, 0.001, 100, "its bid until it has a bound"},
    {"relaxation.highest_bid", 8, 0.001, 100, "its bid if it closes the whole gap"},
    {"relaxation.patience", 1000, 0, 1e15,
     "failures of the others before it joins a search with no objective"},
    {"relaxation.grace", 3e7, 0, 1e15, "ticks for which it is trusted to pay"},
    {"relaxation.grace_per_atom", 2000, 0, 1e9, "and further ones for each atom"},
    {"relaxation.longest_grace", 3e8, 0, 1e15, "up to this"},
    {"relaxation.full_share", 0.4, 0.001, 1,
     "part of its failures that the relaxation finds if it pays"},
    {"relaxation.node_ticks", 3e6, 1, 1e12, "ticks for solving it at one node"},
    {"relaxation.rounds", 6, 1, 1000,
     "times that it is solved at one node, in turn with propagation"},
    {"relaxation.dive_share", 0.2, 0.001, 1, "part of the work that goes on dives"},
    {"relaxation.dive_ticks", 4e7, 1, 1e15, "ticks that a dive has at least"},
    {"relaxation.dive_failures", 10, 1, 1e9, "and failures"},
    {"relaxation.dive_steps", 8, 1, 1e9, "steps above the bound at which a dive first aims"},
    {"relaxation.first_step", 0.003, 0, 1,
     "of the first aim, over the gap or what the bound has risen"},
    {"relaxation.aim_growth", 4, 1.1, 1000, "work of an aim over that of the last"},
    {"relaxation.last_step", 2, 1.1, 1e9, "steps that must fit the gap for an aim to be set"},
    {"relaxation.noise", 0.01, 1e-9, 1e9, "a rise of the bound that counts for next to nothing"},
    {"relaxation.trials", 2, 0, 1e9, "tries of an atom before its record is trusted"},
    {"relaxation.lookahead", 6, 1, 1e9, "atoms without a better one that end the choice"},
    {"relaxation.probe_share", 0.5, 0, 1, "part of the work that may go on such tries"},
    {"relaxation.probe_ticks", 1e5, 1, 1e12, "ticks for solving it in one"},
    {"relaxation.up_bias", 0.5, 0, 1000,
     "factor on the cost of making an atom true, in choosing which way to go first"},
    {"cuts.share", 0.1, 0, 1, "part of its work that a kind of cut may use with no gain"},
    {"cuts.ticks", 1e6, 0, 1e15, "and ticks besides"},
    {"cuts.penalty", 3, 1, 1000, "factor on such work"},
    {"cuts.least_gain", 0.005, 0, 1e9, "part of what is to be proved that a round must gain"},
    {"cuts.least_gomory_gain", 0.04, 0, 1e9, "the same for Gomory's cuts, which are dense"},

    // Splitting cases.
    {"cases.bid", 0.25, 0.001, 100, "its highest bid"},
    {"cases.full_size", 1e6, 1, 1e19, "values of the largest domain at which it bids that"},

    // Plain search.
    {"plain.live_values", 8, 1, 1e9, "values of a domain taken to survive the objective's bound"},
    {"plain.fresh_starts", 40, 0, 1e6,
     "short dives into a puzzle, which often succeed at once or never"},
    {"plain.dive_failures", 5, 1, 1e6, "failures of such a dive, for each decision variable"},
    {"plain.milestone_spacing", 1.1, 1.001, 2, "growth of the ticks between records of progress"},
    {"plain.steady_progress", 0.15, 0, 1,
     "part of all progress that the later half of the work makes if it is steady"},
    {"plain.steady_bid", 0.4, 0.001, 100, "bid of a steady search in a long run"},
    {"plain.puzzle_bid", 4, 0.001, 100, "bid for any solution of a number puzzle"},
    {"plain.end_in_sight", 0.5, 0.001, 1000, "work left, over work done, at which it bids 1"},
    {"plain.end_in_sight_optimising", 2, 0.001, 1000,
     "the same where a tightening bound makes the estimate run high"},
    {"plain.distance_exponent", 0.7, 0.01, 10, "how steeply the bid rises as the end nears"},
    {"plain.diving_levels", 20, 0, 1e9,
     "levels for each failure at which the others are diving, which it would only repeat"},

    // Branch and bound over pairwise costs.
    {"pairs.horizon", 2e10, 1, 1e18, "ticks left in its tree up to which it bids the most"},
    {"pairs.bid", 16, 0.001, 100, "that bid"},
    {"pairs.trial", 3e7, 0, 1e15, "ticks for which it bids 1 however far the end seems"},
    {"pairs.engine_share", 0.03, 0, 1e6,
     "part of its work that may go to asking the engine in vain"},
    {"pairs.restart_gap", 0.9, 0, 1,
     "part of the root's gap that is left when it starts again, to branch better"},
    {"pairs.restart_loss", 0.05, 0, 1, "part of the tree after which it never does"},

    // Core-guided search.
    {"cores.fewest_terms", 4, 1, 1e9, "narrow terms of an objective that it takes on"},
    {"cores.first_bid", 0.2, 0, 100, "its bid until it is loaded"},
    {"cores.bid", 2, 0.001, 100, "its highest bid"},
    {"cores.end_in_sight", 1, 0.001, 1000,
     "work left until its bound meets the best cost, over all work done, at which it bids 1"},
    {"cores.close_bid", 0.5, 0, 100, "bid when its bound has stalled just short of the best cost"},
    {"cores.patience", 1000, 1, 1e15, "failures without a core before it assumes more"},
    {"cores.trimming", 4, 0, 1e6, "work on making a core smaller, over that of finding it"},

    // Large neighbourhood search.
    {"lns.failures", 50, 1, 1e9, "failures after which a step is given up"},
    {"lns.first_freedom", 0.1, 0, 1, "part of the decisions that a neighbourhood frees at first"},
    {"lns.least_freedom", 0.0001, 0, 1, "the smallest such part"},
    {"lns.finest_resizing", 0.05, 0, 1, "least change of that part after a step"},
    {"lns.resizing_delay", 3, 0, 1e6, "steps that count as taken before the first resizing"},
    {"lns.attempts", 64, 1, 1e6, "tries to fill a neighbourhood before it is topped up at random"},
    {"lns.exploration", 0.3, 0, 1, "chance of a random kind of neighbourhood, not the best"},
    {"lns.by_activity", 0.5, 0, 1, "chance that a step branches by activity"},
    {"lns.memory", 0.98, 0, 1, "what is left of a kind's record after a step"},
    {"lns.consolation", 0.01, 0, 1, "reward for a step that gains nothing"},
    {"lns.easy_gain_steps", 4, 0, 1e6,
     "steps between gains below which the next must be twice as large"},
    {"lns.leap_retreat", 4, 2, 1000, "divisor of such a demand when it is not met"},
    {"lns.idle_steps", 30, 1, 1e9, "steps without a gain before it steps aside"},
    {"lns.widest_detour", 0.1, 0, 1, "part of the gap to the bound that a step aside may lose"},
    {"lns.detour_ramp", 100, 1, 1e9, "steps over which that allowance is reached"},
    {"lns.ticks_per_decision", 40, 0, 1e6, "cost of setting up a step, for each decision variable"},
    {"lns.stale_growth", 0.2, 0, 100, "growth of the bid in a long search with no recent gain"},
    {"lns.stale_bid", 0.3, 0.001, 100, "highest bid with no recent gain"},
    {"lns.fresh_bonus", 1.7, 0, 100, "what a gain just now adds to that"},

    // Search by moves.
    {"moves.bid", 4, 0, 1e6, "its bid while it is gaining; 0 leaves it out"},
    {"moves.stalled_bid", 0.2, 0.001, 1e6, "and when it is not"},
    {"moves.fresh_bonus", 1, 0, 1e6, "what a best solution just now adds to that"},
    {"moves.leads", 0, 0, 1, "1 gives it the first turn"},
    {"moves.loose_domain", 64, 0, 1e15, "mean domain size above which it has that anyway"},
    {"moves.offer_spacing", 4, 0, 1e6,
     "work between two solutions that it reports, over that of reporting one"},
    {"moves.turn", 400, 1, 1e12, "ticks for which one kind of move is tried"},
    {"moves.memory", 2e6, 1, 1e15, "ticks over which the gains of a kind fade"},
    {"moves.least_share", 0.02, 1e-6, 1,
     "time for a kind that gains nothing, where the best has 1"},
    {"repair.patience", 200, 1, 1e9, "moves without a gain that make a local minimum"},
    {"repair.per_focus", 4, 1, 1e9, "moves tried at one decision"},
    {"repair.sideways", 0.9, 0, 1, "chance there of a move that loses nothing, if one was seen"},

    {"repair.tenure", 10, 1, 1e6, "steps for which a value that was left may stay barred"},
    {"repair.rise", 0.03, 1e-6, 1000,
     "weight that a violated check gains there, in the calmest spell"},
    {"repair.rise_step", 4, 1, 1000, "factor on that for each of the next two"},
    {"repair.first_spell", 5e4, 1, 1e12, "ticks of the first spell, for each decision"},
    {"repair.spell_growth", 1.3, 1.001, 100, "factor on the work so far by the end of another"},
    {"repair.fall_period", 16, 1, 1e9, "local minima between falls of the weights"},
    {"repair.kept", 0.95, 0, 1, "part of its gains that a weight keeps then"},
    {"anneal.first_round", 2e4, 1, 1e12, "ticks of the shortest round, for each decision"},
    {"anneal.round_share", 0.2, 0, 10, "ticks of a long round, over all its work so far"},
    {"anneal.short_growth", 0.3, 0, 1, "power of that growth by which short ones grow"},
    {"anneal.heat", 0.6, 1e-2, 100, "first temperature of the first short round, in grains"},
    {"anneal.heat_step", 1.15, 1, 10, "factor on it after one that ends where it began"},
    {"anneal.heat_bias", 0.5, 0, 100, "such steps that it falls after one that ends worse"},
    {"anneal.long_heat", 1.6, 1, 100, "factor on it for a long round, once and twice in turn"},
    {"anneal.cooling", 0.3, 1e-3, 1, "and for the last temperature of any"},
    {"anneal.descent", 0.07, 0, 1, "part of a round that follows that, with no heat"},
    {"anneal.drift", 0.3, 0, 1, "chance that a round starts where a worse one ended"},
    {"anneal.batch", 4000, 1, 1e9, "ticks between changes of the temperature and the weights"},
    {"anneal.blame", 0.3, 0, 1, "chance that a move is tried behind a violation, if there is one"},
    {"anneal.first_strictness", 4, 1e-6, 1e9, "grains that a unit of penalty costs at first"},
    {"anneal.rise", 1.05, 1, 100, "factor on the weight of a check that is violated after a batch"},
    {"anneal.leniency", 0.99, 0.01, 1, "and on all weights if none is"},

    // Local search.
    {"local.milestone", 0.6667, 0, 0.999,
     "part of the clashes that half the work may leave if it is closing in"},
    {"tabu.loose_domain", 64, 0, 1e15,
     "mean domain size above which it runs first, as swaps need not read domains"},
    {"tabu.table_entries", 8388608, 0, 2e9, "values of all its constraints and listed domains"},
    {"tabu.moves_weighed", 200, 1, 1e9, "moves that a step weighs if none is a gain"},
    {"tabu.tenure", 15, 1, 1e6, "moves for which a value that was left may stay barred"},
    {"tabu.ticks_per_move", 15, 1, 1e6, "cost of weighing one"},
    {"tabu.first_sample", 16, 1, 1e6, "values of each variable offered to the starting matching"},
    {"tabu.sampled_edges", 1048576, 1, 2e9, "edges of that matching, which cannot be interrupted"},
    {"belief.bid", 2, 0.001, 100, "its bid"},
    {"belief.edges", 600000, 0, 2e9, "edges of the exact cover, at about 80 bytes each"},
    {"belief.doubt", 1, 0.01, 10, "factor on how far each run distrusts its messages"},
    {"belief.reinforcement", 6, 0, 100, "bonus for a likely value, over the doubt"},
    {"belief.undecided", 0.45, 0, 1,
     "mean certainty below which a run commits more each step, as a loose problem leaves beliefs "
     "flat"},
    {"belief.first_commitment", 0.001, 0, 10, "what each such step adds"},
    {"belief.commitment_growth", 1.3, 1, 10, "and multiplies by"},
    {"belief.most_commitment", 10, 0, 1000, "up to this"},
    {"belief.patience", 250, 1, 1e9, "steps without a new best before a run starts again"},
    {"belief.sweeps", 8, 1, 1000, "sweeps between counts of the clashes"},
};

}  // namespace alldiff::search
