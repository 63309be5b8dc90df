"""Frozen data that every stage shares: specs, rotas, designs and results."""
