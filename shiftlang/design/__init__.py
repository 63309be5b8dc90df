"""Shift design: choose shift types and staff them so that cover follows demand."""
