"""Every rule of the language, restated as tallies."""
