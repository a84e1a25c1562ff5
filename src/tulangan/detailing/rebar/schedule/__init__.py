"""From placed bars to what the yard needs: marks, the bending schedule and the cutting plan."""
