"""How much effort each part of a search gets. No value here can make an answer wrong.

A name ends in its unit:

    CONFLICTS  dead ends that clingo may meet in one run
    NODES      subproblems that HiGHS may open in one run of branch and bound
    PIVOTS     steps of the simplex method, each times the rows of its program
    PATIENCE   tries in a row that may bring nothing better
    SHARE      a part of the time that is left
    SECONDS    time on the clock

Effort is counted wherever it can be, so that a search that finishes repeats on any machine.
"""

# --- All searches

# How often a waiting thread looks at the clock.
POLL_SECONDS = 0.02
# For a solver to return its best answer once it has been told to stop.
GRACE_SECONDS = 0.5
# With alternatives, for the best rota. The others start from it, and so need less.
FIRST_ROTA_SHARE = 0.7

# --- Rotas

# The guide's automaton in each turn: its arcs, and the classes of shifts that it tells apart.
GUIDE_ARCS = 4_000, 8_000, 20_000, 50_000
GUIDE_CLASSES = 5, 5, 9, 1_000
# A cost cannot be read leniently as a rule can, so costs may always split the shifts this far.
PRICED_CLASSES = 8
# A flow that leaves nearly all arcs empty is a poor guide, so short cycles start with fewer.
FIRST_GUIDE_ARCS_PER_DAY = 16
# Rules of up to this span are read before any start breaks them, while the automaton stays small.
SHORT_WINDOW_DAYS = 14
SPARE_GUIDE_ARCS = 1_500
# Longer ones too, while it stays tiny.
TINY_GUIDE_ARCS = 400
# A longer sum of people on shifts gets a variable, from which the next such sum may start.
SHORT_SUM_TERMS = 8
# Past its limit, the automaton still takes a rule that makes it no more than so much larger.
SLIGHT_GROWTH = 1.15
# The sum of a rule's windows is read in its place only if it has no more patterns than this.
POOLED_PATTERNS = 12
# Building a product may visit this many times the arcs that it is allowed to keep.
WORK_PER_ARC = 15
# After so many rules that turn out too large to read, no further one is tried.
MISFIT_RULES = 12
# Arcs for single days carry one unit each, which makes them far cheaper than shared ones.
PINNED_ARCS_PER_ARC = 20
# The flow that bounds the numbers of crews is solved many times, so it starts small. It is built
# again, larger, once so many numbers or staggers have turned out to have no rota.
SIZING_ARCS = 2_000, 2_000, 8_000
SIZING_FAILURES = 2, 12
# A larger flow may be too slow to be of use. After so many, the small one serves again.
SIZING_PIVOTS = float("inf"), 5e6, 20e6
# The larger flows read rules of up to this span. Longer ones seldom fit, and are slow to try.
SIZING_WINDOW_DAYS = 56
# They also try cases: the options of a staff's `one of` lines, and the loops that a cycle may take.
SIZING_OPTIONS = 8
SIZING_CASES = 64
# Whole numbers of crews on each arc are sought only in a flow of so few states.
SIZING_WHOLE_STATES = 1_000
SIZING_NODES = 50

# For a flow that falls apart: one split for each so many nodes of the guide's budget.
NODES_PER_SPLIT = 5
# After so many splits, clingo gets a flow whose variables have no more steps than this in all.
# It is poor at beating a cost and at sharing demand among staffs, so there it sits out the first.
ONE_LOOP_SPLITS = 3, 12, 48
ONE_LOOP_STEPS = 2_500
# For each split so far. It takes about as long as one.
ONE_LOOP_CONFLICTS = 4_000
# To round a flow to whole numbers before HiGHS is asked to branch, and what a node usually takes.
DIVE_SOLVES = 60
PIVOTS_PER_NODE = 100

# These are for the first turn, and each turn has three times those of the last.
GUIDE_NODES = 500
GUIDE_PIVOTS = 40e6
# Fewer for a small program, where clingo may reach the first bound sooner than the guide.
GUIDE_PIVOTS_PER_GROUND_SIZE = 800
SWAP_PATIENCE = 30
NEIGHBOURHOOD_STEPS = 100
ROTA_CONFLICTS = 10_000
# A larger program would take longer to ground than all the rest of the turn.
TURN_GROUND_SIZE = 100_000

