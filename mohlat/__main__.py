"""`python -m mohlat` runs the same commands as `mohlat`."""

from mohlat.cli import main

main()
