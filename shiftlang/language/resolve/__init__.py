"""From syntax trees to a checked spec."""
