"""The `fourfold` command. Each subcommand is a module with a `run`, imported only when it is used."""
