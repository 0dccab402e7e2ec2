"""The one way in which the driver gives up."""


class Undecided(Exception):
    """The driver met something that it does not understand, so nothing is proved or refuted."""
