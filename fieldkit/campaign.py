"""Trials and designs taken together: which of them belong together, and what each trial then comes to.

Files, the store and Python all evaluate through `Campaign`, so they give one answer.
"""

import hashlib
import importlib.util
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import nullcontext, suppress
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias, TypeVar

from fieldkit.core.findings import by_severity, check
from fieldkit.core.language import N_
from fieldkit.core.outcome import Outcome
from fieldkit.core.problems import InputError, refusal
from fieldkit.core.progress import Progress, counted
from fieldkit.core.reading_names import name_readings
from fieldkit.core.selection import Selection
from fieldkit.core.spelling import folded
from fieldkit.core.trial import Trial, Withdrawn
from fieldkit.designs import all_design_kinds
from fieldkit.designs.declaration import SITE, Design, Prediction, handle
from fieldkit.designs.site.serving import consulted_kinds, describe, serve
from fieldkit.designs.targets import compare_with_targets
from fieldkit.kinds import all_kinds, find_kind
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.emitters.emitter_survey import Survey
from fieldkit.kinds.evaluation import FAILED, crash_as_finding, evaluate_trial
from fieldkit.kinds.questions import ask_about_slips
from fieldkit.summaries import Summary, summarise_all

Item = TypeVar("Item")
# Each campaign's design of one name. The key None is no campaign; the value None, a design that cannot be read.
Namesakes: TypeAlias = Mapping[str | None, Design | None]

EARLIER_RUNS = 3  # offered to a site check, since the latest may be unusable

DESIGN_MISSING = check(
    "design-missing",
    "warning",
    N_('The trial names the design "{design}", which was not given, so nothing was compared.'),
    N_("Load the design's file with the sheet, or correct the name."),
)
DESIGN_SILENT = check(
    "design-not-compared",
    "warning",
    N_('The design "{design}" predicts none of this trial\'s results, so nothing was compared.'),
    N_("See the design's own findings, name another design, or add a [targets] table to it."),
)
TRIAL_MISSING = check(
    "design-trial-missing",
    "error",
    N_('The design needs one trial named "{trial}" ({kinds}), but the campaign has {count}.'),
    N_("Load exactly one trial of that name with the design."),
)
OFF_DESIGN = check(
    "off-design",
    "warning",
    N_("{result}: measured {measured}, but the design calls for {aim}."),
    N_(
        "Inspect the system to find why it differs from its design: the gap is too large to be an error of measurement."
    ),
    fault=True,
)
TOO_CLOSE = check(
    "comparison-inconclusive",
    "note",
    N_(
        "{result}: measured {measured}, but the design calls for {aim}. The gap is small enough to be an error of "
        "measurement."
    ),
    N_("Take more readings to be sure."),
    brief=OFF_DESIGN.text,
)


@cache
def method_version() -> str:
    """A fingerprint of the code behind the numbers, so that nobody has to remember to raise a version."""
    package = Path(__file__).parent
    folders = ("core", "methods", "kinds", "diagnosis", "designs")
    files = [Path(__file__), *(path for folder in folders for path in (package / folder).rglob("*.py"))]
    code = b"".join(path.read_bytes().replace(b"\r\n", b"\n") for path in sorted(files, key=Path.as_posix))
    epanet = b"EPANET" if importlib.util.find_spec("wntr") else b""  # installing it must recompute the mains
    return hashlib.sha256(code + epanet).hexdigest()[:16]


def nearest(items: Collection[Item], campaign: str | None, owner: Callable[[Item], str | None]) -> list[Item]:
    """Of designs or trials with one name: the campaign's own; else those of no campaign; else all."""
    own = [each for each in items if owner(each) == campaign]
    return own or [each for each in items if not owner(each)] or list(items)


def design_for(held: Namesakes, campaign: str | None) -> Design | None:
    """The one that serves a campaign. Other campaigns' designs serve it only where they are all the same."""
    found = [held[owner] for owner in nearest(held, campaign, lambda owner: owner)]
    return found[0] if len({each and each.digest for each in found}) == 1 else None


