"""Results made readable: tables for the terminal, HTML pages, plots and CSV files."""
