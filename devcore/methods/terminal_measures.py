"""A skeleton as named numbers, for the paper's rules and for our tree to ask about."""

from devcore.methods.skeleton import COLUMN_NAMES, ROW_NAMES, Point, Skeleton

REGIONS = [f"{row} {column}" for row in ROW_NAMES for column in COLUMN_NAMES]
_NOWHERE = Point(-1, -1)


def measurements(skeleton: Skeleton) -> dict[str, float]:
    """Places run from 0 to 1, and are -1 if there is no such point. Stored trees use this order."""
    found: dict[str, float] = {
        "loops": len(skeleton.loops),
        "size in pen widths": skeleton.length,
        "width for its length": skeleton.width,
    }
    found |= {f"curves on the {side}": count for side, count in skeleton.curves.items()}
    for kind, points in (("terminals", skeleton.terminals), ("junctions", skeleton.junctions)):
        regions = [point.region for point in points]
        found[kind] = len(points)
        found |= {f"{kind} at {region}": regions.count(region) for region in REGIONS}
    for name, point in named_points(skeleton).items():
        x, y = point or _NOWHERE
        found |= {f"{name}, from the left": x, f"{name}, from the top": y}
    return found


def named_points(skeleton: Skeleton) -> dict[str, Point | None]:
    orders = {
        "highest terminal": skeleton.terminals,
        "lowest terminal": skeleton.terminals[::-1],
        "leftmost terminal": sorted(skeleton.terminals),
        "rightmost terminal": sorted(skeleton.terminals, reverse=True),
        "highest junction": skeleton.junctions,
        "lowest junction": skeleton.junctions[::-1],
        "largest loop": skeleton.loops,
    }
    return {name: points[0] if points else None for name, points in orders.items()}