def owners(design: Design, trials: Iterable[Trial], held: Namesakes, campaign: str | None = None) -> list[str | None]:
    """The campaigns that a design belongs to, when it comes with these trials and `held` are there already."""
    if design.is_site and not design.campaigns and len({each and each.digest for each in held.values()}) <= 1:
        return list(held) or [None]  # a farm outlasts its campaigns
    named = dict.fromkeys((trial.campaign, trial.site if design.is_site else trial.design) for trial in trials)
    naming = [owner for owner, name in named if name and folded(name) == folded(design.name)]
    present = [owner for owner, _name in named]
    if (
        found := design.campaigns
        or naming
        or ([campaign] if campaign else [o for o in present if o in held] or present)
    ):
        return list(dict.fromkeys(found))
    if len({each and each.digest for each in held.values()}) <= 1:
        return list(held) or [None]
    if unchanged := [owner for owner, each in held.items() if each and each.digest == design.digest]:
        return unchanged
    raise refusal(
        N_('These campaigns have different designs named "{design}": {campaigns}.'),
        N_("Load it with its sheets, or say whose it is with --campaign."),
        design=design.name,
        campaigns=[owner or "–" for owner in held],
    )


@dataclass(frozen=True)
class Cache:
    """Work already done. It is keyed by all that the work depends on, so several `Campaign`s may share it."""

    alone: dict[object, Evaluation] = field(default_factory=dict)  # with no design and no neighbours
    evaluations: dict[object, Evaluation] = field(default_factory=dict)
    predictions: dict[object, Prediction] = field(default_factory=dict)


