"""What a file of tests gives: a profile for each borehole, or the reason why there is none."""

from dataclasses import dataclass

from slugcorr.core.profile import Profile


@dataclass(frozen=True)
class Borehole:
    """A borehole's `name` ("" if the file gives none), and its `profile` or else the `error`."""

    name: str
    profile: Profile | None = None
    error: str | None = None


@dataclass(frozen=True)
class BoreholeFile:
    """Every borehole that has a test in a file, in the file's order.

    `warnings` concern the file as a whole, and each profile carries them too. `ags` says that
    it is an AGS file.
    """

    boreholes: tuple[Borehole, ...]
    warnings: tuple[str, ...] = ()
    ags: bool = False

    @property
    def profiles(self) -> tuple[Profile, ...]:
        """Those that could be read."""
        return tuple(one.profile for one in self.boreholes if one.profile is not None)
