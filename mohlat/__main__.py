from mohlat.cli import main

main()
