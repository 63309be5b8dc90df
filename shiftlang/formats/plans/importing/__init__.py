"""Write the spec that the plan or rota in a sheet meets."""
