"""shiftlang: rotas and shift designs from plain rules."""
