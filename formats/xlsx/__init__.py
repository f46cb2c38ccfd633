"""Reading xlsx. openpyxl takes several times too long over a register, and calamine aborts the
process on a stray cell in a far corner.
"""

__all__ = ["books", "dates", "parts", "sheets"]
