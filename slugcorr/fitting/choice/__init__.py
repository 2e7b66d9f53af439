"""`auto`: which model holds for the well, the ground and the record."""
