"""Makes docs/images from the demo: a beam sheet, and the bars of an interior joint.

Needs pdftoppm, from Poppler.
"""

import math
import subprocess
import tempfile
from pathlib import Path

from cage_picture import cage_picture
from PIL import Image

from tulangan.detailing.examples.catalog import DEMO, EXAMPLES
from tulangan.detailing.model.result import Result
from tulangan.detailing.pipeline import design_building
from tulangan.detailing.settings.load import parse_settings
from tulangan.drawings.drawing_set import drawing_set
from tulangan.drawings.sheet.pdf import write_pdf
from tulangan.drawings.views.context import Context
from tulangan.drawings.views.joints.parts import JointParts

FOLDER = Path(__file__).resolve().parents[1] / "docs" / "images"
MOST_BYTES = 250_000


def beam_sheet(result: Result) -> Image.Image:
    """The fullest of the beam sheets."""
    sheet = max(
        drawing_set(result)["S3-beams"],
        key=lambda sheet: sum(math.prod(view.size) for view, _ in sheet.page.views),
    )
    with tempfile.TemporaryDirectory() as scratch:
        pdf, stem = Path(scratch, "sheet.pdf"), Path(scratch, "sheet")
        write_pdf([sheet], pdf, sheet.title)
        subprocess.run(["pdftoppm", "-r", "260", "-singlefile", pdf, stem], check=True)
        with Image.open(stem.with_suffix(".ppm")) as page:
            return page.reduce(2)


def joint_cage(result: Result) -> Image.Image:
    """The lowest joint with four beams."""
    joints = result.frame.joints
    inner = [i for i, joint in enumerate(joints) if len(joint.ends) == 4]
    lowest = min(inner, key=lambda i: joints[i].top)
    return cage_picture(JointParts(Context(result), [lowest]), width=1200)


def save(image: Image.Image, name: str, colours: int) -> None:
    path = FOLDER / name
    image.quantize(colours, Image.Quantize.MAXCOVERAGE).save(path, optimize=True)
    if path.stat().st_size > MOST_BYTES:
        raise SystemExit(f"{path} has more than {MOST_BYTES} bytes")


def main() -> None:
    example = EXAMPLES[DEMO]
    settings = parse_settings(example.project, ["project.sheet=A3"])
    result = design_building(example.building(), settings)
    FOLDER.mkdir(exist_ok=True)
    save(beam_sheet(result), "beam-sheet.png", 64)
    save(joint_cage(result), "joint-cage.png", 256)


if __name__ == "__main__":
    main()
