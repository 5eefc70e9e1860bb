"""What a priority weighs among a shop's orders. A few new orders alone cannot show that."""

import re
from statistics import median_low

from msched.files.meaning.priorities import RUSH, weight_of_word
from msched.files.meaning.spellings import spelling_key
from msched.files.spelling import headers
from msched.model.text import plain, tidy
from msched.problems.shop.problem import Shop

_RANK = re.compile(r"p?([0-9]{1,9}(?:\.[0-9]{1,9})?)")
_WORD_OF_RANK = {"p0": "urgent", "p1": "urgent", "p2": "high", "p3": "normal", "p4": "low", "p5": "lowest"}


class ShopWeights:
    def __init__(self, shop: Shop) -> None:
        self._weights = [job.weight for job in shop.jobs if job.weight] or [1.0]
        titles = {title for job in shop.jobs for title in job.info}
        titles = {title for title in titles if headers.role_of(title) in ("priority", "weight")}
        given: dict[str, list[float]] = {}
        for job in shop.jobs:
            for title in sorted(titles & job.info.keys()):
                given.setdefault(spelling_key(job.info[title]), []).append(job.weight)
        self._given = {text: median_low(weights) for text, weights in given.items()}
        scales = [weight / own for text, weight in self._given.items() if (own := weight_of_word(text))]
        self._normal = median_low([*filter(None, scales)] or self._weights)

    @property
    def usual(self) -> float:
        """For an order with no weight. That is 1, unless the shop counts on another scale."""
        return 1 if min(self._weights) <= 1 <= max(self._weights) else plain(self._normal)

    def of(self, priority: str) -> float | None:
        """None for a number, unless the shop's own orders have such numbers."""
        text = spelling_key(priority)
        weight = self._given[text] if text in self._given else self._of_rank(text) or self._of_word(text)
        return None if weight is None else plain(tidy(weight))

    def _of_word(self, text: str) -> float | None:
        if (own := weight_of_word(_WORD_OF_RANK.get(text, text))) is None:
            return None
        return max(own * self._normal, *self._weights) if own == RUSH else own * self._normal

    def _of_rank(self, text: str) -> float | None:
        """On the line through the shop's first and last rank, whichever end is the urgent one."""
        ranks = sorted((float(m[1]), w) for given, w in self._given.items() if (m := _RANK.fullmatch(given)))
        if not (match := _RANK.fullmatch(text)) or not ranks or ranks[0][0] == ranks[-1][0]:
            return None
        (first, at_first), (last, at_last) = ranks[0], ranks[-1]
        weight = at_first + (at_last - at_first) * (float(match[1]) - first) / (last - first)
        return weight if weight > 0 else min(self._weights) / 2
