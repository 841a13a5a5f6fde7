"""The order in which a student is asked for the labels.

Training on the room needs second tries by one person, and the same labels from another. So labels
come in small groups, each asked for twice, and people who join together start near one another.
"""

GROUP = 3  # five drawings then hold two second tries
_SHARING_A_START = 2


def asked_index(labels: int, student: int, sent: int) -> int:
    """Which of `labels` to ask of student 1, 2, ... who has sent so many drawings.

    >>> [asked_index(10, 1, sent) for sent in range(20)]
    [0, 1, 2, 0, 1, 2, 3, 4, 5, 3, 4, 5, 6, 7, 8, 9, 6, 7, 8, 9]
    >>> [asked_index(10, student, 0) for student in range(1, 7)]
    [0, 0, 1, 1, 2, 2]
    """
    starts = range(0, max(1, labels - GROUP + 1), GROUP)  # the last group takes what is left over
    groups = [range(start, end) for start, end in zip(starts, [*starts[1:], labels], strict=True)]
    order = [index for group in groups for index in (*group, *group)]
    return (order[sent % len(order)] + (student - 1) // _SHARING_A_START) % labels