# For one neighbourhood. It grows while that is enough, and shrinks when it is not.
NEIGHBOURHOOD_CONFLICTS = 300
# For so many turns, a guide that has learnt of a rule goes again before the program is grounded.
SHARPENING_TURNS = 2
# The patience for swaps is for a rota this long. It grows as the root of the days, and so the
# places to try.
SWAP_PATIENCE_DAYS = 120
# With more cases than this from the last turn, the guide first bounds them all at once.
FEW_CASES = 4

# To find a rota for one set of numbers of crews, in each of three rounds. One hard set must not use
# up the time in which a later one would give a rota.
NUMBERS_SHARES = 0.15, 0.5, 1.0
# With so many left undecided, a round takes on no further ones: they all need more time.
UNDECIDED_NUMBERS = 3, 6, float("inf")
# At least, to find its best rota while other numbers may still win.
RIVAL_NUMBERS_SHARE = 0.5
# For the best rota, where the one nearest to an earlier rota is to be sought afterwards.
BEFORE_NEAREST_SHARE = 0.6
# `compile` has no time limit, but must settle `stagger auto` before there is a program to print.
COMPILE_STAGGER_SECONDS = 30
# And a design's open crews. Failing that, it prints the design alone.
COMPILE_CREWS_SECONDS = 10

# With no more rotas than this, or most days pinned, clingo gets a whole turn before the guide.
FEW_ROTAS = 2**64
# Below this ground size, clingo gets a short try before HiGHS is even imported.
SMALL_GROUND_SIZE = 6_500
FIRST_TRY_CONFLICTS = 300
# Below this one, its complete search often ends in a moment, and goes before a sharper guide.
MODEST_GROUND_SIZE = 18_000
# Each further method grounds the program again, which larger ones have no memory for.
NEIGHBOURHOOD_GROUND_SIZE = 1_800_000
# Up to this, the second thread runs clingo. Past it, it finishes what the guide had to leave.
SECOND_THREAD_GROUND_SIZE = 150_000
SECOND_THREAD_NODES = 10**6
# Most searches are over before the second thread would have grounded its program.
SECOND_THREAD_DELAY_SECONDS = 0.5
# A rota that is in hand as the time ends is still worth clingo's check: so long, and so much more
# for each unit of ground size.
CONFIRM_SECONDS = 1.0, 3e-6

# --- Explaining an impossible rota spec

# For each set of rules tried. A hard question is first passed over, since it is often not needed,
# or easy once other rules are gone. Those that remain then get longer.
QUICK_CONFLICT_SHARE = 0.02
CONFLICT_SHARE = 0.2
# For each change tried, until one is known to help.
REMEDY_SHARE = 0.1
# Somebody is waiting, so further changes are tried only until the longer of these has passed since
# the verdict. Each gets a share of what is left of that.
REMEDIES_SECONDS = 2.2
REMEDIES_SHARE = 0.07
NEXT_REMEDY_SHARE = 0.5
# For another stagger or for fixed rows, which nobody has asked about.
OTHER_LAYOUT_SHARE = 0.05
# Where crews are open and any rota will do, so many times the fewest are tried first.
ROOMY_CREWS = 1.25
# How many crews more or fewer a remedy may propose.
REMEDY_CREWS_AWAY = 30

# --- Designs

# With crews: for the design alone, then for its rota. The rest is for both together.
DESIGN_SHARE = 0.15
# The most for the design alone where the crews are given, since they can seldom work the best one.
GIVEN_CREWS_DESIGN_SECONDS = 2.0
FIRST_ROSTER_SHARE = 0.15
# On one thread, for the proof. The rest is for better designs, should the proof not finish.
DESIGN_PROOF_SHARE = 0.5
# For each set of rules tried in an explanation, so that one hard set does not starve the others.
DESIGN_EXPLANATION_SHARE = 0.3
# In `list designs`, for the last row, which says how many rows there are.
LAST_ROW_SHARE = 0.3
# The check of one design has no search in it, and is owed also after the time limit.
DESIGN_CHECK_SECONDS = 60

