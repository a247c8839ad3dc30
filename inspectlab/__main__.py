"""Let ``python -m inspectlab`` stand in for the ``inspectlab`` command."""

from inspectlab.course.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
