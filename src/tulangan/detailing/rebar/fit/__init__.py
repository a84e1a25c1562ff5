"""The check of the placed bars: clear of each other, and covered by concrete."""
