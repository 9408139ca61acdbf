"""One module for each explorer: its dials, its picture and its live sentence."""
