"""Every command, one menu to a file."""
