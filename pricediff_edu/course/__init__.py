"""The course as files: copying it, checking saved workbooks, and backing them up."""
