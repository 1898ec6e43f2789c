"""The methods that come from the fibration of the Borel construction over the classifying space."""

from .simplicial_space import SimplicialSpace


class FibredSpace(SimplicialSpace):
    """A base class of :class:`~sage_ehom.spaces.equivariant_space.EquivariantSpace`."""
