"""The .rota format."""
