import sys

from muskox import main

sys.exit(main())
