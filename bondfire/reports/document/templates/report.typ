// The PDF of a report. It reads the data of layout.py; strings are shown, never evaluated.
#let report = json(bytes(sys.inputs.report))

// The second value serves a compact report.
#let fit(roomy, close) = if report.compact { close } else { roomy }

#let ink = rgb("#1c2430")
#let muted = rgb("#5b6573")
#let accent = rgb("#17406b")
#let rule = rgb("#c9cfd6")
#let shade = rgb("#edf1f5")
#let strong-colour = (pass: rgb("#1d6b3c"), fail: rgb("#b3261e"), unverified: rgb("#5b3f9e"), warning: rgb("#8a5a00"), note: accent)
#let pale-colour = (pass: rgb("#eaf5ee"), fail: rgb("#fcecea"), unverified: rgb("#f1edfa"), warning: rgb("#fdf4df"), note: shade)
#let sides = (l: left, L: left, c: center, r: right)

#let rich(spans) = for span in spans {
  if span.style == "sub" { sub(typographic: false, size: 0.74em, baseline: 0.2em, span.text) }
  else if span.style == "sup" { super(typographic: false, size: 0.74em, span.text) }
  else if span.style == "over" {
    let joiner = fit("", sym.wj) // a line must not end within a symbol
    joiner + box(width: 0pt, align(left, move(dy: -0.42em, text(size: 0.7em, span.text)))) + joiner
  }
  else if span.style == "bold" { strong(span.text) }
  else if span.style == "code" { text(font: "DejaVu Sans Mono", size: 0.8em, span.text) }
  else if span.style == "ref" { link(label(span.to), text(fill: accent, span.text.replace(" ", "\u{a0}"))) }
  else { span.text }
}

// The first page has the whole name. Over the others, a long one would run off the paper.
#let running(name, most) = {
  let letters = name.clusters()
  if letters.len() > most { letters.slice(0, most - 10).join() + "…" } else { name }
}
#let words = report.words
#let logo(width) = if report.logo != none { image(bytes(report.logo.png), format: "png", width: report.logo.at(width) * 1mm) }
#let issued = report.company != "" or report.reference != "" or report.logo != none

#set document(title: if report.subject == "" { report.title } else { report.title + ": " + report.subject })
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: fit(10.5pt, 9.6pt), fill: ink, lang: report.language, region: if report.language == "en" { "gb" }, ligatures: false, hyphenate: false)
#show regex("\\b(TR 08\\d|[\\d.,]*\\d (mm|min|kN|MPa|K|°C))\\b"): box // no line ends inside these
#set par(leading: 0.58em, spacing: 0.95em)
#show selector(list).or(enum): set block(above: 0.95em)
#set list(indent: 0.3em, spacing: fit(0.7em, 0.62em))
#set enum(indent: 0.3em, spacing: 0.7em)
#set page(
  paper: "a4",
  margin: (x: 20mm, top: if issued { 32mm } else { fit(25mm, 20mm) }, bottom: fit(22mm, 19mm)),
  header: context if here().page() > 1 {
    set text(size: 8.5pt, fill: muted)
    if issued {
      block(below: 5pt, grid(
        columns: (auto, 1fr, auto), align: horizon, pad(right: if report.logo == none { 0pt } else { 1em }, logo("head_width_mm")),
        strong(running(report.company, 60)), running(report.reference, 50),
      ))
    }
    block(stroke: (bottom: 0.4pt + rule), inset: (bottom: 5pt), grid(
      columns: (auto, 1fr), column-gutter: 2em, align: (left + bottom, right + bottom), report.title, running(report.subject, 120),
    ))
  },
  footer: context {
    set text(size: 8.5pt, fill: muted)
    block(stroke: (top: 0.4pt + rule), inset: (top: 5pt), width: 100%)[
      #report.program · #report.date #h(1fr) #words.page #here().page() #words.of #counter(page).final().first()
    ]
  },
)
#set heading(numbering: "1.1")
#show heading: it => block(above: if it.level == 1 { fit(22pt, 16pt) } else { fit(16pt, 12pt) }, below: fit(9pt, 6pt), sticky: true, text(
  fill: accent, size: fit((14pt, 11.5pt, 10.5pt), (12.5pt, 10.5pt, 9.6pt)).at(calc.min(it.level, 3) - 1),
  if it.numbering == none { it.body } else { [#counter(heading).display()#h(0.8em)#it.body] },
))
#show outline.entry.where(level: 1): set block(above: 0.8em)

#let is-long(rows) = rows.len() > 12 or rows.flatten().map(span => span.text.len()).sum(default: 0) > 2000
#let facts(rows) = block(above: fit(10pt, 5pt), below: fit(12pt, 7pt), breakable: not report.compact and is-long(rows), {
  set text(size: fit(10pt, 9.2pt))
  table(
    columns: fit((30%, 70%), (17%, 83%)), inset: (x: 0pt, y: fit(4pt, 3pt)), stroke: (x: none, y: 0.4pt + rule),
    ..rows.map(((name, value)) => (pad(right: 8pt, text(fill: muted, rich(name))), rich(value))).flatten(),
  )
})

