% The rules of every rota. The facts that follow them state one spec.
%
% cycle(Days)                      days 0..Days-1, with day 0 the Monday of row 1
% kind(Kind)                       0 is a day off, and the others are the shifts
% member(Set, Kind)                a set of kinds
% pattern(Pattern, Prefix, Set)    the days of Prefix (0 for none), then a day in Set
% hard(Rule)                       a rule that must hold
% ban(Rule, Pattern)               the pattern never occurs
% tally(Tally, Rule, First, Step)  a sum for each day First, First+Step, ...
% pooled(Tally)                    one sum for all of those days together
% term(Tally, Pattern, Offset, Weight)  adds Weight where Pattern ends, Offset days on
% at_least(Tally, Bound), at_most(Tally, Bound), multiple_of(Tally, Factor, Most)
% goal(Rule, Priority)             a soft rule or an objective
% price(Tally, View, Price)        for each unit outside the bounds, or of a sum that has none
% digit(Tally, Side, Value)        the binary digits in which a miss is written
% worst_of(Rule, Least), worst_digit(Rule, Value)  the dearest view costs Least plus some digits
% gap(Tally, Pattern, Day, Weeks)  the sum is the longest run of weeks where Pattern misses Day
% order(Rule, Index, Before, Pattern), block_end(Pattern)  work blocks in their cyclic order
% given(Day, Kind)                 a day that is settled before the search

#defined member/2. #defined pattern/3. #defined hard/1. #defined ban/2. #defined tally/4.
#defined pooled/1. #defined term/4. #defined at_least/2. #defined at_most/2. #defined goal/2.
#defined multiple_of/3. #defined price/3. #defined digit/3. #defined worst_of/2. #defined gap/4.
#defined worst_digit/2. #defined order/4. #defined block_end/1. #defined given/2.

% --- Generate

day(0..Days-1) :- cycle(Days).
next(Day, (Day+1) \ Days) :- day(Day), cycle(Days).

% Each day is of one kind.
{ cell(Day, Kind) : kind(Kind) } = 1 :- day(Day), not given(Day, _).
cell(Day, Kind) :- given(Day, Kind).

% --- Define

in(Set, Day) :- member(Set, Kind), cell(Day, Kind).

% A pattern ends on a day if its prefix ended the day before and the day is in its last set.
ends(Pattern, Day) :- pattern(Pattern, 0, Set), in(Set, Day).
ends(Pattern, Day) :-
    ends(Prefix, Before), pattern(Pattern, Prefix, Set), next(Before, Day), in(Set, Day).

% Each anchor has a window of its own, unless the tally is pooled.
anchor(Tally, First + Step * (0..Days/Step-1)) :- tally(Tally, _, First, Step), cycle(Days).
window(Tally, Anchor, Anchor) :- anchor(Tally, Anchor), not pooled(Tally).
window(Tally, 0, Anchor) :- anchor(Tally, Anchor), pooled(Tally).

% What a window reads: Weight counts if Pattern ends on Day. Key keeps equal weights apart.
reads(Tally, Window, Pattern, (Anchor+Offset) \ Days, Weight, Offset) :-
    window(Tally, Window, Anchor), term(Tally, Pattern, Offset, Weight), cycle(Days).

% A gap counts one for each length that some run of missed weeks reaches.
gap_day(Tally, Week, (Week+Weeks-1) \ Weeks, (Day + 7*Week) \ Days) :-
    gap(Tally, _, Day, Weeks), Week = 0..Weeks-1, cycle(Days).
missed(Tally, Week, 1) :- gap(Tally, Pattern, _, _), gap_day(Tally, Week, _, Day), not ends(Pattern, Day).
missed(Tally, Week, Length+1) :-
    missed(Tally, Before, Length), gap_day(Tally, Week, Before, _), missed(Tally, Week, 1),
    gap(Tally, _, _, Weeks), Length < Weeks.
ends(run(Tally, Length), -1) :- missed(Tally, _, Length).
reads(Tally, 0, run(Tally, 1..Weeks), -1, 1, 0) :- gap(Tally, _, _, Weeks).

% A minimum is a maximum on the negated sum.
limit(Tally, 1, Bound) :- at_most(Tally, Bound).
limit(Tally, -1, -Bound) :- at_least(Tally, Bound).
check(Tally, Window, Side, Limit) :- limit(Tally, Side, Limit), window(Tally, Window, _).

