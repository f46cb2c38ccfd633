"""This package has the command line, the settings and the demo, and wires the other parts up."""

__all__ = ["cli", "doctor", "serving", "settings"]
