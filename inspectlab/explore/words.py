"""Phrases that several read-outs share."""

from inspectlab.models.assumptions import Assumptions


def failures(assumptions: Assumptions) -> str:
    """A sentence that names the failed assumptions, or nothing if all hold."""
    failed = assumptions.failed
    return f" {' and '.join(failed)} fail{'s' if len(failed) == 1 else ''}." if failed else ""
