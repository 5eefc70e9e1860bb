"""A visitor who uses a page's controls at random."""

import json

from msched.exports.csv_files import job_list_csv
from msched.files.scenarios import scenario_bytes
from tests.support import sample
from tests.ui.driving import edit_table, saved_work, send
from tests.ui.replanning import LIST

_TEXTS = ("", "1", "2", "3", "5", "0.5", "90 min", "soon", "Ω <b>", "2027-01-05 10:00")
_LISTS = (
    LIST,
    b"Job,Time,Due\nA,3,4\nB,1,2\nC,2,9\nD,1,1\n",
    b"Job,Saw,Mill,Due\nA,1,2,2027-01-05\nB,2,1,2027-01-04\nC,1,1,2027-01-04\n",
    b"Job;Time\nA;1,250\nB;2,500\n",
    b"Job,Time\nA,soon\nB,1\n",
    b"Machine,Start,End\nSaw,1,2\n",
)
_LEFT_ALONE = ("Continue in", "Yes, forget it all", "Seconds for", "Generations", "Population")
"""They leave the page, or only make the walk slow."""
_MOST_JOBS = 12


class Wanderer:
    def __init__(self, app, name, chance):
        self._app, self._chance = app, chance
        week = sample(name, "week")
        self._files = [*_LISTS, job_list_csv(sample(name)), scenario_bytes(week)]

    def act(self):
        """Returns what was done, in words."""
        app, chance = self._app, self._chance
        control, use = chance.choice(
            (chance.random() > 0.3 and self._controls(app.main)) or self._controls(app.sidebar)
        )
        return f"{getattr(control, 'label', control.key)}: {use(control)}"

    def _controls(self, place):
        return [
            (control, use)
            for kind, (use, weight) in self._uses().items()
            for control in place.get(kind)
            if not control.proto.disabled and not getattr(control, "label", "").startswith(_LEFT_ALONE)
            for _ in range(weight)
        ]

    def _uses(self):
        return {
            "button": (self._press, 3),
            "slider": (self._slide, 1),
            "number_input": (self._type_number, 1),
            "text_input": (self._type_text, 2),
            "text_area": (self._type_text, 1),
            "toggle": (self._switch, 1),
            "checkbox": (self._switch, 1),
            "selectbox": (self._choose, 1),
            "radio": (self._choose, 2),
            "button_group": (self._choose_several, 3),
            "multiselect": (self._choose_several, 1),
            "file_uploader": (self._upload, 4),
            "data_editor": (self._edit, 3),
        }

    def _sent(self, control, **value):
        send(self._app, control, **value)
        return value

    def _press(self, button):
        button.click().run()
        return "pressed"

    def _slide(self, slider):
        steps = self._chance.choice((-3, -1, 1, 2))
        value = min(max(slider.value + steps * slider.step, slider.min), slider.max)
        return self._sent(slider, double_array_value={"data": [value]})

    def _type_number(self, box):
        value = self._chance.choice((0, 1, 2, 7, _MOST_JOBS, box.value + box.step))
        is_allowed = (box.min is None or box.min <= value) and (box.max is None or value <= box.max)
        return self._sent(box, double_value=value if is_allowed else box.value)

    def _type_text(self, box):
        return self._sent(box, string_value=self._chance.choice(_TEXTS))

    def _switch(self, switch):
        return self._sent(switch, bool_value=not switch.value)

    def _choose(self, box):
        return box.options and self._sent(box, string_value=self._chance.choice(box.options[:12]))

    def _choose_several(self, group):
        count = self._chance.randint(1, 2) if isinstance(group.value, list) else 1
        chosen = self._chance.sample(group.options[:12], min(count, len(group.options)))
        return self._sent(group, string_array_value={"data": chosen})

    def _upload(self, uploader):
        if self._chance.random() < 0.3:
            self._files.append(saved_work(self._app))
        content = self._chance.choice(self._files)
        uploader.upload("jobs.csv", content).run()
        return content[:60]

    def _edit(self, table):
        chance, cells, name = self._chance, table.value, table.key.split(":")[1]
        columns = json.loads(table.proto.columns)
        place = chance.choice([p for p in range(cells.shape[1]) if not columns[f"c{p}"].get("disabled")])
        text = chance.choice(columns[f"c{place}"]["type_config"].get("options") or _TEXTS)
        edits = [{"cells": [(chance.randrange(len(cells)), place, text)]}] * 3 if len(cells) else []
        if table.editing_mode == "dynamic":
            edits += [{"added": [{}]}, {"added": [{place: text}]}, *[{"deleted": [0]}] * bool(len(cells))]
        edit = chance.choice(edits or [{}])
        edit_table(self._app, name, **edit)
        return edit
