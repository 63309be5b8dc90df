"""Results as JSON, and saved answers read back from it."""