#let caption(it) = text(size: fit(9.5pt, 9pt))[#text(fill: accent, strong(it.name))#h(0.7em)#rich(it.caption)]

#let cell(it, ..style) = table.cell(
  colspan: it.span, align: sides.at(it.align), breakable: false,
  ..if it.mark != none { (fill: pale-colour.at(it.mark)) }, ..style,
  if it.mark == none { rich(it.text) } else { text(fill: strong-colour.at(it.mark), rich(it.text)) },
)

// The runs of rows that stay on one page, so that a break leaves no stub on either side of it.
#let runs(it) = {
  let count = it.rows.len()
  let (head, tail) = if report.compact or "L" in it.align { (4, 3) } else if count > 64 { (8, 20) } else { (10, 7) }
  if count == 0 { () } else if count <= head + tail { (count,) } else { (head,) + (1,) * (count - head - tail) + (tail,) }
}

#let data-table(it) = block(above: fit(14pt, 10pt), below: fit(14pt, 10pt), breakable: it.rows.len() > 14 or ("L" in it.align and not report.compact), {
  let count = it.align.len()
  // A first column without width ties the rows of each run together.
  let tie(rows) = table.cell(rowspan: rows, breakable: false, inset: 0pt, [])
  let body = ()
  let start = 0
  for length in runs(it) {
    body += (tie(length),) + it.rows.slice(start, start + length).flatten().map(cell)
    start += length
  }
  let heads = it.header.len()
  block(sticky: true, below: 5pt)[#caption(it)#label(it.id)]
  set text(size: if count > 9 { 8.5pt } else { fit(9.2pt, 8.7pt) }, number-width: "tabular")
  set par(leading: 0.48em)
  let notes = for note in it.notes {
    set par(leading: 0.58em)
    block(above: 5pt, text(size: fit(8.8pt, 8.2pt), fill: muted, number-width: "proportional", rich(note)))
  }
  // As a footer, the notes stand under each page of a long table, and never on a page without it.
  let foot = table.footer(table.cell(colspan: count + 1, align: left, inset: (x: 0pt, top: 5pt, bottom: 0pt), stroke: (bottom: none), notes))
  let build(columns, footed: true) = table(
    columns: (0pt, ..columns),
    inset: (x: 4.5pt, y: fit(3.6pt, 2.8pt)),
    stroke: (_, y) => (top: if y == 0 { 0.8pt + accent } else if y >= heads { 0.3pt + rule }, bottom: if y >= heads { 0.3pt + rule }),
    table.header(tie(heads), ..it.header.flatten().map(head => {
      table.cell(colspan: head.span, align: sides.at(head.align) + bottom, fill: shade, {
        let title = strong(rich(head.text))
        // A rule shows which columns a group's title covers.
        let group = head.span > 1 and head.text != ()
        if group { pad(bottom: 4pt, title) + place(bottom, line(length: 100%, stroke: 0.4pt + muted)) } else { title }
      })
    })),
    ..body,
    ..if footed and it.notes != () { (foot,) },
  )
  if "L" in it.align {
    build(it.align.zip(it.weights).map(((side, weight)) => if side == "L" { weight * 1fr } else { auto }))
  } else {
    // Columns keep their natural widths and share what is left of the line.
    layout(room => {
      let widths = range(count).map(column => calc.max(0pt, ..it.widest.at(column).map(entry => measure(strong(rich(entry))).width + 9.5pt)))
      let spare = room.width - widths.sum()
      // A footer would widen columns that size themselves.
      if spare < 0pt { build((auto,) * count, footed: false) + notes } else { build(widths.map(width => width + spare / count)) }
    })
  }
})

#let calculation(it) = block(above: fit(10pt, 6pt), below: 12pt, breakable: it.steps.len() > 4, {
  set text(size: fit(10pt, 9pt))
  table(
    columns: fit((auto, 1fr, 24%), (11%, 1fr, 23%)), inset: (x: 3pt, y: fit(5pt, 3.4pt)), stroke: (x: none, y: 0.3pt + rule), align: (left, left, right),
    ..it.steps.map(step => {
      let lines = (step.formula, step.numbers).filter(part => part != ()).map(part => [#"= "#rich(part)])
      let value = [#"= "#strong(rich(step.value))]
      let body = if lines == () { value } else { fit(lines.join(linebreak()), lines.map(box).join(" ")) + " " + box(value) }
      if step.remark != () { body += fit(linebreak(), h(0.8em, weak: true) + " ") + text(size: fit(8.8pt, 8.2pt), fill: muted, fit(it => it, box)(rich(step.remark))) }
      (rich(step.symbol), body, text(size: fit(8.8pt, 8pt), fill: muted, rich(step.clause))).map(table.cell.with(breakable: false))
    }).flatten(),
  )
})

#let outcome(it) = block(
  width: 100%, above: fit(10pt, 5pt), below: fit(10pt, 5pt), inset: (x: 10pt, y: fit(8pt, 6pt)), breakable: false,
  sticky: report.compact and it.text == (),
  fill: pale-colour.at(it.verdict), stroke: (left: 2.5pt + strong-colour.at(it.verdict)),
  {
    text(fill: strong-colour.at(it.verdict), strong(rich(it.title)))
    if it.text != () { block(above: 6pt, text(size: fit(10pt, 9.2pt), rich(it.text))) }
  },
)

