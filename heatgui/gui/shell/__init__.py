"""The main window with its menus, files and status bar. Nothing is imported here, for the sake of `preflight`."""
