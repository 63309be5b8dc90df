"""The live page. The browser holds the text and the rota, and sends them with each question."""
