"""The saved form of a space: what it was made from, and the degrees that are finished."""

from __future__ import annotations

from collections import Counter
from typing import Any

from .._saving import Data, reader, saved
from ..dg_algebra._construction import read_construction
from ..groups._saved_groups import group_data, read_group
from ..groups.gmodule import GModule


def save_space(space: Any) -> tuple[Any, ...]:
    """Return the pickle of a space whose ``__reduce__`` gives its constructor and the arguments."""
    records = [
        {
            "algorithm": algorithm,
            "equivariant": equivariant,
            "degree": degree,
            "prime": prime,
            "summands": dict(summands),
        }
        for (algorithm, equivariant), route in space._routes.items()
        for (degree, prime), summands in route.finished().items()
    ]
    twisted = [
        {
            "algorithm": algorithm,
            "cohomology": cohomology,
            "coefficients": GModule(space._group, invariants, list(matrices)),
            "groups": {degree: dict(summands) for degree, summands in route.known.items()},
        }
        for (algorithm, cohomology, invariants, matrices), route in space._twisted_routes.items()
    ]
    return saved("space", {**_description(space), "homology": records, "twisted": twisted})


def _description(space: Any) -> Data:
    constructor, arguments = space.__reduce__()
    match constructor.__name__:
        case "EilenbergMacLaneSpace":
            return {"type": "Eilenberg-MacLane space", "module": arguments[0], "n": arguments[1]}
        case "GSpace":
            maps = [arguments[2][g] for g in space._group.generators]
            return {"type": "G-space", "space": arguments[0], "group": group_data(space._group), "left action": maps}
        case "ClassifyingSpace":
            return {"type": "classifying space", "group": group_data(space._deck)}
        case "UniversalCover":
            return {"type": "universal cover", "group": group_data(space._deck)}
        case "ProductSpace":
            return {"type": "product", "factors": list(arguments)}
    return {"type": "effective space", "construction": arguments[2]}


def _construct(data: Data) -> Any:
    # The spaces derive from the class that imports this module.
    from . import ClassifyingSpace, EilenbergMacLaneSpace, GSpace

    match data["type"]:
        case "Eilenberg-MacLane space":
            return EilenbergMacLaneSpace(data["module"], data["n"])
        case "G-space":
            group, generators = read_group(data["group"])
            return GSpace(data["space"], group, dict(zip(generators, data["left action"])), "left")
        case "classifying space":
            return ClassifyingSpace(read_group(data["group"])[0])
        case "universal cover":
            return ClassifyingSpace(read_group(data["group"])[0]).universal_cover()
        case "product":
            return data["factors"][0].product(*data["factors"][1:])
    return read_construction(data["construction"])


@reader("space")
def _read_space(data: Data) -> Any:
    space = _construct(data)
    for record in data["homology"]:
        route = space._kept_route(record["algorithm"], record["equivariant"])
        route.remember(record["degree"], record["prime"], Counter(record["summands"]))
    for record in data["twisted"]:
        module = record["coefficients"]._over(space._group, "the coefficients")
        route = space._kept_twisted_route(module, record["cohomology"], record["algorithm"])
        route.known.update({degree: Counter(summands) for degree, summands in record["groups"].items()})
    return space
