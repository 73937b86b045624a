// Lays out the report of model.py. It arrives as JSON, and its strings are never evaluated, so text stays text.
#let report = json(bytes(sys.inputs.report))
#let ink = json(bytes(sys.inputs.colours)).pairs().map(((name, value)) => (name, rgb(value))).to-dict()
#let picture = bytes(json(bytes(sys.inputs.logo)))
#let hair = 0.4pt + ink.line
#let small = 7pt

#let toned(tone, body) = text(fill: ink.at(tone), weight: if tone == "strong" { "bold" } else { "regular" }, body)
#let label(body) = text(size: small, fill: ink.muted, body)
#let mono(body) = text(font: "DejaVu Sans Mono", size: 7.5pt, body)

// A word too long for its column may break anywhere.
#let wrapped(words, longest: 22) = {
  show regex("\\S{" + str(longest) + ",}"): word => word.text.clusters().map(box).join()
  words
}

#let stamp(each) = block(
  width: 100%, fill: ink.at(each.tone), inset: (y: 3.5pt), spacing: 2pt,
  align(center, text(fill: white, weight: "bold", size: 8pt, tracking: 0.3pt, each.text)),
)

#set document(title: report.title + " " + report.number, author: report.letterhead.name, date: none)
#set text(font: "DejaVu Sans", size: 8.3pt, fill: ink.plain, hyphenate: false, ligatures: false)
#set text(lang: report.language.slice(0, 2))
#set par(leading: 0.6em, spacing: 0.9em)
#set block(spacing: 9pt)
#set page(
  paper: "a4",
  margin: (left: 20mm, right: 15mm, top: 16mm + 6mm * report.stamps.len(), bottom: 19mm),
  header-ascent: 6mm,
  header: report.stamps.map(stamp).join(),
  footer: context {
    set text(size: small, fill: ink.muted)
    let place = report.page_label
      .replace("{page}", str(counter(page).get().first()))
      .replace("{pages}", str(counter(page).final().first()))
    block(stroke: (top: hair), inset: (top: 5pt), grid(columns: (1fr, auto), report.title + " " + report.number, place))
  },
)
#show heading.where(level: 1): it => block(
  above: 19pt, below: 9pt, width: 100%, sticky: true, stroke: (bottom: 0.8pt + ink.neutral), inset: (bottom: 4.5pt),
  text(size: 10.5pt, fill: ink.neutral, it.body),
)

#let paragraph(it) = block(text(size: if it.tone == "muted" { 7.4pt } else { 1em }, toned(it.tone, wrapped(it.text, longest: 60))))

#let subheading(it) = block(above: 14pt, below: 6pt, sticky: true, {
  text(weight: "bold", size: 8.8pt, grid(columns: (1fr, auto), column-gutter: 12pt, wrapped(it.text), it.aside))
  if it.formula != "" { block(above: 7pt, text(fill: ink.muted, mono(wrapped(it.formula, longest: 60)))) }
})

#let bullets(it) = list(
  marker: text(fill: ink.at(it.tone), "▪"), spacing: 7pt, ..it.items.map(each => wrapped(each, longest: 60)),
)

#let facts(it) = {
  let value(fact) = toned(fact.tone, if fact.code { mono(wrapped(fact.value, longest: 66)) } else { wrapped(fact.value) })
  let whole = block.with(breakable: it.facts.map(fact => fact.value.len()).sum() > 2500)
  if it.columns == 1 {
    whole(table(
      columns: (45mm, 1fr), stroke: (_, y) => if y > 0 { (top: hair) }, inset: (left: 0pt, right: 6pt, y: 4pt),
      ..it.facts.map(fact => (text(fill: ink.muted, fact.label), value(fact))).flatten(),
    ))
  } else {
    whole(grid(
      columns: (1fr,) * it.columns, stroke: (top: hair), inset: (right: 8pt, top: 4.5pt, bottom: 6pt),
      ..it.facts.map(fact => grid.cell(breakable: false, colspan: fact.span, label(fact.label) + linebreak() + value(fact))),
    ))
  }
}

#let bar(share) = box(width: 11mm, height: 5pt, fill: ink.shade, align(left, box(width: share * 100%, height: 5pt, fill: ink.neutral)))

#let totals(facts) = block(above: 0pt, breakable: false, fill: ink.shade, inset: (x: 4pt, y: 5pt), grid(
  columns: (auto, 1fr) * (facts.len() - 1) + (auto,), row-gutter: 5pt, column-gutter: 2pt, align: bottom,
  ..facts.map(fact => text(size: 6.5pt, fill: ink.muted, fact.label)).intersperse([]),
  ..facts.map(fact => toned(fact.tone, fact.value)).intersperse([]),
))

