"""A small picture of a plan, without any text."""

from msched.charts.style import GREY, JOB_COLOURS, RED
from msched.model.result import Result

_WIDTH, _HEIGHT, _BAR = 290, 76, 24
_HATCH = (
    '<pattern id="stop" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">'
    '<rect width="5" height="5" fill="#5B6470"/><rect width="1.5" height="5" fill="#E8EAED"/></pattern>'
)


def thumbnail(result: Result) -> str:
    problem = result.scenario
    begin, end = min(block.start for block in result.blocks), max(block.end for block in result.blocks)
    lanes = len(problem.machine_names)
    bar = min(_BAR, 0.85 * _HEIGHT / lanes)

    def box(machine: str, start: float, finish: float, drop: float, height: float, fill: str) -> str:
        x, width = (_WIDTH * span / (end - begin) for span in (start - begin, finish - start))
        y = _HEIGHT * (problem.machine_names.index(machine) + 0.5) / lanes - bar / 2 + drop
        size = f'width="{max(width - 1, 2):.1f}" height="{height:.1f}"'
        return f'<rect x="{x:.1f}" y="{y:.1f}" {size} rx="2" fill="{fill}"/>'

    colours = {name: JOB_COLOURS[index % len(JOB_COLOURS)] for index, name in enumerate(problem.job_names)}
    shapes = [
        box(b.machine, b.start, b.end, 0, bar, colours[b.job] if b.job else "url(#stop)")
        for b in result.blocks
    ]
    shapes += [box(*window, bar + 2, 3, GREY) for window in problem.windows(result.blocks)]
    dues = sorted({job.due for job in problem.jobs if job.due is not None})
    shapes += [box(problem.machine_names[0], due, due, -14, _BAR + 28, RED) for due in dues if lanes == 1]
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}">{_HATCH}{"".join(shapes)}</svg>'
