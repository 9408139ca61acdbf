"""Exercises, and the checks that judge them. They use the economics and nothing above it."""
