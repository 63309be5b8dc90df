% A shift design. Times count slots of the cyclic week from Monday 00:00, and days from 0.
%
% type(Type, Start, Length)            a shift type that may be used
% shift(Type, Day, First, End, Most)   on Day it covers periods First..End-1, with Most workers at most
% period(Period, Slots, Demand, Over)  slots with the same demand and cover; Over is the most excess
% periods(Count)                       periods past the end of the week count on from Count
% goal(Goal, Measure, Price, Priority) each unit of the measure costs Price
% limit(Limit, Measure, Weight, Most)  Weight * measure <= Most
% duties(Limit, PerShift, PerSlot)     PerShift * shifts + PerSlot * slots worked <= 0
% soft(Limit, Step, Steps, Price, Priority)  each Step or part of one beyond the limit costs Price
% level(Priority)
%
% Where a design can follow demand closely, clingo is much faster with --opt-strategy=usc.

#defined type/3. #defined shift/5. #defined goal/4. #defined limit/4. #defined duties/3.
#defined soft/5. #defined level/1.

% --- Generate

% These numbers are chosen, each from 0 to its maximum.
number(workers(Type, Day), Most) :- shift(Type, Day, _, _, Most).
number(short(Period), Demand) :- period(Period, _, Demand, _).
number(over(Period), Over) :- period(Period, _, _, Over).
number(missed(Limit), Steps) :- soft(Limit, _, Steps, _, _).

% A number is the sum of its parts: ones, in order, and after the last of them binary digits.
#const ones = 16.
{ part(Number, one(K), 1) } :- number(Number, Most), K = 1..ones, K <= Most.
:- part(Number, one(K), 1), K > 1, not part(Number, one(K-1), 1).
{ part(Number, bit(B), 2**B) } :-
    number(Number, Most), B = 0..30, 2**B <= Most - ones, part(Number, one(ones), 1).
:- number(Number, Most), Most > ones, #sum { N, B : part(Number, bit(B), N) } > Most - ones.

% --- Define

some(Number) :- part(Number, one(1), 1).
used(Type) :- some(workers(Type, _)).
covers(Type, Day, Period\Count) :- shift(Type, Day, First, End, _), Period = First..End-1, periods(Count).

% A measure is the sum of its amounts. Shortage and excess count worker-slots.
amount(shortage, (Period, Part), N * Slots) :- part(short(Period), Part, N), period(Period, Slots, _, _).
amount(excess, (Period, Part), N * Slots) :- part(over(Period), Part, N), period(Period, Slots, _, _).
amount(shifts, (Type, Day, Part), N) :- part(workers(Type, Day), Part, N).
amount(shift_types, Type, 1) :- used(Type).
amount(variation, (Type, Day), 1) :- some(workers(Type, Day)), not some(workers(Type, Day+1)), Day < 4.
amount(variation, (Type, Day-1), 1) :- some(workers(Type, Day)), not some(workers(Type, Day-1)), 0 < Day, Day < 5.

% A limit bounds the sum of its terms.
most(Limit, Most) :- limit(Limit, _, _, Most).
most(Limit, 0) :- duties(Limit, _, _).
term(Limit, Key, Weight * N) :- limit(Limit, Measure, Weight, _), amount(Measure, Key, N).
term(Limit, (Type, Day, Part), (PerShift + PerSlot * Length) * N) :-
    duties(Limit, PerShift, PerSlot), part(workers(Type, Day), Part, N), type(Type, _, Length).
term(Limit, missed(Part), -Step * N) :- soft(Limit, Step, _, _, _), part(missed(Limit), Part, N).

% --- Test

% Cover, with what is short and without what is over, is the demand.
:- period(Period, _, Demand, _), Demand != #sum {
    N, Type, Day, Part : covers(Type, Day, Period), part(workers(Type, Day), Part, N);
    N, short, Part : part(short(Period), Part, N);
    -N, over, Part : part(over(Period), Part, N) }.
:- some(short(Period)), some(over(Period)).

% Each limit holds, a soft one after the steps that it is missed by, of which none is to spare.
:- most(Limit, Most), #sum { N, Key : term(Limit, Key, N) } > Most.
:- most(Limit, Most), soft(Limit, Step, _, _, _), some(missed(Limit)),
    #sum { N, Key : term(Limit, Key, N) } <= Most - Step.

% --- Optimize

penalty(Priority, goal(Goal, Key), Price * N) :- goal(Goal, Measure, Price, Priority), amount(Measure, Key, N).
penalty(Priority, limit(Limit, Part), Price * N) :- soft(Limit, _, _, Price, Priority), part(missed(Limit), Part, N).
penalty(Priority, none, 0) :- level(Priority).
#minimize { Cost@Priority, Key : penalty(Priority, Key, Cost) }.

% --- Show

% A shift's workers are those of `workers`, plus any of `more_workers`.
#show.
#show workers(Type, Day, K) : part(workers(Type, Day), one(K), 1), not part(workers(Type, Day), one(K+1), 1).
#show more_workers(Type, Day, N) : part(workers(Type, Day), bit(_), N).
