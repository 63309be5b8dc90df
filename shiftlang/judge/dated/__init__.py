"""Judge a dated plan by the same rules as a cycle, with no wrap."""
