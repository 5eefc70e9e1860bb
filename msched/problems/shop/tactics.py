"""The ways to make a move, and how often each is drawn: more often where it has lately changed much for its work."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from msched.problems.shop.moves import EXCHANGE, OTHER_MACHINE, PASS, RUN, STEP, STOP, SWAP
from msched.problems.shop.wishes import CLOSELY, IN_ORDER, WITH_ROOM
from msched.solvers.records import as_array
from msched.solvers.ticks import Floats, Ints

_KINDS = {STEP: 0.25, PASS: 0.2, SWAP: 0.15, OTHER_MACHINE: 0.13, EXCHANGE: 0.12, RUN: 0.1, STOP: 0.05}
_CRITICAL = {0: 0.35, 1: 0.65}
_FOLLOWING = {IN_ORDER: 0.3, WITH_ROOM: 0.25, CLOSELY: 0.45}
_LEARNT, _REMEMBERED = 0.7, 0.9
_DRAWS = (np.arange(512) + 0.5) / 512


@dataclass(slots=True)
class Tactic:
    kind: int
    is_critical: int
    following: int
    usual_share: float
    work: float = 0.0
    effect: float = 0.0
    """The squared changes in energy of the moves that were kept, in units of the temperature."""


def all_tactics() -> Sequence[Tactic]:
    tactics = [
        Tactic(kind, is_critical, following, _KINDS[kind] * _CRITICAL[is_critical] * _FOLLOWING[following])
        for kind in _KINDS
        for is_critical in _CRITICAL
        for following in _FOLLOWING
    ]
    return as_array(Tactic, tactics)


def usual_tactics() -> Sequence[Tactic]:
    """Each stands as often as it is usually drawn."""
    tactics = np.asarray(all_tactics())
    return tactics[_draws(tactics["usual_share"])]  # type: ignore[return-value]


def next_draws(tactics: Sequence[Tactic]) -> Ints:
    """The tactics' numbers, each as often as it should now be drawn. Their records fade with each call."""
    records = np.asarray(tactics)
    shares, yields = records["usual_share"], records["effect"] / (records["work"] + 1e4)
    records["effect"] *= _REMEMBERED
    records["work"] *= _REMEMBERED
    total = yields.sum()
    return _draws(_LEARNT * yields / total + (1 - _LEARNT) * shares if total else shares)


def _draws(shares: Floats) -> Ints:
    return np.searchsorted(np.cumsum(shares), _DRAWS).astype(np.int64)
