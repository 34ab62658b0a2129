"""`python -m vort2d` is `vort2d-post`, for when pip's scripts are not on the PATH."""

import sys

from ._cli import main

sys.exit(main())
