"""The counting guide: rotas as circulations in an automaton, solved by HiGHS."""
