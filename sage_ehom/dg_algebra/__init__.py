"""The constructions of Vokřínek's paper, over a differential graded algebra."""

__all__: list[str] = []
