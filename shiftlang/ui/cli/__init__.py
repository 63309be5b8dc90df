"""The command line. Commands import their work late, so that start-up stays quick."""