#let tabulate(it) = {
  let bars = it.rows.any(row => row.share != none)
  let count = it.columns.len() + int(bars)
  let side(column) = if column.numeric { right } else { left }
  let lines(row, width: 0pt) = {
    let fill = if row.tone == "strong" { ink.shade }
    let cells = row.cells.zip(it.columns).map(((cell, column)) => table.cell(
      align: side(column), toned(row.tone, if column.numeric { box(cell.replace(" ", "\u{a0}")) } else { wrapped(cell, longest: 30) }),
      fill: fill, breakable: false,
    ))
    if bars { cells.push(table.cell(fill: fill, if row.share != none { bar(row.share) })) }
    if row.remark != "" {
      // Its own width keeps it from stretching the last column.
      let remark = block(width: width - 30pt, text(size: small, toned(row.tone, row.remark)))
      cells.push(table.cell(colspan: count, breakable: false, inset: (top: 1pt, left: 24pt, right: 0pt), remark))
    }
    cells + (table.hline(stroke: hair),)
  }
  let headings(stacked) = it.columns.map(column => table.cell(
    align: side(column) + bottom,
    label(if stacked and column.numeric { column.heading.split().join(linebreak()) } else { column.heading }),
  ))
  set text(size: 7.5pt)
  // Columns take the width that they need, and share what is left of the line.
  layout(page => {
    let plain = it.rows.map(row => lines(row + (remark: ""))).flatten()
    let spare(stacked) = {
      let needed = measure(table(columns: count, inset: 0pt, ..headings(stacked), ..if bars { ([],) }, ..plain)).width
      (page.width - needed - 8pt) / calc.max(1, count - 1) / 2 - 0.01pt
    }
    let stacked = spare(false) < 4pt
    let gap = calc.max(4pt, spare(stacked))
    // A budget stays on one page with its totals, if it can fit on one.
    let brief = it.totals.len() > 0 and it.rows.len() <= 26 and it.rows.map(row => row.cells.first().clusters().len()).sum(default: 0) < 800
    block(breakable: it.rows.len() > 15 and not brief, {
      table(
        columns: count, stroke: none,
        inset: (x, _) => (left: if x == 0 { 4pt } else { gap }, right: if x == count - 1 { 4pt } else { gap }, y: 3.8pt),
        table.header(..headings(stacked), ..if bars { ([],) }, table.hline(stroke: 0.6pt + ink.muted)),
        ..it.rows.map(lines.with(width: page.width)).flatten(),
      )
      if it.totals.len() > 0 { totals(it.totals) }
    })
  })
}

#let plot(it) = block(breakable: false, above: 11pt, {
  image(bytes(it.svg), format: "svg", width: 100%, alt: it.description)
  if it.caption != "" { block(above: 4pt, label(it.caption)) }
})

#let panel(it) = block(breakable: false, above: 12pt, below: 12pt, grid(
  columns: (54mm, 1fr), align: (center + horizon, left + horizon), inset: (x: 10pt, y: 12pt),
  fill: (x, _) => if x == 0 { ink.at(it.tone) } else { ink.at(it.tone).lighten(93%) },
  {
    set text(fill: white, weight: "bold")
    // Only a long verdict is broken, and after its first word, so that a "not" stays beside what it denies.
    let (first, ..rest) = it.word.split()
    let lines = if it.word.clusters().len() > 14 and rest.len() > 0 { (first, rest.join(" ")) } else { (it.word,) }
    let word = lines.join(linebreak())
    block(below: 8pt, text(size: 22pt, it.mark))
    context text(size: calc.min(20pt, 10pt * (46mm / measure(text(size: 10pt, word)).width)), word)
  },
  {
    let size = if it.results.len() > 1 { 11pt } else { 17pt }
    for each in it.results { block(below: 0.65 * size, text(size: size, weight: "bold", each)) }
    for each in it.lines { block(above: 7pt, paragraph(each)) }
  },
))

#let signatures(it) = block(width: 50% * it.places.len(), breakable: false, sticky: true, above: 16pt, grid(
  columns: (1fr,) * it.places.len(), column-gutter: 16pt, align: (_, y) => if y == 0 { bottom } else { top },
  ..it.places.map(each => pad(top: 12pt, bottom: 4pt, wrapped(each.value))),
  ..it.places.map(each => grid.cell(stroke: (top: 0.6pt + ink.plain), inset: (top: 4pt), label(each.label))),
))

