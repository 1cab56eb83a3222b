"""The `pocdcl` command: one file for each subcommand."""
