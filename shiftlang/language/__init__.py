"""From the text of a .shift file to a checked spec, and the formatter."""
