"""The homological methods of a module."""

from sage.structure.parent import Parent


class HomologicalModule(Parent):
    """The base class of :class:`~sage_ehom.groups.gmodule.GModule`."""