class Campaign:
    """Evaluates on demand the trials of one campaign or of several.

    `design`, if given, serves every trial in place of the one that it names; a site's record so given also serves the
    trials that have no site. Without a `cache`, only the trials that others draw on are remembered, so that thousands
    can be evaluated in little memory.
    """

    def __init__(
        self,
        trials: Iterable[Trial],
        designs: Iterable[Design] = (),
        design: Design | None = None,
        *,
        stored: Mapping[str, Namesakes] | None = None,
        cache: Cache | None = None,
    ) -> None:
        """`stored` are a store's designs, by handle; `designs` take their places as a load would have it."""
        self.trials = list(trials)
        self._imposed_site = design if design and design.is_site else None
        self._imposed = None if self._imposed_site else design
        self._is_stored = stored is not None
        self._keeps_all, self._cache = cache is not None, cache or Cache()
        self._designs = defaultdict(dict, {name: dict(held) for name, held in (stored or {}).items()})
        for each in (*designs, *filter(None, [design])):
            held = self._designs[each.handle]
            if each is self._imposed_site:
                held.clear()
            owning = [t.campaign for t in self.trials] if each is self._imposed else owners(each, self.trials, held)
            held.update(dict.fromkeys(owning or [None], each))
        self._by_name: dict[str, dict[object, Trial]] = defaultdict(dict)
        self._by_site: dict[tuple[str | None, str | None, str], dict[object, Trial]] = defaultdict(dict)
        self._dated: dict[tuple[str, str], list[Trial]] = defaultdict(list)
        self._runs: dict[tuple[object, ...], list[Trial]] = {}  # in order, as they are asked for
        self._by_farm: dict[tuple[str, str], dict[object, Trial]] = defaultdict(dict)  # by folded site, and kind
        self.sites = {trial.site for trial in self.trials if trial.site}  # a store adds those of its other trials
        self.draw_on(self.trials)

    def draw_on(self, trials: Iterable[Trial]) -> None:
        """Let designs and neighbours use these trials too. A sheet that comes twice counts once."""
        for trial in trials:
            key = (trial.identity, trial.digest)
            self._by_name[folded(trial.name)].setdefault(key, trial)
            here = self._by_site[trial.campaign, trial.site, trial.kind]
            if key not in here and trial.site and trial.date:
                self._dated[trial.site, trial.kind].append(trial)
            here.setdefault(key, trial)
            self.draw_on_farms([trial])
        self._runs = {}

    def draw_on_farms(self, trials: Iterable[Trial]) -> None:
        """Let sites' records, and nothing else, use these trials too."""
        for trial in trials:
            self._by_farm[folded(trial.site or ""), trial.kind].setdefault((trial.identity, trial.digest), trial)

    def design_of(self, trial: Trial) -> Design | None:
        if self._imposed or not trial.design:
            return self._imposed
        return design_for(self._designs.get(folded(trial.design), {}), trial.campaign)

    def record_of(self, trial: Trial) -> Design | None:
        """The record of its site."""
        if not trial.site:
            return self._imposed_site
        return design_for(self._designs.get(handle(trial.site, SITE), {}), trial.campaign)

    def designs(self, campaigns: Collection[str | None] | None = None) -> list[tuple[str | None, Design]]:
        """Each design that these campaigns own or that a trial uses, with the campaign; so too sites' records."""
        owned = [pair for held in self._designs.values() for pair in held.items()]
        used = [(trial.campaign, self.design_of(trial)) for trial in self.trials]
        records = {each.digest for trial in self.trials if (each := self.record_of(trial))}
        used += [(owner, each) for owner, each in owned if each and each.digest in records]
        wanted = [(owner, design) for owner, design in owned if campaigns is None or owner in campaigns] + used
        return list({(owner, each.name, each.digest): (owner, each) for owner, each in wanted if each}.values())

    @cached_property
    def named_trials(self) -> set[str]:
        """The folded names of the trials that designs take values from."""
        designs = (design for held in self._designs.values() for design in held.values() if design)
        return {folded(name) for design in designs for name in design.trial_names}

    def neighbour_kinds(self, trial: Trial) -> list[str]:
        """The kinds of trial at its site, in its campaign, that its evaluation draws on."""
        site_check, design = find_kind(trial.kind).site_check, self.design_of(trial)
        consulted = all_design_kinds()[design.kind].consults if design else ()
        return [*([site_check.kind] if site_check and not site_check.earlier else []), *consulted] if trial.site else []

    def farm_kinds(self, trial: Trial) -> tuple[str, ...]:
        """The kinds of trial at its site, in any campaign, that its site's record draws on for it."""
        record = self.record_of(trial)
        return consulted_kinds(record, trial.kind) if record else ()

    def at_farm(self, trial: Trial) -> list[Trial]:
        """Those trials, the latest first."""
        site = folded(trial.site or "")
        found = (each for kind in self.farm_kinds(trial) for each in self._by_farm.get((site, kind), {}).values())
        return sorted(found, key=lambda each: (str(each.date or ""), each.identity, each.digest), reverse=True)

    def evaluate(self, trial: Trial) -> Evaluation:
        try:
            if not self._keeps_all:
                return self._evaluate(trial)
            names = (each and each.name for each in (self.design_of(trial), self.record_of(trial)))
            key = (_content_key(trial), self._fingerprint(trial), *names)
            if key not in self._cache.evaluations:
                self._cache.evaluations[key] = self._evaluate(trial)
            return replace(self._cache.evaluations[key], trial=trial)
        except InputError as error:
            if not self._is_stored:
                raise
            return Evaluation(trial=trial, findings=[FAILED.found(cause=str(error))])  # or nobody could open the store

    def predict(self, design: Design, campaign: str | None = None) -> Prediction:
        """Campaigns in which a design draws on the same trials share one prediction."""
        fingerprint = self._design_fingerprint(design, campaign)
        if design.is_site:
            serves_siteless = design is self._imposed_site and not all(trial.site for trial in self.trials)
            must_match = (self.trials or self._is_stored) and not serves_siteless
            return replace(describe(design, self.sites if must_match else None), fingerprint=fingerprint)
        if (design.name, fingerprint) not in self._cache.predictions:
            kind = all_design_kinds()[design.kind]
            prediction = Prediction(design=design, result_specs=kind.result_specs, fingerprint=fingerprint)
            if kind.predict:
                with crash_as_finding(prediction):
                    kind.predict(design, prediction, _Scope(self, campaign))
            prediction.findings = by_severity(prediction.findings)
            self._cache.predictions[design.name, fingerprint] = prediction
        return self._cache.predictions[design.name, fingerprint]

    def predictions(self, designs: Iterable[tuple[str | None, Design]]) -> list[Prediction]:
        found = {}
        for campaign, design in designs:
            with suppress(InputError) if self._is_stored else nullcontext():  # its trials have a finding that says why
                prediction = self.predict(design, campaign)
                found[id(prediction)] = prediction
        return list(found.values())

    def assess(self, progress: Progress | None = None, campaigns: Collection[str | None] | None = None) -> "Assessment":
        """Of every trial, with the designs that they use and those that `campaigns` own; by default, all."""
        evaluations = [self.evaluate(trial) for trial in counted(self.trials, progress)]
        return Assessment(evaluations, self.predictions(self.designs(campaigns)), summarise_all(evaluations))

    def named(self, name: str, campaign: str | None) -> list[Trial]:
        return nearest(self._by_name.get(folded(name), {}).values(), campaign, lambda trial: trial.campaign)

    def beside(self, trial: Trial, kind: str) -> list[Trial]:
        """In one order, so that a result does not depend on the order of reading."""
        here = self._by_site.get((trial.campaign, trial.site, kind), {}).values() if trial.site else ()
        return sorted(here, key=lambda each: each.identity)

    def earlier(self, trial: Trial) -> list[Trial]:
        """The last runs before it that its site check draws on, in order: its own campaign's, if it has any."""
        if not (kind := earlier_kind(trial)) or not trial.site:
            return []
        for key in ((trial.site, kind, trial.campaign), (trial.site, kind)):
            if key not in self._runs:
                runs = self.beside(trial, kind) if len(key) == 3 else self._dated[trial.site, kind]
                self._runs[key] = sorted((t for t in runs if t.date), key=lambda t: (t.date, t.identity, t.digest))
            if before := bisect_left(self._runs[key], str(trial.date), key=lambda each: str(each.date)):
                return self._runs[key][max(before - EARLIER_RUNS, 0) : before]
        return []

    def alone(self, trial: Trial) -> Evaluation:
        """A trial's own results, before any design or neighbour has a say. The caller must not change them."""
        if not (self._keeps_all or trial.kind in _neighbouring_kinds() or folded(trial.name) in self.named_trials):
            return evaluate_trial(trial)
        if (key := _content_key(trial)) not in self._cache.alone:
            self._cache.alone[key] = evaluate_trial(trial)
        return self._cache.alone[key]

    def _evaluate(self, trial: Trial) -> Evaluation:
        own = self.alone(trial)
        evaluation = self._completed(own, trial)
        with crash_as_finding(evaluation):
            ask_about_slips(evaluation, own, lambda then: self._with(then, trial)._completed(then, then.trial))
        evaluation.findings = name_readings(evaluation.findings, trial, find_kind(trial.kind).tables_by_name)
        return evaluation

    def _with(self, corrected: Evaluation, recorded: Trial) -> "Campaign":
        """As it would be with a trial corrected, which matters where a design draws on it, as a canal's does."""
        if (name := folded(recorded.name)) not in self.named_trials:
            return self
        other, key = copy(self), (recorded.identity, recorded.digest)
        other._by_name = {**self._by_name, name: {**self._by_name[name], key: corrected.trial}}
        self._cache.alone[_content_key(corrected.trial)] = corrected
        return other

    def _completed(self, own: Evaluation, trial: Trial) -> Evaluation:
        """A trial's own results, with what its design and its neighbours add."""
        parts: dict[str, Any] = {name: copy(part) for name, part in vars(own).items() if isinstance(part, list | dict)}
        evaluation = replace(own, **parts, trial=trial, fingerprint=self._fingerprint(trial))
        if (site_check := find_kind(trial.kind).site_check) and evaluation.results:
            with crash_as_finding(evaluation):
                others = self.earlier(trial) if site_check.earlier else self.beside(trial, site_check.kind)
                site_check.check(evaluation, [self.alone(each) for each in others])
        if design := self.design_of(trial):
            self._compare(design, evaluation)
        elif trial.design:
            evaluation.add_finding(DESIGN_MISSING, design=trial.design)
        if isinstance(evaluation.detail, Survey):
            from fieldkit.diagnosis import finish_survey  # no other kind need wait for it

            finish_survey(evaluation)
        if record := self.record_of(trial):
            with crash_as_finding(evaluation):
                serve(record, design, map(self.alone, self.at_farm(trial)), evaluation)
            if record.targets:
                _add_targets(record, evaluation)
        evaluation.findings = by_severity(evaluation.findings)
        return evaluation

    def _fingerprint(self, trial: Trial) -> str:
        """Of all that a trial's results depend on, found without evaluating it."""
        design = self.design_of(trial)
        beside = (other for kind in self.neighbour_kinds(trial) for other in self.beside(trial, kind))
        drawn_on = (*beside, *self.earlier(trial), self.record_of(trial), *self.at_farm(trial))
        others = (other.digest for other in drawn_on if other)
        return _hashed(trial.digest, self._design_fingerprint(design, trial.campaign) if design else "", *others)

    def _design_fingerprint(self, design: Design, campaign: str | None) -> str:
        named = (trial.digest for name in design.trial_names for trial in self.named(name, campaign))
        return _hashed(design.digest, *sorted(named))

    def _compare(self, design: Design, evaluation: Evaluation) -> None:
        evaluation.design, evaluation.design_kind = design.name, design.kind
        if not evaluation.results:
            return
        compare = all_design_kinds()[design.kind].compare.get(evaluation.trial.kind)
        given_before = len(evaluation.results)
        if compare:
            with crash_as_finding(evaluation):
                campaign = evaluation.trial.campaign
                compare(self.predict(design, campaign), evaluation, _Scope(self, campaign))
        compare_with_targets(design, evaluation)
        if not evaluation.comparisons and len(evaluation.results) == given_before:
            evaluation.add_finding(DESIGN_SILENT, design=design.name)
        _flag_misses(evaluation, evaluation.comparisons)