#let to-sign = block(breakable: false, text(size: 9pt, fill: muted, table(
  columns: (auto, 3fr, 2fr, 3fr), rows: (auto, 9mm, 9mm), stroke: 0.4pt + rule, align: horizon,
  [], words.name, words.date, words.signature, words.prepared, [], [], [], words.checked, [], [], [],
)))

#if report.company != "" or report.logo != none {
  block(below: 8mm, grid(columns: (1fr, auto), column-gutter: 2em, align: horizon, text(size: 13pt, strong(report.company)), logo("cover_width_mm")))
} else if report.cover { v(10mm) }
#block(stroke: (bottom: 1.2pt + accent), inset: (bottom: fit(10pt, 7pt)), below: fit(12pt, 5pt), width: 100%, {
  text(size: if report.cover { 23pt } else { fit(18pt, 16pt) }, fill: accent, strong(report.title))
  if report.subject != "" { block(above: fit(11pt, 8pt), text(size: if report.cover { 15pt } else { fit(13pt, 12pt) }, report.subject)) }
})
#if report.facts != () { facts(report.facts) }
#if words.translation != "" { par(text(size: 9pt, fill: muted, words.translation)) }
#if report.cover {
  let sections = report.blocks.filter(it => it.kind == "section" and it.level <= 2)
  text(size: 10pt, outline(title: words.contents, depth: if sections.len() > 24 { 1 } else { 2 }, indent: 1.4em))
  v(1fr)
  to-sign
  pagebreak()
}

#if report.foreword != () {
  heading(numbering: none, outlined: false, words.foreword)
  for paragraph in report.foreword { par(paragraph) }
}
#let show-block(it) = {
  if it.kind == "section" {
    if it.new_page { pagebreak(weak: true) }
    [#heading(level: it.level, rich(it.title))#label(it.id)]
  } else if it.kind == "paragraph" {
    par(if it.small { text(size: 9pt, fill: muted, rich(it.text)) } else { rich(it.text) })
  } else if it.kind == "bullets" {
    (if it.numbered { enum } else { list })(tight: false, ..it.entries.map(entry => [#rich(entry)]))
  } else if it.kind == "figure" {
    block(above: fit(14pt, 7pt), below: fit(14pt, 10pt), breakable: false, width: 100%, {
      align(center, image(bytes(it.svg), format: "svg", width: it.width_percent * 1%))
      block(above: 5pt)[#caption(it)#label(it.id)]
    })
  } else if it.kind == "facts" { facts(it.rows) }
  else if it.kind == "tabular" { data-table(it) }
  else if it.kind == "calculation" { calculation(it) }
  else if it.kind == "callout" { outcome(it) }
}

// A closing section of a few lines takes the block before it along, and never has a page to itself.
#let closing = {
  let last = report.blocks.rev().position(it => it.kind == "section")
  let start = if last == none { 0 } else { report.blocks.len() - 1 - last }
  let short = report.blocks.slice(calc.max(0, start - 1)).all(it => (
    it.kind in ("paragraph", "bullets", "calculation") or it.kind == "section" and not it.new_page
  ))
  if report.compact and start > 0 and not report.blocks.at(start).new_page { start }
  else if report.cover and start > 0 and last < 3 and not report.blocks.at(start).new_page { if short { start - 1 } else { start } } else { report.blocks.len() }
}
#for (index, it) in report.blocks.slice(0, closing).enumerate() {
  // In a dossier, a section's opening paragraph stays with the table that it introduces.
  let around = report.blocks.slice(calc.max(0, index - 1), calc.min(index + 2, closing)).map(one => one.kind)
  if report.cover and around == ("section", "paragraph", "tabular") { block(sticky: true, show-block(it)) } else { show-block(it) }
}
#let ending = for it in report.blocks.slice(closing) { show-block(it) }
#if report.compact {
  // The block to sign shares its page with the last section, unless that might not fit on one.
  let signed = { ending; v(8mm, weak: true); to-sign }
  context block(above: 12pt, breakable: measure(signed, width: 170mm).height > 200mm, width: 100%, signed)
} else if ending != none {
  block(breakable: false, width: 100%, ending)
}
