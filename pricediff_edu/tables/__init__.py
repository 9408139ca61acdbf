"""Markets from tables as people save them, and price tables for spreadsheets."""
