"""The one wrapper around clingo."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import resources

import clingo

from shiftlang.engine.budget import Budget
from shiftlang.engine.threads import wait_for
from shiftlang.engine.tuning import POLL_SECONDS

Atom = tuple[int, ...]


@dataclass(frozen=True)
class Answer:
    """An answer set: the arguments of its shown atoms by predicate, and its cost by priority."""

    atoms: dict[str, list[Atom]]
    costs: dict[int, int]


@dataclass(frozen=True)
class Optimized:
    """The best answer found. `exhausted` means that none, or none better, meets the assumptions."""

    last: Answer | None
    exhausted: bool


class Solver:
    """A grounded program, to be solved any number of times on one thread, so that it repeats.

    Every shown atom must have only numbers as arguments. Without `reads`, answers are only costs.
    """

    def __init__(
        self, program: str, budget: Budget, options: Sequence[str] = (), *, reads: bool = True
    ) -> None:
        messages: list[str] = []
        self._control = clingo.Control(
            [f"--seed={budget.seed % 2**31}", *options],
            logger=lambda _, message: messages.append(message),
        )
        self._messages, self._reads = messages, reads
        self._decoded: dict[clingo.Symbol, tuple[str, Atom]] = {}
        self._exhausted = False
        self._parts = 0
        self.extend(program, budget)

    def extend(self, program: str, budget: Budget, call: str = "", *numbers: int) -> None:
        """Ground further rules. They may read the earlier atoms, but define only new ones.

        `call` names a `#program` part of an earlier text, to be grounded too with these numbers.
        """
        self._parts += 1
        part = f"part{self._parts}"
        called = [(call, list(map(clingo.Number, numbers)))] if call else []
        self._messages.clear()

        def ground() -> None:
            self._control.add(part, [], program)
            self._control.ground([(part, []), *called])

        wait_for(ground, budget, outlive_python=True)
        # A misspelt predicate drops a constraint with no more than a message.
        if self._messages:
            said = "\n".join(self._messages)
            raise AssertionError(f"clingo questions the compiled program:\n{said}")

    def literals(self, predicate: str, arity: int) -> dict[Atom, int]:
        """The literals to assume, by their arguments. Negate one to assume that it is false."""
        return {
            tuple(argument.number for argument in atom.symbol.arguments): atom.literal
            for atom in self._control.symbolic_atoms.by_signature(predicate, arity)
        }

    def forbid(self, literals: Sequence[int]) -> None:
        """Rule out, for good, every answer in which all of these hold."""
        with self._control.backend() as backend:
            backend.add_rule([], literals)

    def optimize(
        self,
        budget: Budget,
        *,
        assume: Sequence[int] = (),
        at_most: Sequence[int] = (),
        conflicts: int | None = None,
        enough: Callable[[Answer], bool] = lambda _: False,
    ) -> Optimized:
        """Find ever better answers until `enough` accepts one, or the conflicts or time are spent.

        `at_most` is a lexicographic bound on the costs, by falling priority.
        """
        last = None
        mode = ",".join(["opt", *map(str, at_most)])
        for last in self._answers(budget, mode, assume, conflicts):
            if enough(last) or not last.costs:
                return Optimized(last, exhausted=not last.costs)
        return Optimized(last, self._exhausted)

    def enumerate(self, budget: Budget, *, assume: Sequence[int] = ()) -> Iterator[Answer]:
        """Every answer. Afterwards, `exhausted` says whether those were all."""
        return self._answers(budget, "enum", assume, None)

    def count(self, budget: Budget) -> int:
        """How many answers there are, without reading any. `exhausted` says whether that is all."""
        self._exhausted = False
        if budget.spent:
            return 0
        self._configure("ignore", None)
        with self._control.solve(async_=True) as handle:
            while not handle.wait(POLL_SECONDS):
                if budget.spent:
                    handle.cancel()
            result = handle.get()
            self._exhausted = result.exhausted and not result.interrupted
        return int(self._control.statistics["summary"]["models"]["enumerated"])

    @property
    def exhausted(self) -> bool:
        return self._exhausted

    def _configure(self, mode: str, conflicts: int | None) -> None:
        settings = self._control.configuration.solve
        assert isinstance(settings, clingo.Configuration)
        settings.models = "0"
        settings.opt_mode = mode
        settings.solve_limit = "umax" if conflicts is None else str(conflicts)

    def _answers(
        self, budget: Budget, mode: str, assume: Sequence[int], conflicts: int | None
    ) -> Iterator[Answer]:
        self._exhausted = False
        if budget.spent:
            return
        self._configure(mode, conflicts)
        with self._control.solve(assumptions=list(assume), yield_=True, async_=True) as handle:
            while True:
                handle.resume()
                while not handle.wait(POLL_SECONDS):
                    if budget.spent:
                        return
                model = handle.model()
                if model is None:
                    self._exhausted = handle.get().exhausted
                    return
                yield self._answer(model)
                if budget.spent:
                    return

    def _answer(self, model: clingo.Model) -> Answer:
        atoms: dict[str, list[Atom]] = {}
        for symbol in model.symbols(shown=True) if self._reads else ():
            decoded = self._decoded.get(symbol)
            if decoded is None:
                decoded = symbol.name, tuple(argument.number for argument in symbol.arguments)
                self._decoded[symbol] = decoded
            atoms.setdefault(decoded[0], []).append(decoded[1])
        return Answer(atoms, dict(zip(model.priority, model.cost, strict=True)))


@cache
def encoding(package: str, name: str) -> str:
    """The text of an `.lp` file in a package, such as ("shiftlang.design", "design.lp")."""
    return resources.files(package).joinpath(name).read_text(encoding="utf-8")


def comment(text: str) -> str:
    """Users' text as a comment that nothing in it can end."""
    return "% " + "".join(c if c.isprintable() else " " for c in text)