def _add_targets(record: Design, evaluation: Evaluation) -> None:
    """A site's targets hold for the results on which the trial's own design is silent."""
    targets = {name: each for name, each in record.targets.items() if name not in evaluation.comparisons}
    compare_with_targets(replace(record, targets=targets), evaluation)
    if compared := [name for name in targets if name in evaluation.comparisons]:
        evaluation.design = evaluation.design or record.name
        _flag_misses(evaluation, compared)


def _flag_misses(evaluation: Evaluation, names: Iterable[str]) -> None:
    for comparison in (evaluation.comparisons[name] for name in names):
        if comparison.outside and not comparison.favourable:
            evaluation.add_finding(
                TOO_CLOSE if comparison.inconclusive else OFF_DESIGN,
                result=comparison.result.label,
                measured=comparison.result.amount(),
                aim=comparison.goal,
            )


class _Scope(NamedTuple):
    """The trials as one campaign's designs see them: the `Trials` of `designs.declaration`."""

    whole: Campaign
    campaign: str | None

    def find(self, name: str, out: Outcome, *kinds: str) -> Evaluation | None:
        trials = [trial for trial in self.whole.named(name, self.campaign) if trial.kind in kinds]
        if len(trials) == 1:
            return self.whole.alone(trials[0])
        out.add_finding(TRIAL_MISSING, trial=name, kinds=kinds, count=len(trials))
        return None

    def at_same_site(self, evaluation: Evaluation, kind: str) -> list[Evaluation]:
        return [self.whole.alone(trial) for trial in self.whole.beside(evaluation.trial, kind)]


