"""Handing out and grading the problem sets. This needs nbgrader, from the ``grading`` extra."""
