"""One module a subcommand. `main` imports only the one that is run."""
