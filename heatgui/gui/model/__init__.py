"""What the window shows and works on: the document, the preferences and the work on other threads. No widgets."""
