"""Elements to IFC entities, in a chosen schema, unit, form, place and order."""

import hashlib
import math
import random

import ifcopenshell
import ifcopenshell.guid
import numpy as np
import shapely

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3")
UNITS = {"mm": 1.0, "m": 1000.0, "ft": 304.8}
FORMS = ("extrusion", "across", "brep", "advanced_brep", "tessellation", "mapped")
"""IFC2X3 has neither advanced BReps nor tessellations, so there they are a BRep and a surface model."""

_IDENTITY = np.eye(3)


def write(path, elements, **options):
    path.write_text(build(elements, **options).to_string(), encoding="ascii")
    return path


def build(
    elements, schema="IFC4", unit="mm", form="extrusion", turn=0.0, origin=(0, 0, 0), shuffle=None, storeys=()
):
    """`turn`, in degrees, and `origin` place the site. `storeys` are pairs of a name and an elevation.

    `shuffle` is a seed that changes the order of the elements and every GlobalId, as a new export would.
    """
    writer = _Writer(schema, unit, form, shuffle)
    elements = list(elements)
    if shuffle is not None:
        random.Random(shuffle).shuffle(elements)
    writer.building(elements, turn, origin, storeys)
    return writer.file


class _Writer:
    def __init__(self, schema, unit, form, seed):
        self.file = ifcopenshell.file(schema=schema)
        self.new = self.file.create_entity
        self.old, self.unit, self.scale, self.form = schema == "IFC2X3", unit, UNITS[unit], form
        self.seed, self.count, self.maps, self.materials = seed, 0, {}, {}
        self.context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes())

    def building(self, elements, turn, origin, storeys):
        units = self.new("IfcUnitAssignment", [self.length_unit()])
        project = self.rooted("IfcProject", UnitsInContext=units, RepresentationContexts=[self.context])
        cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
        axes = self.axes(origin, np.array([(cos, sin, 0), (-sin, cos, 0), (0, 0, 1)]))
        self.place = self.new("IfcLocalPlacement", None, axes)
        site = self.rooted("IfcSite", ObjectPlacement=self.place)
        building = self.rooted("IfcBuilding", Name="Test building", ObjectPlacement=self.placement())
        self.aggregate(project, [site])
        self.aggregate(site, [building])
        homes = [
            self.rooted(
                "IfcBuildingStorey",
                Name=name,
                Elevation=z / self.scale,
                ObjectPlacement=self.placement((0, 0, z)),
            )
            for name, z in storeys
        ]
        self.aggregate(building, homes)
        filed = {}
        for element in elements:
            foot = min((body.origin[2] for body in element.bodies), default=0)
            index = (
                max(sum(z <= foot for _, z in storeys) - 1, 0) if element.storey is None else element.storey
            )
            filed.setdefault(index, []).append(self.element(element))
        for index, products in filed.items():
            home = homes[index] if homes else building
            self.rooted("IfcRelContainedInSpatialStructure", RelatedElements=products, RelatingStructure=home)

    def length_unit(self):
        prefix = "MILLI" if self.unit == "mm" else None
        metre = self.new("IfcSIUnit", UnitType="LENGTHUNIT", Prefix=prefix, Name="METRE")
        if self.unit != "ft":
            return metre
        factor = self.new("IfcMeasureWithUnit", self.new("IfcLengthMeasure", 0.3048), metre)
        exponents = self.new("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
        return self.new("IfcConversionBasedUnit", exponents, "LENGTHUNIT", "FOOT", factor)

    def rooted(self, ifc_class, guid=None, **attributes):
        self.count += 1
        digest = hashlib.sha256(f"{self.seed} {self.count}".encode()).hexdigest()[:32]
        return self.new(ifc_class, GlobalId=guid or ifcopenshell.guid.compress(digest), **attributes)

    def aggregate(self, whole, parts):
        if parts:
            self.rooted("IfcRelAggregates", RelatingObject=whole, RelatedObjects=parts)

    def element(self, element):
        product = self.product(element.ifc_class, element.bodies, element.guid)
        product.Name = element.name
        if element.predefined:
            product.PredefinedType = element.predefined
        if element.material is not None:
            material = self.material(element.material)
            self.rooted("IfcRelAssociatesMaterial", RelatedObjects=[product], RelatingMaterial=material)
        for name, values in element.properties.items():
            properties = [self.property(*item) for item in values.items()]
            group = self.rooted("IfcPropertySet", Name=name, HasProperties=properties)
            self.rooted(
                "IfcRelDefinesByProperties", RelatedObjects=[product], RelatingPropertyDefinition=group
            )
        for prism in element.openings:
            void = self.product("IfcOpeningElement", [prism])
            self.rooted("IfcRelVoidsElement", RelatingBuildingElement=product, RelatedOpeningElement=void)
        self.aggregate(product, [self.element(part) for part in element.parts])
        return product

    def material(self, material):
        if isinstance(material, str):
            if material not in self.materials:
                self.materials[material] = self.new("IfcMaterial", material)
            return self.materials[material]
        layers = [self.new("IfcMaterialLayer", self.material(name), t / self.scale) for name, t in material]
        return self.new("IfcMaterialLayerSet", layers)

    def property(self, name, value):
        if not isinstance(value, tuple):
            value = "IfcBoolean" if isinstance(value, bool) else "IfcLabel", value
        return self.new("IfcPropertySingleValue", name, None, self.new(*value))

    def product(self, ifc_class, bodies, guid=None):
        if not bodies:
            return self.rooted(ifc_class, guid, ObjectPlacement=self.placement())
        # One body is drawn in its own axes, as a family instance is. Several are drawn in the site's.
        own = len(bodies) == 1 and self.form in ("extrusion", "tessellation", "advanced_brep")
        placement = self.placement(bodies[0].origin, bodies[0].axes) if own else self.placement()
        kinds, items = zip(*(self.item(body, own) for body in bodies), strict=True)
        shape = self.new("IfcProductDefinitionShape", None, None, [self.body(kinds[0], items)])
        return self.rooted(ifc_class, guid, ObjectPlacement=placement, Representation=shape)

    def body(self, kind, items):
        return self.new("IfcShapeRepresentation", self.context, "Body", kind, items)

    def item(self, prism, own):
        if self.form == "mapped":
            return "MappedRepresentation", self.mapped(prism)
        if self.form in ("extrusion", "across"):
            return "SweptSolid", self.extrusion(prism.across() if self.form == "across" else prism, own)
        corners = prism.corners() if own else prism.origin + prism.corners() @ prism.axes
        if self.form == "tessellation" and not self.old:
            points = self.new("IfcCartesianPointList3D", (corners / self.scale).tolist())
            indices = [[corner + 1 for corner in face] for face in _triangles(prism)]
            return "Tessellation", self.new("IfcTriangulatedFaceSet", Coordinates=points, CoordIndex=indices)
        if self.form == "advanced_brep" and not self.old:
            return "AdvancedBrep", self.advanced_brep(corners, _faces(prism))
        points = [self.point(corner) for corner in corners]
        faces = []
        for face in _triangles(prism) if self.form == "tessellation" else _faces(prism):
            loop = self.new("IfcPolyLoop", [points[corner] for corner in face])
            faces.append(self.new("IfcFace", [self.new("IfcFaceOuterBound", loop, True)]))
        if self.form == "tessellation":
            faces = [self.new("IfcConnectedFaceSet", faces)]
            return "SurfaceModel", self.new("IfcFaceBasedSurfaceModel", faces)
        return "Brep", self.new("IfcFacetedBrep", self.new("IfcClosedShell", faces))

    def extrusion(self, prism, own):
        if prism.radius:
            centre = self.new("IfcAxis2Placement2D", self.point((0, 0)))
            profile = self.new("IfcCircleProfileDef", "AREA", None, centre, prism.radius / self.scale)
        else:
            points = [self.point(point) for point in prism.profile]
            outline = self.new("IfcPolyline", [*points, points[0]])
            profile = self.new("IfcArbitraryClosedProfileDef", "AREA", None, outline)
        position = self.axes() if own else self.axes(prism.origin, prism.axes)
        up = self.direction((0, 0, 1))
        return self.new("IfcExtrudedAreaSolid", profile, position, up, prism.length / self.scale)

    def mapped(self, prism):
        key = (tuple(prism.profile), prism.length)
        if key not in self.maps:
            body = self.body("SweptSolid", [self.extrusion(prism, own=True)])
            self.maps[key] = self.new("IfcRepresentationMap", self.axes(), body)
        x, y, z = map(self.direction, prism.axes)
        target = self.new("IfcCartesianTransformationOperator3D", x, y, self.point(prism.origin), 1.0, z)
        return self.new("IfcMappedItem", self.maps[key], target)

    def advanced_brep(self, corners, loops):
        """Two faces share each edge, so one of them runs against it."""
        points = [self.point(corner) for corner in corners]
        vertices = [self.new("IfcVertexPoint", point) for point in points]
        edges, faces = {}, []
        for loop in loops:
            pairs = list(zip(loop, [*loop[1:], loop[0]], strict=True))
            oriented = []
            for a, b in pairs:
                low, high = sorted((a, b))
                if (low, high) not in edges:
                    run = self.new("IfcVector", self.direction(corners[high] - corners[low]), 1.0)
                    line = self.new("IfcLine", points[low], run)
                    edges[low, high] = self.new("IfcEdgeCurve", vertices[low], vertices[high], line, True)
                oriented.append(self.new("IfcOrientedEdge", EdgeElement=edges[low, high], Orientation=a < b))
            normal = sum(np.cross(corners[a], corners[b]) for a, b in pairs)
            axes = [corners[loop[1]] - corners[loop[0]], None, normal]
            plane = self.new("IfcPlane", self.axes(corners[loop[0]], axes))
            bound = self.new("IfcFaceOuterBound", self.new("IfcEdgeLoop", oriented), True)
            faces.append(self.new("IfcAdvancedFace", [bound], plane, True))
        return self.new("IfcAdvancedBrep", self.new("IfcClosedShell", faces))

    def point(self, point):
        return self.new("IfcCartesianPoint", [float(value) / self.scale for value in point])

    def direction(self, vector):
        return self.new("IfcDirection", [float(value) / math.hypot(*vector) for value in vector])

    def axes(self, origin=(0, 0, 0), axes=_IDENTITY):
        if axes is _IDENTITY:
            return self.new("IfcAxis2Placement3D", self.point(origin))
        z, x = self.direction(axes[2]), self.direction(axes[0])
        return self.new("IfcAxis2Placement3D", self.point(origin), z, x)

    def placement(self, origin=(0, 0, 0), axes=_IDENTITY):
        return self.new("IfcLocalPlacement", self.place, self.axes(origin, axes))


def _faces(prism):
    """As indices into its corners, anticlockwise from outside."""
    n = len(prism.profile)
    sides = [[i, (i + 1) % n, n + (i + 1) % n, n + i] for i in range(n)]
    return [list(range(n))[::-1], list(range(n, 2 * n)), *sides]


def _triangles(prism):
    n, index = len(prism.profile), {tuple(point): i for i, point in enumerate(prism.profile)}
    pieces = shapely.orient_polygons(shapely.constrained_delaunay_triangles(shapely.Polygon(prism.profile)))
    caps = [[index[point] for point in piece.exterior.coords[:3]] for piece in pieces.geoms]
    sides = [triangle for a, b, c, d in _faces(prism)[2:] for triangle in ([a, b, c], [a, c, d])]
    return [*(cap[::-1] for cap in caps), *([n + i for i in cap] for cap in caps), *sides]
