"""Edits as functions from a design to a new one. They know no Qt, and raise InputError for a bad result."""
