"""Additive maps of any degree between lazy complexes."""

from __future__ import annotations

from typing import Any

from sage.categories.homset import Hom
from sage.categories.modules import Modules
from sage.categories.morphism import Morphism
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from .._resolutions.group_ring import GroupRing, GroupTable
from .._runtime.progress import computation
from ..chains._complexes import ChainMap, Map
from ..chains._reductions import check_vanishing
from ..chains._tensor import tensor_maps
from ..groups._input import read_integer
from ..groups._matrices import from_columns
from ._checks import check_linear
from ._construction import construction
from ._homotopy_maps import hom_differential
from ._input import require, require_functions
from ._modules import StrictModule
from ._parent import MapArithmetic
from ._styles import listed_cells
from ._weak_reduction import weak_reduction, weak_retraction
from .element import LazyChain

__all__ = ["GradedMap"]


def graded_map(domain: Any, codomain: Any, f: Map) -> GradedMap:
    """Return a map of the core as a morphism of the two parents."""
    homset = Hom(domain, codomain, Modules(ZZ))
    return homset.__make_element_class__(GradedMap)(homset, f)


def require_map(
    value: Any, name: str, domain: Any = None, codomain: Any = None, degree: int | None = None
) -> GradedMap:
    """Return ``value``, which must be a map between the given complexes, whatever structure they have."""
    f = require(value, GradedMap, name, "a map of lazy complexes")
    for end, own, wanted in ("domain", f.domain(), domain), ("codomain", f.codomain(), codomain):
        if wanted is not None and own._plain() is not wanted._plain():
            raise ValueError(f"the {end} of {name} must be {wanted}, but is another complex: {own}")
    if degree is not None and f.degree() != degree:
        raise ValueError(f"{name} must have degree {degree}, not {f.degree()}")
    return f


