"""The homological methods of a module."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, ClassVar

from sage.rings.integer_ring import ZZ
from sage.structure.element import Matrix
from sage.structure.parent import Parent

from ._module import MatrixModule, is_equivariant
from ._module_maps import tensor_product
from ._sage_groups import SageGroup


class HomologicalModule(Parent):
    """
    The base class of :class:`~sage_ehom.groups.gmodule.GModule`.

    EXAMPLES::

        sage: from sage_ehom import GModule
        sage: GModule.trivial(SymmetricGroup(3)).homology(3)
        C6
    """

    _group: SageGroup
    _module: MatrixModule
    _side: str
    # The spaces, which lie above this layer, put their constructor here.
    _eilenberg_maclane_space: ClassVar[Callable[[Any, int], Any]]

    @cached_property
    def _constructions(self) -> dict[int, Any]:
        """The Borel construction for each `n`, which all spaces of this module share, and with it their classes."""
        return {}

    @cached_property
    def _point(self) -> Any:
        """A contractible space with the same group."""
        zero = self._with_left_module(self._module.on_coordinates([]))
        return HomologicalModule._eilenberg_maclane_space(zero, 1)

    def homology(self, dim: Any, base_ring: Any = ZZ, **options: Any) -> Any:
        """
        Return the homology of the group with coefficients in this module.

        The arguments are those of :meth:`~sage_ehom.spaces.equivariant_space.EquivariantSpace.equivariant_homology`.

        EXAMPLES::

            sage: from sage_ehom import GModule
            sage: GModule.sign(SymmetricGroup(3)).homology(range(4))
            {0: C2, 1: C3, 2: C2, 3: 0}
        """
        return self._point.equivariant_homology(dim, base_ring, coefficients=self, **options)

    def cohomology(self, dim: Any, base_ring: Any = ZZ, **options: Any) -> Any:
        """
        Return the cohomology of the group with coefficients in this module.

        The arguments are those of :meth:`homology`.

        EXAMPLES::

            sage: from sage_ehom import GModule
            sage: GModule(GL(3, 2)).cohomology(range(3))
            {0: 0, 1: C2, 2: C2}
        """
        return self._point.equivariant_cohomology(dim, base_ring, coefficients=self, **options)

    def _on_own_generators(self, other: Any, role: str) -> MatrixModule:
        """Return another module over the same group and on the same side, on the generators of this one's."""
        if not isinstance(other, HomologicalModule):
            raise TypeError(f"{role} must be a GModule, not {other!r}")
        if other._side != self._side:
            raise ValueError(f"{role} must be a {self._side} module too")
        return other._over(self._group, role)

    def _over(self, group: SageGroup, role: str) -> MatrixModule:
        """Return this module on the generators of an equal group."""
        if group is self._group:
            return self._module
        if not group.is_same(self._group):
            raise ValueError(f"{role} must be a module over {group}, not over {self._group}")
        matrices = [self._module.matrix(self._group.permutation(g)) for g in group.generators]
        return MatrixModule(group.finite, self._module.invariants, matrices)

    def hom(self, images: Any, codomain: Any = None) -> Any:
        """
        Return the equivariant homomorphism with the given ``images`` of the generators.

        They are a list, or a Sage matrix that acts as those of the group do. The
        ``codomain`` is by default the parent of the images, or else this module.

        EXAMPLES::

            sage: from sage_ehom import GModule
            sage: G = SymmetricGroup(3)
            sage: P = GModule.permutation(G)
            sage: P.hom([1, 1, 1], GModule.trivial(G)).kernel().invariants()
            (0, 0)
            sage: P.hom([1, 1, 1], GModule.sign(G))
            Traceback (most recent call last):
            ...
            ValueError: the map does not commute with the action of the group
        """
        from .homomorphism import Homomorphism

        if isinstance(images, Matrix):
            images = images.columns() if self._side == "left" else images.rows()
        if not isinstance(images, list | tuple):
            raise TypeError(f"the images must be a list or a matrix, not {images!r}")
        if len(images) != self._module.size:
            raise ValueError(f"the module has {self._module.size} generators, but {len(images)} images are given")
        if codomain is None:
            parents = (x.parent() for x in images if hasattr(x, "parent"))
            codomain = next((parent for parent in parents if isinstance(parent, HomologicalModule)), self)
        target = self._on_own_generators(codomain, "the codomain")
        homomorphism = Homomorphism(self, codomain, images)
        if target.reduce(homomorphism._on_columns() * self._module.relations()):
            raise ValueError("the map is not well defined: the order of an image does not divide that of its generator")
        if not is_equivariant(homomorphism._on_columns(), self._module, target):
            raise ValueError("the map does not commute with the action of the group")
        return homomorphism

    def tensor(self, other: Any) -> Any:
        r"""
        Return the tensor product over `\ZZ`, with the diagonal action.

        Its coordinates are the pairs of coordinates, in lexicographic order.

        EXAMPLES::

            sage: from sage_ehom import GModule
            sage: G = SymmetricGroup(3)
            sage: GModule.sign(G).tensor(GModule.sign(G, 4)) == GModule.trivial(G, 4)
            True
        """
        return self._with_left_module(tensor_product(self._module, self._on_own_generators(other, "the factor")))
