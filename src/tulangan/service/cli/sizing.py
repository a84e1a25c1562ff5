"""`tulangan size`."""

from pathlib import Path

from tulangan.detailing.design.sizing.search import size_structure
from tulangan.detailing.ifc.read import read_building
from tulangan.detailing.model.check import governing
from tulangan.detailing.model.result import Verdict
from tulangan.detailing.pipeline import design_building
from tulangan.detailing.settings.load import require_site
from tulangan.detailing.settings.resize import resized
from tulangan.detailing.settings.schema import Settings
from tulangan.detailing.settings.write import project_text
from tulangan.service.cli.status import exit_status
from tulangan.service.cli.terminal import (
    failure_lines,
    progress,
    refuse_to_overwrite,
    say,
    say_heading,
    say_verdict,
    show_table,
)

_VERDICTS = {
    "pass": "these sections meet every check that was made.",
    "fail": "larger sections alone do not mend everything.",
    "incomplete": "nothing fails, but some elements cannot be designed.",
}
_HEAD = "# The last overrides are the sections of `tulangan size`; they differ from the model.\n\n"


def size_model(model: Path, settings: Settings, from_code: bool, out: Path, force: bool) -> int:
    require_site(settings)
    refuse_to_overwrite(out, force, model)
    with progress() as step:
        step("Reading the model", None)
        building = read_building(model, settings)
        sizing = size_structure(
            building, settings, from_code, lambda number: step(f"Round {number}", None)
        )
        sized = settings.model_copy(update={"override": (*settings.override, *sizing.overrides)})
        verdict: Verdict = "fail"
        if sizing.passes:
            # Only the whole pipeline knows what was skipped.
            step("Checking the sections found", None)
            verdict = design_building(resized(building, sized), sized).status
    say_verdict(verdict, _VERDICTS[verdict])
    show_table(
        "Changes for the modeller",
        ("Kind", "Type", "Storey", ">Count", "From", "To"),
        ((c.kind, c.type_name, c.storey, len(c.guids), c.before, c.after) for c in sizing.changes),
    )
    if sizing.remaining:
        say_heading("What still fails")
        for check in governing(sizing.remaining):
            for line in failure_lines(check, ""):
                say(line)
    say()
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_text(_HEAD * bool(sizing.changes) + project_text(sized), encoding="utf-8")
    if sizing.changes:
        say(f"Wrote {out}. Until the model is changed, design these sections with:")
    else:
        say(f"No section was changed. Wrote your settings to {out}; design the model with:")
    say(f'  tulangan run "{model}" --project "{out}" --out out')
    return exit_status(verdict == "pass")
