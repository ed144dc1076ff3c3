// A report, given how to set its first page. All its words arrive as data, from typesetting.py.

#import "style.typ": *
#import "blocks.typ": blocks

#let report = json(bytes(sys.inputs.document))

#let pages(first-page, runs-on: false) = {
  set document(title: report.first.kicker + ": " + report.first.title, date: none)
  set text(font: families, fallback: false, size: 8.5pt, fill: colour.ink, lang: report.language)
  set text(top-edge: 0.78em, bottom-edge: -0.1em, ligatures: false)
  set par(leading: 0.55em)
  set block(spacing: 8pt)
  set list(marker: muted[•], body-indent: 4pt, spacing: 5.5pt)
  set page(
    paper: "a4",
    margin: (x: 16mm, top: 14mm, bottom: 17mm),
    footer: context {
      set text(size: 7pt, fill: colour.muted)
      report.footer
      h(1fr)
      counter(page).display("1 / 1", both: true)
    },
  )

  set heading(numbering: (..numbers) => if numbers.pos().len() == 1 { str(numbers.pos().first()) })
  show heading.where(level: 1): it => block(
    above: 20pt,
    below: 9pt,
    sticky: true,
    width: 100%,
    inset: (bottom: 4pt),
    stroke: (bottom: 0.8pt + colour.navy),
    text(size: 12.5pt, bold(counter(heading).display() + h(8pt) + it.body, fill: colour.navy)),
  )
  show heading.where(level: 2): it => block(above: 13pt, below: 6pt, sticky: true, text(size: 9.5pt, bold(it.body)))

  // A long name without spaces may break. A GlobalId, of 22 characters, and a hexadecimal digest stay whole.
  show regex("[\\w&&[^\\p{Han}\\p{Hiragana}\\p{Katakana}ー0-9a-f]][!-~\u{a1}-\u{52f}]{25,}"): it => {
    it.text.clusters().chunks(12).map(array.join).join(sym.zws)
  }

  // The text font's hyphens touch, so that the two of a flag would look like one dash.
  show regex("--[a-z][a-z-]*"): it => box(code(it))

  first-page(report.first)
  if not runs-on { pagebreak() }

  for section in report.sections {
    if section.new_page { pagebreak(weak: true) }
    [#heading(section.title) #label(section.name)]
    blocks(section.blocks)
  }
}
