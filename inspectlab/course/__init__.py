"""Running the course: the ``inspectlab`` command, and the self-checks of the exercises."""

from inspectlab.course.selfcheck import check

__all__ = ["check"]
