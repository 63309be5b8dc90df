"""The rule sets that `use NAME` includes."""