# The flow is nearly always whole by itself, so little branching is needed.
FLOW_NODES = 50
# To staff exactly a pool of shift types: one that is likely the last, one of a long series of
# neighbourhoods, and one that tabu search passes through.
FINAL_POOL_NODES = 50
NEIGHBOURHOOD_NODES = 30
TABU_POOL_NODES = 20

# Shift types that a neighbourhood adds to those in use. More make each one slow to solve.
NEIGHBOURHOOD_NEW_TYPES = 25
# The least and the most. Between them, it is enough to give each shift type a turn or two.
NEIGHBOURHOOD_PATIENCE = 2, 20
# Every so many neighbourhoods, one may leave the designs of least deviation, which is far slower.
WIDE_NEIGHBOURHOOD_TURNS = 6

# For tabu search as the engine, between neighbourhoods, and to get closer to demand at equal cost.
TABU_PATIENCE = 150
TABU_TURN_PATIENCE = 8
TABU_TIE_PATIENCE = 30
# The moves compared in one step, each for one solve of the flow, and how many just add a type.
TABU_MOVES = 40
TABU_ADDING_MOVES = 6
# A shift type that entered or left stays so for a number of steps drawn from this range.
TABU_TENURE_STEPS = 3, 10
# Solves of the flow, with rising fees on little-used shift types, for a pool to start from.
THINNING_ROUNDS = 8

# `--engine clingo` takes turns between three strategies, and doubles these each time round.
# Plain search is the slowest to spend a conflict, and is there only to find some design soon.
PLAIN_DESIGN_CONFLICTS = 200
CORE_DESIGN_CONFLICTS = 6_000
DESCENDING_DESIGN_CONFLICTS = 12_000

# --- Stages

# For the first choice to be the best, and for open numbers of crews where costs decide them. The
# rest of the time is for the list.
FIRST_CHOICE_SHARE = 0.2
SETTLING_SHARE = 0.5
# For each question about a term, so that a hard one leaves time for those that follow.
TERM_SHARE = 0.25
# At the limit of a list, for one more choice, only to learn whether the list is complete.
LAST_LOOK_SECONDS = 0.5

# Up to this many days in all, the census and clingo's complete search go before neighbourhoods.
SMALL_ROTA_DAYS = 70
# The first round for a further choice: the complete search, the neighbourhoods to solve, and the
# tries at swapping blocks. Each later round has three times as much, also for the regions below.
NEXT_CHOICE_CONFLICTS = 4_000
NEXT_CHOICE_STEPS = 20
NEXT_CHOICE_RESHUFFLES = 200
# For better weekends within one class or order, before it is listed as unproven.
SAME_CHOICE_CONFLICTS = 1_500
# For each series. One that stays undecided comes round again with four times as many.
SERIES_CONFLICTS = 5_000

# For the guide on one region of classes. There are many regions, so each gets few nodes.
REGION_ARCS = 16_000
REGION_NODES = 50
# With a class in hand, regions that may turn out to cost more before its rank is left unproven.
REGION_PATIENCE = 3

# The largest network of a census, and the states that it may visit: a second or two of work.
CENSUS_ARCS = 4_000
CENSUS_STEPS = 500_000

# --- Comparing two specs

# For the rules, and then for the objectives. The rest is for the two best results.
DIFF_PROOF_SHARE = 0.75
# For each question about a rule, in each of three rounds. One hard question must not use up the
# time in which another would give a witness.
DIFF_QUESTION_SHARES = 0.15, 0.5, 1.0
# For each question about costs, so that a hard one leaves time for those that follow.
DIFF_COST_SHARE = 0.5
# To learn whether two specs are the same only because both are impossible. It yields a mere note.
DIFF_WARNING_SHARE = 0.1
# Patterns are spelt out day by day, to see whether their prices cancel, up to so many spellings.
DIFF_SPELLINGS = 1_000
# A proof on a short stretch of days is only a short cut, so it must stay cheap: the days read on
# each side of the claim, the terms of one rule in all its windows, and clingo's effort.
STRETCH_MARGIN_DAYS = 14
STRETCH_TERMS = 5_000
STRETCH_CONFLICTS = 10_000
