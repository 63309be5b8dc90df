"""The page for a wall or a phone."""
