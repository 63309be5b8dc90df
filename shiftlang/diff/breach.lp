% Beside rota.lp: only those rotas are answers that break a rule which the facts do not call hard.
%
%   to_break(Rule)   the rule in question

:- to_break(Rule), not broken(Rule).
