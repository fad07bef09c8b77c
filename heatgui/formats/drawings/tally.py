"""How much a drawing holds. It is counted before anything is traced, so that one too large is refused at once."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from heatgui.errors import InputError
from heatgui.messages import Complaint, Message

MOST_ENTITIES = 100_000
MOST_POINTS = 3_000_000
POINTS_OF_A_CURVE = 32  # what an arc or a piece of a spline counts as: about the points that follow a quarter turn
POINTS_OF_A_CIRCLE = 4 * POINTS_OF_A_CURVE


@dataclass
class Tally:
    """What a drawing, a block or a group holds itself, and how often it uses which other ones."""

    entities: int = 0
    points: float = 0
    uses: Counter[object] = field(default_factory=Counter)


def check_size(entities: float, points: float = 0) -> None:
    if entities > MOST_ENTITIES or points > MOST_POINTS:
        template = (
            "has more than {entities:,} entities or {points:,} points, which are the limits; "
            "export the channel and the plate alone"
        )
        raise InputError(Complaint("too_large", template, entities=MOST_ENTITIES, points=MOST_POINTS))


def check_with_uses(root: object, tally_of: Callable[[object], Tally]) -> None:
    """Raises InputError if the root is too large once each use is replaced by what it uses."""
    totals: dict[object, tuple[float, float]] = {}

    def total(key: object) -> tuple[float, float]:
        if key not in totals:
            totals[key] = (0, 0)  # which ends a part that uses itself
            tally = tally_of(key)
            entities, points = float(tally.entities), tally.points
            for used, times in tally.uses.items():
                more_entities, more_points = total(used)
                entities += times * more_entities
                points += times * more_points
            check_size(entities, points)
            totals[key] = (entities, points)
        return totals[key]

    total(root)


def unread_notes(counts: Mapping[str, int]) -> Iterable[Message]:
    """The note that counts what a drawing holds besides its curves, if it holds anything."""
    if counts:
        listed = ", ".join(f"{name} ({count})" for name, count in Counter(counts).most_common())
        yield Message("not_read", "Not read: {listed}.", listed=listed, counts=dict(counts))
