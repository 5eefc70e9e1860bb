import pytest

from msched import InputError
from msched.files.meaning.downtime import read_downtime
from msched.files.options import ReadOptions
from tests.support import ONE_SHIFT


def test_downtime_keeps_its_dates():
    text = (
        "Maschine;Von;Bis\nsaw;04.01.2027 12:00;05.01.2027 07:00\nSaw;09.01.2027 "
        "08:00;09.01.2027 12:00\nDrill;06.01.2027;06.01.2027"
    )
    spans, notes = read_downtime(text.encode(), ["Saw", "Drill"], ReadOptions("h", ONE_SHIFT))
    assert spans == [
        [1, "2027-01-04T12:00", "2027-01-05T07:00"],
        [1, "2027-01-09T08:00", "2027-01-09T12:00"],
        [2, "2027-01-06", "2027-01-06"],
    ]
    assert "The downtime in row 3 lies wholly outside the shifts, so it stops no work." in notes


def test_downtime_by_duration_and_on_an_unknown_machine():
    assert read_downtime(b"Machine,Start,Duration\nSaw,4,0:30", ["Saw"], ReadOptions())[0] == [[1, 4, 4.5]]
    with pytest.raises(InputError, match="'Lathe' is not a machine"):
        read_downtime(b"Machine,Start,End\nLathe,4,5", ["Saw"], ReadOptions())
