"""Commands for instructors. Each is a thin layer over a tool that they already use."""
