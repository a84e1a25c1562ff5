"""The earthquake analysis of SNI 1726: masses, modes, forces, drifts and irregularities."""
