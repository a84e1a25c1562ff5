"""The chapters on beams, columns, joints, slabs and walls. `chapter` lays out each alike."""
