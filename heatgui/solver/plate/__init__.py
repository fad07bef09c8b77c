"""The plate and its heat without any channel: all that is set up once, and then shared by every solve."""
