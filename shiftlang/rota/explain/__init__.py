"""Why a rota spec is impossible, and what would help."""
