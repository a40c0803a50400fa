"""What the browser draws over a plot: names, arrows, the cursor and the values read out."""
