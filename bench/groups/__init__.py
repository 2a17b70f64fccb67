"""The groups of measurements. Each function that main.py names prints one table."""
