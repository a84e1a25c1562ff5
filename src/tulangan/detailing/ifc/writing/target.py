"""What the writer must know of the file that it adds to."""

import math
from collections.abc import Container
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from ifcopenshell.util.unit import calculate_unit_scale, get_project_unit

from tulangan.detailing.ifc.emit import Entities
from tulangan.detailing.ifc.reading.entities import DAMAGE, GUID
from tulangan.detailing.ifc.reading.placements import Placements
from tulangan.detailing.model.building import Placement
from tulangan.detailing.model.geometry import Array, turning

_RESOLUTION = 0.001  # mm
_FARTHEST = 1e11  # mm: beyond any place on earth


@dataclass(frozen=True, eq=False)
class Floor:
    """A spatial element and its placement. `matrix` leads from the building's axes to its own."""

    reference: str
    guid: str
    placement: str
    matrix: Array


class Target:
    """`length`, `area` and `angle` turn mm, mm² and radians into the file's units.

    `kept` holds the numbers of the entities that the new file has from the source.
    """

    def __init__(self, model: Any, kept: Container[int], out: Entities, pose: Placement) -> None:
        self.model, self.out, self._kept, self._pose = model, out, kept, pose
        self.old_schema: bool = model.schema == "IFC2X3"
        self.length: float = 1e-3 / calculate_unit_scale(model)
        has_area = get_project_unit(model, "AREAUNIT") is not None
        self.area: float = 1e-6 / calculate_unit_scale(model, "AREAUNIT") if has_area else 1e-6
        self.angle: float = 1 / calculate_unit_scale(model, "PLANEANGLEUNIT")
        self.decimals = max(1, math.ceil(-math.log10(self.length * _RESOLUTION) - 1e-9))
        self.project: str = next((project.GlobalId for project in self._all("IfcProject")), "")
        self.owner = self._owner()
        self.context = self._context()
        self._floors: dict[int, Floor] = {}
        spaces = self._all("IfcSpatialStructureElement")
        self._spaces = {space.id() for space in spaces if not space.is_a("IfcSpace")}
        self._containers: dict[int, Any] = {}
        for link in self._all("IfcRelContainedInSpatialStructure"):
            with suppress(*DAMAGE):
                place = link.RelatingStructure
                self._containers |= dict.fromkeys(map(_number, link.RelatedElements), place)
        self._elements: dict[str, Any] = {}
        for element in self._all("IfcElement"):
            guid = str(element.get_argument(GUID))
            self._elements[guid] = None if guid in self._elements else element

    def element(self, guid: str) -> Any | None:
        """None also where several share the GlobalId: one must not be given another's verdict."""
        return self._elements.get(guid)

    def floor_of(self, element: Any | None) -> Floor | None:
        """The storey that holds the element or its assembly, or else the building."""
        seen = set()
        with suppress(*DAMAGE):
            while element is not None and element.id() not in seen:
                seen.add(element.id())
                if element.id() in self._spaces:
                    return self._floor(element)
                element = self._containers.get(element.id()) or _whole_of(element)
        for kind in ("IfcBuilding", "IfcSpatialStructureElement"):
            for place in self._all(kind):
                return self._floor(place)
        return None

    @property
    def world(self) -> Array:
        """From the building's axes to the world's, both in the file's unit."""
        matrix = np.eye(4)
        matrix[:3, :3] = turning(self._pose.angle).T
        matrix[:3, 3] = np.array(self._pose.origin) * self.length
        return matrix

    def _floor(self, place: Any) -> Floor:
        if place.id() not in self._floors:
            local, placement, matrix = place.ObjectPlacement, "$", self.world
            # Without a sound placement to hang from, the bars are placed in the world.
            with suppress(*DAMAGE):
                if local.is_a("IfcLocalPlacement"):
                    relative = np.linalg.inv(Placements().world(local)) @ matrix
                    if np.abs(relative).max() < _FARTHEST * self.length:
                        placement, matrix = f"#{local.id()}", relative
            self._floors[place.id()] = Floor(f"#{place.id()}", place.GlobalId, placement, matrix)
        return self._floors[place.id()]

    def _all(self, kind: str) -> list[Any]:
        return sorted((e for e in self.model.by_type(kind) if e.id() in self._kept), key=_number)

    def _owner(self) -> str:
        """IFC2X3 demands a history, and a new one would need the clock: the project's is used."""
        if not self.old_schema:
            return "$"
        for history in self._all("IfcOwnerHistory"):
            return f"#{history.id()}"
        add = self.out.add
        maker = add("IFCORGANIZATION($,'Tulangan',$,$,$)")
        person = add("IFCPERSON($,'Tulangan',$,$,$,$,$,$)")
        user = add(f"IFCPERSONANDORGANIZATION({person},{maker},$)")
        program = add(f"IFCAPPLICATION({maker},'1','Tulangan','Tulangan')")
        return add(f"IFCOWNERHISTORY({user},{program},$,.ADDED.,$,$,$,0)")

    def _context(self) -> str:
        contexts = self._all("IfcGeometricRepresentationContext")
        if not contexts:
            origin = self.out.add("IFCCARTESIANPOINT((0.,0.,0.))")
            axes = self.out.add(f"IFCAXIS2PLACEMENT3D({origin},$,$)")
            return self.out.add(f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{axes},$)")
        best = max(
            contexts,
            key=lambda c: (
                c.ContextType == "Model",
                c.ContextIdentifier == "Body",
                not c.is_a("IfcGeometricRepresentationSubContext"),
            ),
        )
        return f"#{best.id()}"


def _whole_of(part: Any) -> Any | None:
    return next((link.RelatingObject for link in getattr(part, "Decomposes", ())), None)


def _number(entity: Any) -> int:
    return int(entity.id())
