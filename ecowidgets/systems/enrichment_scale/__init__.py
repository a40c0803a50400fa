"""A fertilized plot, and fish that are free to move."""

LESSON = "04_enrichment_scale"
TITLE = "The plot and the reef"
PAPER = "gil-2016"
