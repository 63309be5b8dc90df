"""What the rota and design engines share: the clock, clingo and HiGHS."""
