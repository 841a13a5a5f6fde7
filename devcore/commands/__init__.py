"""The subcommands of `devcore`, and how they print."""
