"""The temperature that heat taken up at some points causes at others, on the insulated rectangle."""
