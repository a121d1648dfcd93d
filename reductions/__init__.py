"""What the problems are, and the maps between them. Solves nothing."""
