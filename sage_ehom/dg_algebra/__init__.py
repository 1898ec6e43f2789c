"""The constructions of Vokřínek's paper, over a differential graded algebra."""

from .complex import LazyChainComplex
from .constructors import DGAlgebra, DGCategory
from .equivalence import StrongEquivalence
from .main_theorem import equivariant_equivalence
from .reduction import Reduction

__all__ = ["DGAlgebra", "DGCategory", "LazyChainComplex", "Reduction", "StrongEquivalence", "equivariant_equivalence"]
