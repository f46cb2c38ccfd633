"""The command line, the settings, the demo, and the one place where the parts are wired."""

__all__ = ["cli", "serving", "settings"]
