"""Sparse vectors, elimination, Smith forms and the groups that results are."""