class GradedMap(MapArithmetic, Morphism):
    r"""
    An element of the complex `\operatorname{Hom}(C, D)`. It need not be a chain map.

    Maps add, and ``g * f`` is ``g`` after ``f``. Equality is decided on a finite
    domain. On an infinite one, ``==`` is false if the maps differ on a sample, and otherwise raises an error.

    EXAMPLES::

        sage: from sage_ehom import LazyChainComplex
        sage: C = LazyChainComplex({1: [[2, 3]]})
        sage: reduction = C.minimal_reduction()
        sage: eta = reduction.homotopy(); eta
        Degree 1 endomorphism of Chain complex of ranks [1, 2]
        sage: eta.differential() == C.identity() - reduction.inclusion() * reduction.projection()
        True

    TESTS::

        sage: TestSuite(eta).run()
    """

    def __init__(self, homset: Any, f: Map) -> None:
        Morphism.__init__(self, homset)
        self._map = f

    @construction
    def differential(self) -> GradedMap:
        r"""
        Return `[\partial, f] = \partial f - (-1)^{|f|} f \partial`.

        EXAMPLES::

            sage: from sage_ehom import LazyChainComplex
            sage: C = LazyChainComplex({1: [[2]]})
            sage: C.hom(C.suspension(), C.suspension(), degree=1).differential() == 0
            True
        """
        return self._parallel(hom_differential(self._map, self.domain()._complex, self.codomain()._complex))

    @construction
    def tensor(self, other: GradedMap) -> GradedMap:
        r"""
        Return the map `x \otimes y \mapsto (-1)^{|g||x|} fx \otimes gy`.

        EXAMPLES::

            sage: from sage_ehom import LazyChainComplex
            sage: C = LazyChainComplex({1: [[2]]})
            sage: d, one = C.differential(), C.identity()
            sage: d.tensor(one) + one.tensor(d) == C.tensor(C).differential()
            True
        """
        require_map(other, "the other factor")
        domain, codomain = self.domain().tensor(other.domain()), self.codomain().tensor(other.codomain())
        return graded_map(domain, codomain, tensor_maps(self._map, other._map))

    @computation("map")
    def matrix(self, degree: Any) -> Any:
        """
        Return the matrix on one degree of the domain. It acts on columns.

        EXAMPLES::

            sage: from sage_ehom import LazyChainComplex
            sage: LazyChainComplex({1: [[2, 3]]}).identity().matrix(1)
            [1 0]
            [0 1]
        """
        degree = read_integer(degree, "the degree")
        columns, rows = self.domain()._complex.basis(degree), self.codomain()._complex.basis(degree + self._map.degree)
        return from_columns(list(map(self._map.on_cell, columns)), rows, sparse=True)

    @construction
    def reduction(self, section: GradedMap, primitive: Any) -> Any:
        r"""
        Return a reduction with this projection `\alpha`, by the weak-reduction lemma.

        If both ends are dg-modules, the domain must be free or projective, the
        two maps must be `R`-linear, and so is the result. If `R` has a
        differential, `\eta\eta = 0` may conflict with that; then evaluating the
        homotopy raises an ``ArithmeticError``, and :meth:`homotopy_inverse` remains.

        INPUT:

        - ``section`` -- a map `\beta_0` with `\alpha\beta_0 = 1`, which need not be a chain map
        - ``primitive`` -- a function `\eta_0` that sends a homogeneous cycle `z` of `\ker\alpha` to a
          chain of `\ker\alpha` with boundary `z`; it need not even be additive

        EXAMPLES::

            sage: from sage_ehom import DGAlgebra
            sage: R.<t> = DGAlgebra(CyclicPermutationGroup(3))
            sage: M = R.free_module({1: [[t - 1]]}); B = M.bar_construction()
            sage: eta = B.r_infinity_maps()[2].component()
            sage: reduction = B.augmentation().reduction(B.section(), eta)
            sage: reduction.inclusion()(M.basis(1)[0]).differential()
            -1 ⊗ e[0,0] + t ⊗ e[0,0]
        """
        from .reduction import Reduction_class

        reduction = weak_reduction(*self._lemma_input(section, primitive))
        return Reduction_class(self.domain(), self.codomain(), reduction, self._joins_modules())

    def homotopy_inverse(self, section: GradedMap, primitive: Any) -> tuple[GradedMap, GradedMap]:
        r"""
        Return `\beta` and `\eta` as :meth:`reduction` does, but without `\eta\eta = 0`. They always exist.

        EXAMPLES:

        The free module over `\ZZ\langle a \rangle` with `\partial a = 1` has only one linear contraction::

            sage: from sage_ehom import DGAlgebra
            sage: R.<a> = DGAlgebra(ZZ).adjoin(1)
            sage: C, D = R.free_module({0: matrix(ZZ, 0, 1)}), R.free_module({})
            sage: beta, eta = C.hom(lambda x: 0, D).homotopy_inverse(D.hom(lambda x: 0, C), lambda z: a * z)
            sage: eta(eta(C.gens(0)[0]))
            -a*a*e[0,0]
        """
        inclusion, homotopy = weak_retraction(*self._lemma_input(section, primitive))
        return graded_map(self.codomain(), self.domain(), inclusion), graded_map(self.domain(), self.domain(), homotopy)

    def _joins_modules(self) -> bool:
        return all(isinstance(end._module, StrictModule) for end in (self.domain(), self.codomain()))

    def _require_linear(self) -> None:
        """Check on the samples that a map of dg-modules is `R`-linear."""
        source, target = self.domain(), self.codomain()
        if source._ring is not target._ring:
            raise ValueError("the domain and the codomain must be modules over the same dga")
        check_linear(self._map, source._module, target._module, source._ring._sample_words(1), source._style.samples)

    def _lemma_input(self, section: Any, primitive: Any) -> tuple[StrictModule, Map, Map, ChainMap]:
        top, bottom = require_map(self, "the projection", degree=0).domain(), self.codomain()
        alpha, beta = self._map, require_map(section, "the section", bottom, top, 0)._map
        require_functions(primitive=primitive)
        check_vanishing({"d alpha = alpha d": self.differential()._map}, top._style.samples)
        check_vanishing({"alpha beta = 1": alpha @ beta - Map.identity(bottom._complex)}, bottom._style.samples)
        if self._joins_modules():
            self._require_linear()
            graded_map(bottom, top, beta)._require_linear()
            module = top._require_projective()
        else:
            integers, identity = GroupRing(GroupTable(0, [], max)), Map.identity(top._complex)
            module = StrictModule(integers, top._complex, lambda r: identity, lambda x: {(integers.unit, x): 1})
        projection = Map(top._complex, bottom._complex, 0, alpha)
        return module, projection, beta, lambda cycle: top(primitive(top._element(cycle)))._chain

    def _parallel(self, f: Map) -> GradedMap:
        return graded_map(self.domain(), self.codomain(), f)

    @computation("map")
    def _call_(self, x: LazyChain) -> LazyChain:
        return self.codomain()._element(self._map(x._chain))

    @construction
    def _after(self, first: GradedMap) -> GradedMap:
        require_map(first, "the map that is applied first", codomain=self.domain())
        return graded_map(first.domain(), self.codomain(), self._map @ first._map)

    @construction
    def _plus(self, other: GradedMap) -> GradedMap:
        require_map(other, "the second summand", self.domain(), self.codomain(), self._map.degree)
        return self._parallel(self._map + other._map)

    @construction
    def _times(self, factor: int) -> GradedMap:
        return self._parallel(factor * self._map)

    def _acted_upon_(self, factor: Any, self_on_left: bool) -> GradedMap | None:
        return self._times(int(factor)) if isinstance(factor, (int, Integer)) else None

    def __eq__(self, other: object) -> bool:
        domain, style = self.domain(), self.domain()._style
        if isinstance(other, (int, Integer)) and not other:
            other = self.parent().zero()
        if not isinstance(other, Morphism):
            return False
        if self is other:
            return True
        ends = (other.domain(), domain), (other.codomain(), self.codomain())
        if not all(hasattr(own, "_plain") and own._plain() is wanted._plain() for own, wanted in ends):
            return False
        cells = style.samples if style.dimension is None else listed_cells(domain._complex, style.dimension)
        if any(self._map.on_cell(x) != other(domain._element({x: 1}))._chain for x in cells):
            return False
        if style.dimension is None:
            raise NotImplementedError(
                "the maps agree on the samples, but equality on an infinite complex is undecidable"
            )
        return True

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __bool__(self) -> bool:
        return self != 0

    def __hash__(self) -> int:
        return hash((self.domain()._plain(), self.codomain()._plain()))

    def _repr_type(self) -> str:
        return f"Degree {self.degree()}"

    def _latex_(self) -> str:
        return rf"{self.domain()._latex_()} \to {self.codomain()._latex_()}"
