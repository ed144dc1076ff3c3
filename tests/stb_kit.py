"""One small building as ST-Bridge, in the spellings of versions 1.4, 2.0 and 2.1.

It has one bay of 6 m by 5 m and two storeys of 3.5 m, with a slit wall in the lower one.
"""

from itertools import product

VERSIONS = ("1.4.00", "2.0.2", "2.1.0")

_SECTIONS = {
    "1": """
<StbSecColumn_RC id="1" name="C1" floor="1" D_reinforcement_main="D22" D_reinforcement_band="D13"
  strength_concrete="FC27">
 <StbSecFigure><StbSecRect DX="700" DY="500"/></StbSecFigure>
 <StbSecBar_Arrangement><StbSecRect_Column_Same count_main_X_1st="5" count_main_Y_1st="3"
  count_main_total="12"
  pitch_band="100" count_band_dir_X="2" count_band_dir_Y="4"/></StbSecBar_Arrangement>
</StbSecColumn_RC>
<StbSecBeam_RC id="2" name="G1" D_reinforcement_main="D22" D_stirrup="D10">
 <StbSecFigure><StbSecHaunch width_start="400" depth_start="900" width_center="400" depth_center="700"
  width_end="400" depth_end="700"/></StbSecFigure>
 <StbSecBar_Arrangement>{bars}</StbSecBar_Arrangement>
</StbSecBeam_RC>
<StbSecSlab_RC id="3" name="S1"><StbSecFigure><StbSecStraight depth="150"/></StbSecFigure></StbSecSlab_RC>
<StbSecWall_RC id="4" name="W18" depth="180"><StbSecBar_Arrangement>
 <StbSecDouble_Net D="D13" pitch="200" pos="VERTICAL"/><StbSecDouble_Net D="D10" pitch="200"
  pos="HORIZONTAL"/>
</StbSecBar_Arrangement></StbSecWall_RC>""",
    "2.0": """
<StbSecColumn_RC id="1" name="C1" floor="1" strength_concrete="Fc27">
 <StbSecFigureColumn_RC><StbSecColumn_RC_Rect width_X="700" width_Y="500"/></StbSecFigureColumn_RC>
 <StbSecBarArrangementColumn_RC><StbSecBarColumn_RC_RectSame D_main="D22" D_band="D13" N_main_X_1st="5"
  N_main_Y_1st="3" N_main_total="12" pitch_band="100" N_band_direction_X="2" N_band_direction_Y="4"/>
 </StbSecBarArrangementColumn_RC>
</StbSecColumn_RC>
<StbSecBeam_RC id="2" name="G1">
 <StbSecFigureBeam_RC><StbSecBeam_RC_Haunch pos="START" width="400" depth="900"/>
  <StbSecBeam_RC_Haunch pos="CENTER" width="400" depth="700"/></StbSecFigureBeam_RC>
 <StbSecBarArrangementBeam_RC>{bars}</StbSecBarArrangementBeam_RC>
</StbSecBeam_RC>""",
    "2.1": """
<StbSecColumn_RC id="1" name="C1" floor="1" strength_concrete="Fc27">
 <StbSecFigureColumn_RC><StbSecColumnRect width_X="700" width_Y="500"/></StbSecFigureColumn_RC>
 <StbSecBarArrangementColumn_RC><StbSecBarColumnRectSame><StbSecBarColumnRectSameSimple D_main="D22"
  D_hoop="D13"
  N_X="5" N_Y="3" pitch_hoop="100" N_hoop_X="2" N_hoop_Y="4"/></StbSecBarColumnRectSame>
 </StbSecBarArrangementColumn_RC>
</StbSecColumn_RC>
<StbSecBeam_RC id="2" name="G1">
 <StbSecFigureBeam_RC order="1"><StbSecBeamTaper start_width="400" start_depth="900" end_width="400"
  end_depth="700"/></StbSecFigureBeam_RC>
 <StbSecFigureBeam_RC order="2"><StbSecBeamStraight width="400" depth="700"/></StbSecFigureBeam_RC>
 {bars}
</StbSecBeam_RC>""",
}
_PLATES = """
<StbSecSlab_RC id="3" name="S1"><StbSecFigureSlab_RC><StbSecSlab_RC_Straight
  depth="150"/></StbSecFigureSlab_RC>
</StbSecSlab_RC>
<StbSecWall_RC id="4" name="W18"><StbSecFigureWall_RC><StbSecWall_RC_Straight t="180"/></StbSecFigureWall_RC>
 <StbSecBarArrangementWall_RC><StbSecBarWall_RC_DoubleNet D="D13" pitch="200" pos="VERTICAL"/>
 <StbSecBarWall_RC_DoubleNet D="D10" pitch="200" pos="HORIZONTAL"/></StbSecBarArrangementWall_RC>
</StbSecWall_RC>
<StbSecOpen_RC id="5" length_X="1500" length_Y="1200"/>"""
_BEAM_BARS = {
    "1": '<StbSecBeam_Start_Center_End_Section pos="{0}" count_main_top_1st="{1}" count_main_top_2nd="{2}" '
    'count_main_bottom_1st="{3}" pitch_stirrup="{4}" count_stirrup="2"/>',
    "2.0": '<StbSecBarBeam_RC_ThreeTypes pos="{0}" D_main="D22" D_stirrup="D10" N_main_top_1st="{1}" '
    'N_main_top_2nd="{2}" N_main_bottom_1st="{3}" pitch_stirrup="{4}" N_stirrup="2"/>',
    "2.1": "<StbSecBarArrangementBeam_RC>"
    '<StbSecBarBeamSimple D_stirrup="D10" N_stirrup="2" pitch_stirrup="{4}">'
    '<StbSecBarBeamSimpleMain pos="TOP" step="1" D="D22" N="{1}"/>'
    '<StbSecBarBeamSimpleMain pos="TOP" step="2" D="D22" N="{2}"/>'
    '<StbSecBarBeamSimpleMain pos="BOTTOM" step="1" D="D22" N="{3}"/>'
    "</StbSecBarBeamSimple></StbSecBarArrangementBeam_RC>",
}
_ALONG_A_BEAM = (("START", 4, 2, 3, 100), ("CENTER", 3, 0, 4, 200), ("END", 4, 0, 3, 100))


