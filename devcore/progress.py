"""How long work tells its caller where it has got to."""


class Progress:
    """This one listens to nothing; the command line and the app have their own."""

    stopped = False  # once set, training ends early and keeps what it has learnt

    def update(self, stage: str, done: int, total: int, loss: float | None = None) -> None:
        pass

    def note(self, message: str) -> None:
        """Something that the user should know, such as what was left out."""


SILENT = Progress()
