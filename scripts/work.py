"""A worker of the run. Its arguments are the descriptor of its connection, and its parent's id."""

import sys

from erpt.workflow.process import serve

serve(*map(int, sys.argv[1:]))
