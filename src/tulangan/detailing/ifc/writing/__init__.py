"""The parts of `write`: the bars as STEP text, added to the user's own file."""