def st_bridge(version="2.0.2", name="試験棟"):
    old, family = version[0] == "1", version[0] if version[0] == "1" else version[:3]
    node_key = "idNode" if old else "id_node"
    corners = [(0, 0), (6000, 0), (6000, 5000), (0, 5000)]
    nodes = [(10 * level + n, *corners[n], 3500 * level) for level, n in product(range(3), range(4))]
    x, y, z = "xyz" if old else "XYZ"

    def ring(*ids):
        listed = "".join(f'<StbNodeid id="{own}"/>' for own in ids)
        return (
            f"<StbNodeid_List>{listed}</StbNodeid_List>"
            if old
            else f"<StbNodeIdOrder>{' '.join(map(str, ids))}</StbNodeIdOrder>"
        )

    columns = "".join(
        f'<StbColumn id="{n}" name="{n // 10 + 1}C1" id_section="1" kind_structure="RC" '
        f'{node_key}_bottom="{n}" {node_key}_top="{n + 10}"/>'
        for n, *_ in nodes[:8]
    )
    girders = "".join(
        f'<StbGirder id="{level + a}{b}" name="G1" id_section="2" kind_structure="RC" haunch_start="1500" '
        f'{node_key}_start="{level + a}" {node_key}_end="{level + b}"/>'
        for level, (a, b) in product((10, 20), ((0, 1), (1, 2), (3, 2), (0, 3)))
    )
    slabs = "".join(
        f'<StbSlab id="{n}" name="S1" id_section="3" kind_structure="RC">{ring(*range(n, n + 4))}</StbSlab>'
        for n in (10, 20)
    )
    place, size = 'position_X="1500" position_Y="900"', 'length_X="1500" length_Y="1200"'
    inside, beside = {
        "1": (f"<StbOpen {place} {size}/>", ""),
        "2.0": (
            '<StbOpenIdList><StbOpenId id="9"/></StbOpenIdList>',
            f'<StbOpens><StbOpen id="9" {place} {size}/></StbOpens>',
        ),
        "2.1": (
            "",
            f'<StbOpenArrangements><StbOpenArrangement id="9" id_member="1" '
            f'kind_member="WALL" id_section="5" {place}/></StbOpenArrangements>',
        ),
    }[family]
    wall = (
        '<StbWall id="1" name="W18" id_section="4" kind_structure="RC" slit_left="30" slit_bottom="20">'
        f"{ring(2, 3, 13, 12)}{inside}</StbWall>"
    )
    bars = "".join(_BEAM_BARS[family].format(*own) for own in _ALONG_A_BEAM)
    grades = "".join(
        f'<StbReinforcementStrength D="{size}" {"SD" if old else "strength"}="{grade}"/>'
        for size, grade in (("D10", "SD295A"), ("D13", "SD295A"), ("D22", "SD345"))
    )
    return f"""<?xml version="1.0" encoding="utf-8"?>
<ST_BRIDGE version="{version}"{"" if old else ' xmlns="https://www.building-smart.or.jp/dl"'}>
<StbCommon project_name="{name}" {"concrete_strength" if old else "strength_concrete"}="Fc24">
{grades}</StbCommon>
<StbModel>
<StbNodes>{"".join(f'<StbNode id="{n}" {x}="{a}" {y}="{b}" {z}="{c}"/>' for n, a, b, c in nodes)}</StbNodes>
<StbStories>{
        "".join(f'<StbStory id="{n}" name="{n + 1}階" height="{3500 * n}"/>' for n in range(3))
    }</StbStories>
<StbMembers><StbColumns>{columns}</StbColumns><StbGirders>{girders}</StbGirders>
<StbSlabs>{slabs}</StbSlabs><StbWalls>{wall}</StbWalls>{beside}</StbMembers>
<StbSections>{_SECTIONS[family].format(bars=bars)}{"" if old else _PLATES}</StbSections>
</StbModel></ST_BRIDGE>"""
