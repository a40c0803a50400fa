"""Yeast in a row of wells, on food that it uses up."""

LESSON = "03_carrying_capacity"
TITLE = "A row of wells"
PAPER = "zhang-2017-carrying-capacity"
