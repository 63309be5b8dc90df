"""Rotas and designs in CSV and Excel."""
