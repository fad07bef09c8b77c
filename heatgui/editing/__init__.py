"""Edits as functions from a design to a new one. They know no Qt.

The edits of shapes return unchecked designs, since a faulty drawing is kept for the user to mend: see `drafts`.
"""
