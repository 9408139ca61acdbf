"""Commands for people who edit the course."""
