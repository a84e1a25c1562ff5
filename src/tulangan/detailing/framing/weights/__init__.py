"""The weight of all that is modelled, and the members and panels that carry it."""
