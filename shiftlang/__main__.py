"""`python -m shiftlang` is the same as `shiftlang`."""

from shiftlang.ui.cli.main import main

main()
