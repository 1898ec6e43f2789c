"""Finite groups, their modules, lattice presentations and resolutions."""