% Block Index cannot be the latest to have ended by a day if it, or one before it, does not fit.
misfit(Rule, Index, Day) :-
    order(Rule, Index, _, Pattern), block_end(End), ends(End, Day), not ends(Pattern, Day).
misfit(Rule, Index, Day) :-
    misfit(Rule, Before, Eve), order(Rule, Index, Before, Pattern), next(Eve, Day), ends(Pattern, Day).
misfit(Rule, Index, Day) :-
    misfit(Rule, Index, Eve), next(Eve, Day), block_end(End), not ends(End, Day).

% --- Test

broken(Rule) :- ban(Rule, Pattern), ends(Pattern, Day).

broken(Rule) :-
    tally(Tally, Rule, _, _), not goal(Rule, _), check(Tally, Window, Side, Limit),
    #sum { Amount, Pattern, Day, Key :
           reads(Tally, Window, Pattern, Day, Weight, Key), ends(Pattern, Day), Amount = Side*Weight } > Limit.

is_multiple(Tally) :-
    multiple_of(Tally, Factor, Most), Times = 0..Most,
    #sum { Weight, Pattern, Day, Key :
           reads(Tally, 0, Pattern, Day, Weight, Key), ends(Pattern, Day) } = Factor * Times.
broken(Rule) :- multiple_of(Tally, _, _), tally(Tally, Rule, _, _), not is_multiple(Tally).

broken(Rule) :- order(Rule, 0, _, _), day(Day), misfit(Rule, Index, Day) : order(Rule, Index, _, _).

:- hard(Rule), broken(Rule).

% --- Optimize

% A soft bound's miss is written in binary, and must be exactly what the sum is over its limit.
{ miss(Tally, Window, Side, Value) } :- digit(Tally, Side, Value), check(Tally, Window, Side, _).
misses(Tally, Window, Side) :- miss(Tally, Window, Side, _).
:- price(Tally, _, _), check(Tally, Window, Side, Limit),
   #sum { Amount, Pattern, Day, Key :
          reads(Tally, Window, Pattern, Day, Weight, Key), ends(Pattern, Day), Amount = Side*Weight;
          -Value : miss(Tally, Window, Side, Value) } > Limit.
:- misses(Tally, Window, Side), limit(Tally, Side, Limit),
   #sum { Amount, Pattern, Day, Key :
          reads(Tally, Window, Pattern, Day, Weight, Key), ends(Pattern, Day), Amount = Side*Weight;
          -Value : miss(Tally, Window, Side, Value) } < Limit.

charge(Rule, View, Price*Value, (Tally, Window, Side, Value)) :-
    miss(Tally, Window, Side, Value), price(Tally, View, Price), tally(Tally, Rule, _, _).
charge(Rule, View, Price*Weight, (Tally, Pattern, Day, Key, 0)) :-
    price(Tally, View, Price), not limit(Tally, _, _), tally(Tally, Rule, _, _),
    reads(Tally, 0, Pattern, Day, Weight, Key), ends(Pattern, Day).

% Where crews differ, the dearest view is written in binary: none is dearer, and one is as dear.
{ worst(Rule, Value) } :- worst_digit(Rule, Value).
view(Rule, View) :- worst_of(Rule, _), tally(Tally, Rule, _, _), price(Tally, View, _).
:- view(Rule, View), worst_of(Rule, Least),
   #sum { Amount, Key : charge(Rule, View, Amount, Key); -Amount : worst(Rule, Amount) } > Least.
attained(Rule) :-
    view(Rule, View), worst_of(Rule, Least),
    #sum { Amount, Key : charge(Rule, View, Amount, Key); -Amount : worst(Rule, Amount) } >= Least.
:- worst_of(Rule, _), not attained(Rule).

penalty(Rule, Amount, Key) :- charge(Rule, _, Amount, Key), not worst_of(Rule, _).
penalty(Rule, Amount, digit) :- worst(Rule, Amount).
penalty(Rule, Least, least) :- worst_of(Rule, Least).
% A priority with nothing to pay still has its place among the costs.
penalty(Rule, 0, nothing) :- goal(Rule, _).

#minimize { Amount@Priority, Rule, Key : penalty(Rule, Amount, Key), goal(Rule, Priority) }.

% --- Show

#show cell/2.
