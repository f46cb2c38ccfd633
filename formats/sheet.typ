// The layout of every printed sheet. formats/pdf.py describes its input.
#let sheets = json(bytes(sys.inputs.sheets))
#let rule = 0.5pt + luma(110)

#set document(title: sheets.first().title)
#set text(font: sys.inputs.font, lang: sheets.first().language.slice(0, 2), size: 10pt, top-edge: 0.8em, bottom-edge: -0.3em)
#set par(leading: 0.45em)

#let tick = curve(stroke: 1.2pt, curve.move((1.8pt, 4.6pt)), curve.line((3.8pt, 7pt)), curve.line((7.6pt, 1.8pt)))
#let cell(value) = if type(value) == bool {
  align(center, box(width: 9pt, height: 9pt, stroke: rule, if value { place(top + left, tick) }))
} else { value }

#let ruled(part) = {
  let labelled = part.headings.len() == 0
  let is-label(x, y) = if labelled { x == 0 } else { y == 0 }
  set text(size: 9pt) if part.widths.len() > 4
  set text(size: 7.5pt) if part.widths.len() > 11
  table(
    columns: part.widths.map(width => width * 1fr),
    stroke: rule,
    inset: (x: if part.widths.len() > 11 { 3pt } else { 6pt }, y: part.padding * 1pt),
    align: start + horizon,
    fill: (x, y) => if is-label(x, y) { luma(228) } else if (y - 1) in part.shaded { luma(244) },
    ..if not labelled { (table.header(..part.headings.map(strong)),) },
    ..part.rows.flatten().map(cell),
  )
}

#for sheet in sheets {
  set page(
    paper: "a4",
    flipped: sheet.landscape,
    margin: (x: 18mm, top: 32mm, bottom: 20mm),
    header-ascent: 5mm,
    foreground: if sheet.stamp != "" {
      rotate(-35deg, box(
        stroke: 3pt + rgb(168, 35, 27, 110), inset: 18pt, radius: 8pt,
        text(size: 56pt, weight: "bold", fill: rgb(168, 35, 27, 110), sheet.stamp),
      ))
    },
    header: {
      grid(
        columns: (1fr, auto, 1fr),
        column-gutter: 8pt,
        align: (start + horizon, center + horizon, end + horizon),
        text(size: 9pt, sheet.issuer), text(size: 14pt, weight: "bold", sheet.title), text(size: 9pt, sheet.annex),
      )
      v(-4pt)
      line(length: 100%, stroke: 1pt)
    },
    footer: context {
      set text(size: 8pt, fill: luma(80))
      let digits = if sheet.language == "fa" { "۱" } else { "1" }
      grid(columns: (1fr, auto), sheet.footer, counter(page).display(digits))
    },
  )
  for part in sheet.blocks {
    if part.kind == "cover" {
      v(45mm)
      align(center, text(size: 15pt, part.above))
      v(6mm)
      align(center, text(size: if part.title.len() > 300 { 14pt } else { 24pt }, weight: "bold", part.title))
      v(1fr)
    } else if part.kind == "heading" {
      block(above: 18pt, below: 8pt, sticky: true, text(size: 11pt, weight: "bold", part.text))
    } else if part.kind == "subheading" {
      block(above: 12pt, below: 6pt, sticky: true, text(size: 9.5pt, weight: "bold", part.text))
    } else if part.kind == "paragraph" {
      par(text(size: 9.5pt, part.text))
    } else if part.kind == "bars" {
      set text(size: 9pt)
      grid(
        columns: (4fr, 5fr, 1.6fr), gutter: 7pt, align: start + horizon,
        ..part.rows.map(((label, share, figure)) => (
          label,
          box(width: 100%, fill: luma(235), box(width: share * 100%, height: 9pt, fill: rgb("0f6c6f"))),
          figure,
        )).flatten(),
      )
    } else if part.kind == "break" {
      pagebreak(weak: true)
    } else if part.whole {
      layout(page => block(
        breakable: measure(ruled(part), width: page.width).height > 220mm,
        ruled(part),
      ))
    } else {
      ruled(part)
    }
  }
}
