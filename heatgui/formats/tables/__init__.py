"""Blocks of numbers in text files and workbooks, with the words around them. Maps and point lists use them."""
