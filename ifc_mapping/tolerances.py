"""Every distance and share by which the reader judges a model. Lengths are in mm."""

import math

# What meets what

SLIP = 30.0
"""A modeller may misplace the end of a member by this much, and mean nothing by it."""

TOUCH = 50.0
"""Faces this close are in contact. It covers drawing slips, grout and bearing pads."""

REACH = 200.0
"""A member's end joins what lies this far ahead of it. Modellers stop members at a finish or a wider beam."""

OFF_ROUND = 0.123
"""Added to the place of a cut, which then misses the round places at which corners lie and bars end."""

COLLINEAR = math.radians(5)
"""Pieces of one beam differ in direction by less than this."""

MIN_CROSSING = math.radians(15)
"""At a flatter angle, one beam runs beside another rather than resting on it."""

MAX_JOINT_DEPTH = 2500.0
"""The deepest beam that can fill the gap between a column and the one above."""

MIN_STACKED = 0.3
"""A column goes on from the one under it if they share this much of the lesser section."""

MAX_CANTILEVER = 4500.0
"""A longer beam with a free end must rest on something that is not part of the frame."""

# What a member looks like

UNNAMED = ("unknown", "finish")
"""The substances that do not say what a member is made of: a finish only names its surface."""

MAY_BE_CONCRETE = ("concrete", *UNNAMED)

MIN_SECTION = 100.0
"""No column or beam of a concrete frame is thinner."""

MIN_SOLID_SECTION = 140.0
"""With no word on its material, a member must be this thick to be taken for concrete."""

MIN_SOLID_FILL = 0.7
"""And it must fill this share of its convex outline, which no rolled or hollow steel section does."""

MIN_MASSIVE_SECTION = 200.0
"""A solid column or beam this thick is not of iron, whatever its material is called."""

MAX_PITCH = 1.0
"""The steepest slope of a beam or slab that is a roof."""

MIN_NOTCH = 0.15
"""A column that lacks this share of the rectangle round it is an L or a T. Less is a notch."""

MAX_COLUMN_SECTION = 3000.0
"""If the typical column is thicker, the length unit is wrong."""

MIN_MEMBER = 1000.0
"""A loose solid of an element that is shorter than this is an offcut, not a member of its own."""

MAX_PAD_AREA = 30e6
"""In mm². A base slab that is no larger is a pad footing."""

MIN_STRETCH = 300.0
"""A change of section over a shorter length is a notch or a corbel."""

MAX_LEAN = math.radians(20)
"""From the vertical. What leans more is a brace."""

MAX_SLOPE = 0.06
"""Of a beam or slab that counts as level. Falls for drainage are less."""

MIN_CONCRETE_SLAB = 40.0
"""What is named as concrete and is thinner is a screed or a skin."""

SLAB_THICKNESS = (70.0, 600.0)
"""The range in which a slab of unnamed material is taken for concrete."""

# Walls

WALL_THICKNESS = (60.0, 800.0)
"""What is thinner is a skin, and what is thicker is bent or is no wall."""

MAX_CORE_WALL = 2000.0
"""But the core of a tower may be this thick, where it is at least twice as long."""

MIN_WALL = 200.0
"""What is shorter or lower, clear of the frame, is an offcut."""

SLIT = (10.0, 80.0)
"""A gap of this width between a concrete wall and its frame is a slit."""

MIN_SLIT_AMONG_SLIPS = 20.0
"""Beside a column that is drawn out of plumb, narrower gaps come about on three sides by chance."""

PLUMB = 2.0
"""A column whose ends are farther than this from one vertical leans."""

MIN_OPENING = 0.1e6
"""In mm². A smaller hole is a sleeve or a vent."""

MIN_CONCRETE_WALLS = 1 / 3
"""Of the area of all its walls, in a building that concrete walls carry."""

MAX_MASONRY_HEIGHT = 31_000.0
"""Walls that alone carry a taller building are concrete."""

PENTHOUSE = 1 / 8
"""Walls that hold a floor of less than this share of the largest make no storey (practice)."""

MAX_PENTHOUSE_SHARE = 0.02
"""Nor does a frame that small, if it has less than this share of the area of all the floors under it."""

SET_BACK = 2 / 3
"""And if it encloses less than this share of its roof. A larger one is a storey whose slab is not drawn."""

# Levels

LEVEL_SPREAD = 700.0
"""Beams and slabs this near a level belong to it, as do those of a sunken bathroom or a stepped floor."""

MIN_STOREY = 2000.0
"""Less than this under a floor is a foundation pit; between two floors, one of them is a landing."""

MIN_SPLIT_LEVEL = 0.2
"""A level between floors is a floor of its own if it has this share of the area of the nearest."""

MAX_PLINTH = 1200.0
"""A ground floor stands at most this far from a file's zero, and a column's foot this far above the base."""

TOWER = 31_000.0
"""A building that rises higher than this has its foot in the ground: a storey under its zero is a
basement."""

# Floors

ASSUMED_SLAB = 150.0
"""The thickness of a floor that is not drawn."""

MIN_DRAWN_SHARE = 0.25
"""Slabs that cover less of a floor's bays are landings or balconies, and the floor itself is not drawn."""

MIN_COVERED_BAY = 0.3
"""A bay with less than this share of it under a slab or a roof is bare."""

OVERHANG = 3000.0
"""How far beyond its columns and beams a floor can carry anything."""

LUMP_SPACING = 1000.0
"""Between the lumps of a wall or a roof."""

# Isolators

MIN_ISOLATOR = (300.0, 80.0)
"""Its width and its height, unless something says that it is meant for earthquakes."""

MAX_ISOLATOR = (3000.0, 2000.0)
"""What is wider or taller is only named after one."""

MAX_OVER_ISOLATORS = 3500.0
"""From them up to the feet of the columns, through their caps and the beams of their floor."""

MAX_ON_BEARINGS = 0.2
"""Up to this share of the columns may stand on bearings, as those of a stair or a bridge do, in a building
that is fixed to the ground."""

# Several structures

MIN_STRUCTURE = 20e6
"""In mm², within its columns and walls. A smaller one beside a building is a porch or a gate, and is not
rated."""

MIN_BREADTH = 1000.0
"""Columns and walls that lie in a narrower band are one frame of a structure, and not a whole one."""

MIN_JOINT = SLIP + 5.0
"""A gap that is wider, runs right through a building and has columns or walls on both sides, is an
expansion joint."""

# Linked files

MAX_LINK_SHIFT = 100.0
"""Finishes on one face move a column's centre by less. A whole frame that is farther off is misplaced."""

# When to refuse

MAX_LEFT_OUT = 0.10
"""The share of the structure's volume that may be outside the frame that is rated."""

MAX_BETWEEN_FLOORS = 0.25
"""The share of the slab area that may lie between or above the floors, and of the walls that may be lost
there."""

SAME_DIGITS = 5
"""Shapes that agree to so many decimals of a millimetre are alike, and are worked out once."""
