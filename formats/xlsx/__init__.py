"""This is Mohlat's own reader of xlsx.

On a register, openpyxl takes several times too long, and calamine aborts the process on a stray
cell in a far corner.
"""

__all__ = ["books", "dates", "parts", "sheets"]
