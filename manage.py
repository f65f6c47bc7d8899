#!/usr/bin/env python
from editor.cli import main

if __name__ == "__main__":
    main()
