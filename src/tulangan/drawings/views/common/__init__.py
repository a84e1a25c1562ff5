"""What the views of several kinds of member draw alike."""
