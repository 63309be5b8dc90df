"""Results as text, JSON, files and terminal views."""
