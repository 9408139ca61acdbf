"""The model, one idea to a module. It needs NumPy and SciPy only."""
