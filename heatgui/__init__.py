"""Design the cooling channel of a battery plate."""
