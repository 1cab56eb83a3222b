"""The version of pocdcl. The package's metadata and everything that shows it read it here."""

VERSION = "1.0.0"
