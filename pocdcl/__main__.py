"""`python -m pocdcl`."""

import sys

from pocdcl.cli.main import main

sys.exit(main())
