"""A kernel's memory after many moves, many reruns, and a whole lesson."""

from tools.browser import ROOT

from .kernels import kernel

LESSONS = ROOT / "notebooks"
MOVES, RERUNS = 1000, 50
MOST_GROWTH, MOST_MEGABYTES = 1.05, 300
MOVE = """
slider = next(iter(shown._controls.values())).slider
for move in range({count}):
    slider.value = (slider.value + 1) % (slider.max + 1)
"""


def report_memory(names: list[str]) -> bool:
    print(f"\n| Explorer | MB | After {MOVES} moves, × | After {RERUNS} reruns, × |")
    print("| --- | ---: | ---: | ---: |")
    growths = [growth for name in names for growth in _growth(name)]
    print("\n| Lesson | MB after Run All |\n| --- | ---: |")
    sizes = []
    for lesson in sorted(LESSONS.glob("*.ipynb")):
        with kernel(LESSONS) as running:
            running.start_notebook(lesson)
            running.wait()
            sizes.append(running.megabytes)
        print(f"| `{lesson.stem}` | {sizes[-1]:.0f} |", flush=True)
    return max(growths) <= MOST_GROWTH and max(sizes) < MOST_MEGABYTES


def _growth(name: str) -> tuple[float, float]:
    cell = f"from pricediff_edu import explorers\nshown = explorers.{name}()\nshown"
    with kernel(LESSONS) as running:
        for _ in range(5):  # fill the caches of fonts and the like
            running.run(cell)
        running.run(MOVE.format(count=50), "moves")
        start = running.megabytes
        running.run(MOVE.format(count=MOVES), "moves")
        moved = running.megabytes
        for _ in range(RERUNS):
            running.run(cell)
        growth = moved / start, running.megabytes / moved
    print(f"| `{name}` | {start:.0f} | {growth[0]:.3f} | {growth[1]:.3f} |", flush=True)
    return growth
