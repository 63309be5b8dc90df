"""`shiftlang rules`."""

from typing import Annotated

import typer

from shiftlang.ui.cli import streams


def rules(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="The rule set to print.")
    ] = None,
) -> None:
    """List the rule sets for `use`, or print one.

    To adapt a rule set, save it beside your spec and include it with `use "FILE"`.

    Example:
      shiftlang rules germany > site-law.shift
    """
    from shiftlang.language.rulesets.catalog import names, rule_set, summary

    if name is None:
        width = max(map(len, names()))
        streams.write("".join(f"{each:{width}}  {summary(each)}\n" for each in names()))
    else:
        streams.write(rule_set(name).text)
