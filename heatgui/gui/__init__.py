"""The window. Nothing is imported here, so that `preflight` can run before Qt is loaded."""
