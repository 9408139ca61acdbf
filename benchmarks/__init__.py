"""Measurements of speed and memory. They report ratios within one run, and are not tests."""
