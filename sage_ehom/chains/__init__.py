"""Lazy chain complexes, maps, reductions and the perturbation lemmas."""
