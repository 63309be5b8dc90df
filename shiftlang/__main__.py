"""`python -m shiftlang` is the same as `shiftlang`."""

from shiftlang.cli.main import main

main()
