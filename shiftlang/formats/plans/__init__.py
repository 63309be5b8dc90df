"""Dated plans, as planners lay them out in a spreadsheet."""
