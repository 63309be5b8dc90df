"""What people use: the command line, its terminal views and the language server."""
