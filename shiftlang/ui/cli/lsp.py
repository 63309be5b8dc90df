"""`shiftlang lsp`."""

from typing import Annotated

import typer


def lsp(
    # Editors add this flag unasked.
    stdio: Annotated[bool, typer.Option("--stdio", hidden=True)] = True,
) -> None:
    """Run the language server for editors.

    It speaks the Language Server Protocol on standard input and output: diagnostics, formatting,
    completion, hover and go to definition.

    Example:
      shiftlang lsp
    """
    from shiftlang.ui.lsp.server import serve

    serve()
