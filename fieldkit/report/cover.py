"""What the person who signs a document adds to it."""

from collections.abc import Sequence
from dataclasses import dataclass

from fieldkit.core.language import _
from fieldkit.report.content import Blanks, Image, Paper, joined


@dataclass(frozen=True)
class Cover:
    """None is what nobody has said, and "" what is to be left out. `images` gives the logo and the photos."""

    title: str | None = None
    organisation: str | None = None
    author: str | None = None
    logo: Image | None = None
    licence: str | None = None
    paper: Paper | None = None
    conclusions: str | None = None
    photos: Sequence[Image] = ()

    @property
    def byline(self) -> str:
        return joined(self.organisation, self.author)

    @property
    def signature(self) -> Blanks:
        """A line for all that is still to be written."""
        licence = _("Licence no. {number}").format(number=self.licence) if self.licence else ""
        unknown = [label for label, given in ((_("Name"), self.author), (_("Licence no."), licence)) if not given]
        lines = [*((label, "") for label in unknown), (_("Signature"), joined(self.author, licence)), (_("Date"), "")]
        return Blanks(lines, columns=3 if len(lines) == 3 else 2, tall=True)


UNSIGNED = Cover()
