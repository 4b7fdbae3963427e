import sys

from fishstats.cli import main

sys.exit(main())
