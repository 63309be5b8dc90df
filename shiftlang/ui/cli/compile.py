"""`shiftlang compile`."""

from shiftlang.ui.cli import options, streams


def compile(
    spec: options.SpecArgument,
    output: options.OutputOption = None,
    encoding: options.EncodingOption = None,
) -> None:
    """Print a spec as a program for stock clingo.

    The answer-set program stands alone. With whole weights, its costs are the levels that `solve`
    reports. The number of crews must be fixed.

    Example:
      shiftlang compile plant.shift | python -m clingo
    """
    from shiftlang.api import compile_spec
    from shiftlang.language.load import load

    streams.check_output(output, spec)
    streams.deliver(compile_spec(load(spec, encoding=encoding)).encode(errors="replace"), output)
