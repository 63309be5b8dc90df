"""Local search: crews trade stretches of days, and hundreds of trades are scored at once."""
