"""Views for the terminal, as rich renderables."""
