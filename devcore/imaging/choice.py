"""Choosing among proposals: the judge must believe in it, and it must explain the picture."""

from collections.abc import Callable, Iterable
from typing import Protocol, TypeVar

from devcore.imaging.proposals import Proposal

GOOD_FIT = 0.85  # with this and a sure judge, there is no need to look further
_RIVAL_FIT = 0.7  # of the best fit; a proposal that explains less is a part of something else


class Opinion(Protocol):
    @property
    def confidence(self) -> float | None: ...

    @property
    def sure(self) -> bool: ...


Judged = TypeVar("Judged", bound=Opinion)


def choose(
    proposals: Iterable[Proposal], judge: Callable[[Proposal], Judged]
) -> tuple[Proposal, Judged]:
    """The first that is beyond doubt; or else the one that fits and convinces best."""
    tried: list[Proposal] = []
    opinions: dict[Proposal, Judged] = {}
    for proposal in proposals:
        tried.append(proposal)
        if proposal.fit >= GOOD_FIT:
            opinions[proposal] = judge(proposal)
            if opinions[proposal].sure:
                return proposal, opinions[proposal]
    least = _RIVAL_FIT * max(proposal.fit for proposal in tried)
    rivals = [(each, opinions.get(each) or judge(each)) for each in tried if each.fit >= least]
    return max(rivals, key=lambda rival: rival[0].fit * (rival[1].confidence or 0))
