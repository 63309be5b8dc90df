"""From a rota spec to a rota: lowering, the answer-set program, the guide and the search."""
