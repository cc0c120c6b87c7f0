#!/usr/bin/env python3
from rivetsite.cli import main

if __name__ == "__main__":
    main()
