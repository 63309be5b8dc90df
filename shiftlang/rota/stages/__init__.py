"""Choosing a rota stage by stage: the choices that each stage offers."""
