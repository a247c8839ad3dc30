"""Numbers: one file for each model, on NumPy and SciPy alone."""
