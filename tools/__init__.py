"""The chores of working on Mohlat. The Makefile runs them, and the wheel leaves them out."""
