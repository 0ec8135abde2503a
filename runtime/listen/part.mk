# Listening for repeated figures.
