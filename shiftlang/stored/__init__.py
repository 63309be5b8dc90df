"""Read saved rotas and designs back."""
