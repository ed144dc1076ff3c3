// Colours and type, shared by all pages.

#let colour = json(bytes(sys.inputs.colours)).pairs().map(((name, hex)) => (name, rgb(hex))).to-dict()

// The Japanese font spaces Cyrillic, Greek and curly quotes like ideographs, so they come from the other.
#let families = ((name: "DejaVu Sans", covers: regex("[\u{370}-\u{52f}‘’“”°]")), "IPAexGothic", "DejaVu Sans")

// The Japanese font has one weight. An outline makes it bold.
#let bold(body, fill: colour.ink) = text(fill: fill, stroke: 0.032em + fill, tracking: 0.012em, body)
#let muted(body) = text(fill: colour.muted, body)
#let code(body) = text(font: ("DejaVu Sans Mono", "IPAexGothic", "DejaVu Sans"), size: 0.9em, body)

#let toned(body, tone) = {
  if tone == "bad" { bold(body, fill: colour.safety) }
  else if tone == "caution" { text(fill: colour.caution, body) }
  else if tone == "muted" { muted(body) }
  else if tone == "code" { code(body) }
  else { body }
}

#let tag(body, fill) = box(fill: fill, radius: 1.5pt, inset: (x: 4pt), outset: (y: 2.2pt), bold(body, fill: white))
#let hairline = 0.4pt + colour.rule