@dataclass(frozen=True)
class Assessment:
    """All that there is to say of a campaign: what the commands print and the report shows."""

    evaluations: list[Evaluation]
    predictions: list[Prediction]
    summaries: list[Summary]
    withdrawn: list[Withdrawn] = field(default_factory=list)  # in none of the above
    selection: Selection = field(default_factory=Selection)  # by which the trials were chosen
    other_sites: Collection[str] = ()  # the store's, which a report for one site must not name

    @property
    def is_empty(self) -> bool:
        return not (self.evaluations or self.predictions or self.withdrawn)

    @property
    def has_error(self) -> bool:
        return any(each.has_error for each in (*self.evaluations, *self.predictions, *self.summaries))


def earlier_kind(trial: Trial) -> str | None:
    """The kind of the earlier trials at its site that it is compared with, if it has a site and a date."""
    site_check = find_kind(trial.kind).site_check
    return site_check.kind if site_check and site_check.earlier and trial.site and trial.date else None


@cache
def _neighbouring_kinds() -> frozenset[str]:
    return frozenset(("pump", *(kind.site_check.kind for kind in all_kinds().values() if kind.site_check)))


def _content_key(trial: Trial) -> object:
    """The digest is blind to rows and to the reader's remarks, and findings give both."""
    rows = tuple((reading.row, reading.column) for _table, reading in trial.readings())
    return trial.digest, rows, str([remark.to_record() for remark in trial.remarks])


def _hashed(*parts: str) -> str:
    return hashlib.sha256(" ".join((method_version(), *parts)).encode()).hexdigest()
