"""Shapes, and their areas."""
from dataclasses import dataclass
from math import pi as π


@dataclass(frozen=True)
class Circle:
    radius: float = 1.0

    @property
    def área(self) -> float:
        return π * self.radius ** 2


async def report(shapes, /, *, least=0, **style):
    def line(index, size):
        return f"{index:>3}: {size:.2f}"

    sizes = [size async for shape in shapes
             if (size := shape.área) > least]
    try:
        print(*(line(*pair) for pair in enumerate(sizes[::-1])), **style)
    except OSError as error:
        raise SystemExit(1) from error