#let certified(it) = block(breakable: false, spacing: 8pt, stroke: 0.6pt + ink.at(it.tone), grid(
  columns: (42mm, 1fr, auto), align: (center + horizon, left + horizon, center + horizon),
  inset: (x, _) => if x == 2 { 3pt } else { 8pt }, fill: (x, _) => if x == 0 { ink.at(it.tone) },
  {
    set text(fill: white, weight: "bold")
    block(below: 7pt, text(size: 22pt, it.mark))
    context {
      let widest = calc.max(..it.word.split().map(each => measure(text(size: 10pt, each)).width))
      text(size: calc.min(15pt, 10pt * (35mm / widest)), it.word)
    }
    for each in it.qualifiers { block(above: 6pt, width: 100%, fill: white, inset: 3pt, text(size: 7.5pt, fill: ink.plain, each)) }
  },
  {
    block(below: 5pt, text(size: 9.5pt, weight: "bold", wrapped(it.title, longest: 40)))
    block(below: 7pt, label(it.aside))
    for each in it.results {
      block(spacing: 5pt, stroke: (bottom: hair), inset: (bottom: 4pt), grid(
        columns: (auto, 1fr), column-gutter: 8pt, align: (left + bottom, right + bottom),
        text(size: if it.results.len() > 1 { 9pt } else { 11pt }, weight: "bold", fill: ink.at(each.tone), each.value), each.label,
      ))
    }
    for each in it.lines { block(above: 6pt, paragraph(each)) }
  },
  if it.code != "" {
    image(bytes(it.code), format: "svg", width: 28mm, alt: it.fingerprint)
    block(above: 1pt, inset: (bottom: 3pt), text(font: "DejaVu Sans Mono", size: 6pt, fill: ink.muted, {
      set par(leading: 0.35em)
      it.fingerprint.clusters().chunks(16).map(each => each.join()).join(linebreak())
    }))
  },
))

#let draw = (
  paragraph: paragraph, heading: subheading, bullets: bullets, facts: facts,
  table: tabulate, figure: plot, panel: panel, signatures: signatures, certified: certified,
)
#let blocks(all) = for (index, each) in all.enumerate() {
  let introduces = each.kind == "paragraph" and index + 1 < all.len() and (index == 0 or all.at(index - 1).kind == "heading")
  if introduces { block(sticky: true, paragraph(each)) } else { draw.at(each.kind)(each) }
}

#let letterhead = block(stroke: (bottom: 1.4pt + ink.neutral), inset: (bottom: 9pt), grid(
  columns: (auto, 1fr, auto), align: (horizon, horizon, right + horizon),
  if picture.len() > 0 {
    let logo = image.with(picture, alt: report.letterhead.name)
    pad(right: 10pt, context if measure(logo(height: 14mm)).width > 42mm { logo(width: 42mm) } else { logo(height: 14mm) })
  },
  pad(right: 14pt, {
    block(below: 5pt, text(size: 10pt, weight: "bold", wrapped(report.letterhead.name)))
    label(wrapped(report.letterhead.address))
  }),
  {
    block(below: 6pt, text(size: 14pt, weight: "bold", fill: ink.neutral, report.title))
    mono(report.number)
  },
))

// Lays the body out wider, and scales it down to the page's width, until it is low enough.
#let on-one-page(body) = layout(page => {
  let laid(percent) = block(width: page.width * 100 / percent, body)
  let percent = range(100, 10, step: -2).find(each => measure(laid(each)).height * each / 100 <= page.height)
  // Its own height keeps it from being broken where the page would end at full size.
  let whole = block(width: page.width * 100 / percent, height: page.height * 100 / percent, breakable: false, body)
  place(scale(percent * 1%, origin: top + left, whole))
})

#if report.one_page { on-one-page(letterhead + blocks(report.front)) } else {
  letterhead
  if report.subtitle != "" { block(above: 12pt, text(size: 11.5pt, wrapped(report.subtitle, longest: 50))) }
  blocks(report.front)
  if report.front_page { context if here().page() == 1 { colbreak() } }
  for (index, section) in report.sections.enumerate(start: 1) {
    let body = heading(str(index) + h(8pt) + wrapped(section.title, longest: 50)) + blocks(section.blocks)
    if section.together { block(breakable: false, sticky: true, above: 19pt, body) } else { body }
  }
  block(above: 16pt, grid(
    columns: (1fr, auto, 1fr), column-gutter: 8pt, align: horizon,
    line(length: 100%, stroke: hair), label(report.end), line(length: 100%, stroke: hair),
  ))
}
