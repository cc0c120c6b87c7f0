from rivetsite.cli import main

main()
