// One function for each block of content.py. All text comes from content.json, as strings.
#let data = json("content.json")
#let doc = data.document

#let area = (width: 6.8in, height: if doc.paper == "a4" { 10.19in } else { 9.5in }) // of a page, inside its margins
#let ink = rgb("#1d2529")
#let soft = rgb("#55616a")
#let rule = rgb("#d5dbdf")
#let wash = rgb("#f1f5f8")
#let accent = rgb("#00598c")
#let colours = (good: rgb("#00694d"), note: soft, warning: rgb("#9a4a00"), error: rgb("#a31515"), excluded: soft, strong: ink)
#let reduced(factor) = if doc.large_type { 9pt } else { factor * 1em } // large type is never under 9 pt
#let digit = if doc.large_type { 5.73pt } else { 4.55pt } // its width in a dense table
#let small(body) = text(size: reduced(0.86), fill: soft, weight: "regular", body)

#set document(title: doc.title, author: if doc.author == "" { () } else { doc.author }, date: none)
#set text(font: "DejaVu Sans", size: if doc.large_type { 9.6pt } else { 8.6pt }, ligatures: false, fill: ink, lang: data.lang)
#set par(leading: 0.58em, spacing: 0.9em)
#set page(
  paper: if doc.paper == "a4" { "a4" } else { "us-letter" },
  margin: (x: if doc.paper == "a4" { 0.733in } else { 0.85in }, top: 0.7in, bottom: 0.8in),
  // A page that carries on with a trial says which.
  header: context {
    let last = query(selector(heading).before(here())).at(-1, default: none)
    let next = query(selector(heading).after(here())).at(0, default: none)
    let fresh = next != none and next.location().page() == here().page() and next.location().position().y < 1.1in
    if last != none and last.level == 3 and not fresh { small[#last.body (#data.continued)] }
  },
  footer: context small(grid(
    columns: (1fr, auto),
    column-gutter: 2em,
    doc.footer,
    if counter(page).final().first() > 1 { counter(page).display("1 / 1", both: true) },
  )),
)
#show heading.where(level: 1): set text(size: 11.5pt, fill: accent)
#show heading.where(level: 1): set block(above: 1.5em, below: 0.75em)
#show heading.where(level: 2): set text(size: 11pt)
#show heading.where(level: 2): set block(above: 1.6em, below: 0.6em)
#show heading.where(level: 3): set text(size: 10pt)
#show heading.where(level: 3): set block(above: 0.7em, below: 0.6em)

// A file name or a digest has no spaces, and must still break inside a narrow cell.
#show regex("[^\s]{30,}"): word => word.text.clusters().chunks(10).map(array.join).join(sym.zws)

#let run(each) = {
  if each.link == "" and each.mark == "" and each.aside == "" { return each.text }
  if each.link != "" {
    link(label(each.link), text(fill: accent, each.text))
    if not each.link.starts-with(regex("method|source")) {
      context small([ (#data.page~#locate(label(each.link)).page())])
    }
  } else if each.mark == "" { each.text } else if each.mark == "under" { pad(left: 1.2em, small(each.text)) } else {
    set text(fill: colours.at(each.mark))
    if each.mark == "excluded" { strike(each.text) }
    else if each.mark == "note" { emph(each.text) }
    else if each.mark == "good" { each.text }
    else { strong(each.text) }
  }
  if each.aside != "" [ #box(small(each.aside))]
}

// A line may otherwise end at the stroke of mm/h.
#let whole-units(body) = { show regex("\\b[\\w³]{1,3}/\\w{1,3}\\b"): box; body }

#let title-line(body) = block(sticky: true, above: 1.2em, below: 0.6em, text(size: reduced(0.92), weight: "bold", body))

#let one-table(it, rows, tight) = {
  let count = if it.heading.len() > 0 { it.heading.len() } else { rows.first().len() }
  let plain = it.heading.len() == 0
  let columns = if tight { it.widths.map(((least, _)) => least * 1fr) } else if plain { (1fr, auto) } else if count == 2 and not it.dense { (28%, 1fr) } else { (auto,) * count }
  let made(columns) = table(
    columns: columns,
    align: (x, y) => (if x in it.numeric { right } else { left }) + (if y == 0 and not plain { bottom } else { top }),
    inset: (x: if doc.large_type and count > 12 { 0.2em } else { 0.45em }, y: if it.dense { 0.28em } else { 0.35em }),
    stroke: (x, y) => (bottom: if y == 0 and not plain { 0.6pt + soft } else { 0.4pt + rule }),
    ..if not plain { (table.header(..it.heading.map(name => text(fill: soft, weight: "bold", size: reduced(0.92), whole-units(name)))),) },
    ..rows.map(row => if row.len() < count {
      table.header(level: 2, repeat: false, table.cell(colspan: count, fill: wash, strong(run(row.first()))))
    } else { row.map(cell => if it.dense { run(cell) } else { table.cell(breakable: false, run(cell)) }) }).flatten(),
  )
  if it.dense or count == 2 { return made(columns) }
  // The line's spare width is shared out; where there is none, typst narrows the wordiest columns.
  layout(space => {
    let widths = range(count).map(x => {
      let longest = rows.filter(row => row.len() == count).map(row => row.at(x)).sorted(key: cell => cell.text.len() + cell.aside.len()).last()
      let title = measure(strong(it.heading.at(x))).width
      let page = if longest.link == "" { 0pt } else { 32pt }
      calc.max(title, measure(run((..longest, link: ""))).width + page) + 10pt
    })
    made(if widths.sum() > space.width { columns } else { widths.map(width => width / 1pt * 1fr) })
  })
}

// Of one part of a table, or of the table in a fold, with its titles wrapped.
#let least-width(it) = {
  if it.type == "fold" { return calc.max(..it.blocks.map(least-width)) }
  if it.type != "table" or it.rows.len() == 0 { return 0pt }
  if it.heading.len() > 0 { return (it.widths.map(array.first).sum(default: 0) + 3) * digit }
  (16 + 0.85 * calc.max(..it.rows.map(row => row.last().text.len() + row.last().aside.len()))) * digit
}

#let show-table(it, share) = {
  if it.rows.len() == 0 { return }
  if it.title != "" { title-line(it.title) }
  set text(size: reduced(if it.dense { 0.84 } else { 0.92 }))
  let most = if doc.large_type { calc.max(1, calc.floor(share * area.width / least-width(it))) } else { it.parts }
  let parts = it.rows.chunks(calc.ceil(it.rows.len() / calc.min(it.parts, most)))
  // Left to itself, typst narrows columns evenly, until a long word runs into its neighbour.
  let natural = (it.widths.map(array.last).sum(default: 0) + 3) * parts.len() * digit
  let tight = it.widths.len() > 0 and natural > share * area.width
  block(breakable: parts.first().len() > if it.dense { 24 } else { 12 }, width: 100%, grid(
    columns: (if it.dense and not tight { auto } else { 1fr },) * parts.len(),
    column-gutter: 1.8em,
    ..parts.map(rows => one-table(it, rows, tight)),
  ))
}

#let badge(remark) = {
  let colour = colours.at(remark.mark)
  let filled = remark.mark == "error"
  set text(size: reduced(0.78), fill: if filled { white } else { colour }, weight: if remark.mark == "note" { "regular" } else { "bold" })
  box(
    width: 100%, outset: (y: 0.3em), radius: 2pt, fill: if filled { colour },
    stroke: 0.5pt + if remark.mark == "note" { rule } else { colour }, align(center, remark.badge),
  )
}

#let step(number) = box(height: 1.2em, move(dy: -0.3em, circle(
  radius: 0.8em, inset: 0pt, fill: colours.warning, align(center + horizon, text(fill: white, weight: "bold", number)),
)))

#let numbered(remark) = regex("^\\d+$") in remark.badge
#let show-remark(remark) = block(breakable: remark.text.len() > 1000, spacing: 0.95em, grid(
  columns: (if numbered(remark) { 1.6em } else if doc.large_type { 7em } else { 6.3em }, 1fr),
  column-gutter: 0.8em,
  if numbered(remark) { step(remark.badge) } else { pad(top: 0.1em, badge(remark)) },
  {
    show: whole-units
    set text(size: reduced(0.88)) if remark.mark == "note"
    if remark.about.len() > 0 [#strong[#remark.about.map(run).join(" "):] ]
    [#remark.text #text(fill: soft, remark.advice) #remark.links.map(run).join(", ")]
    if remark.notes.len() > 0 {
      set text(size: reduced(0.88), fill: soft)
      block(above: 0.7em, inset: (left: 0.8em, y: 0.15em), stroke: (left: 1pt + rule), {
        if remark.before_notes != "" { block(below: 0.6em, remark.before_notes) }
        list(..remark.notes)
      })
    }
  },
))

#let show-heading(it, follows) = {
  if it.level == 3 { v(if follows { 0.6em } else { 2em }, weak: true) }
  if it.level == 3 { block(sticky: true, above: 0pt, below: 0pt, line(length: 100%, stroke: 0.6pt + ink)) }
  [#heading(level: it.level, outlined: it.listed, bookmarked: true, it.text)#if it.anchor != "" { label(it.anchor) }]
  if it.aside != "" { block(sticky: true, above: 0pt, text(fill: soft, it.aside)) }
}

#let show-blanks(it) = grid(
  columns: (1fr,) * it.columns,
  column-gutter: 1.6em,
  row-gutter: 0.3em,
  ..it.lines.map(((name, hint)) => block(breakable: false, inset: (top: if it.tall { 2.6em } else if it.columns > 1 { 1.1em } else { 0.5em }), {
    name
    if it.columns > 1 [ #box(width: 1fr, line(length: 100%, stroke: 0.5pt + soft))]
    if hint != "" { block(above: 0.5em, text(size: reduced(0.9), small(hint))) }
  })),
)

#let show-ruled(it) = {
  if it.new_page { pagebreak() }
  if it.title != "" { title-line(it.title) }
  if it.hints.len() > 0 {
    let hints = it.hints.map(((name, hint)) => if name == "" { emph(hint) } else [#text(fill: ink, weight: "bold", name) #hint])
    block(sticky: true, above: 0pt, below: 0.6em, text(size: reduced(0.9), small(hints.join([ #h(0.8em, weak: true)]))))
  }
  block(height: 1fr, layout(space => {
    let (head, row) = (if it.heading.len() > 7 { 42pt } else { 28pt }, 19pt)
    set text(size: reduced(0.86), hyphenate: true)
    table(
      columns: (1fr,) * it.heading.len(),
      rows: (head, row),
      align: center + horizon,
      inset: 2pt,
      stroke: 0.4pt + soft,
      ..it.heading,
      ..([],) * it.heading.len() * calc.max(1, calc.floor((space.height - head) / row)),
    )
  }))
}

#let show-block(it, leads: false, share: 1) = {
  if it.type == "heading" { show-heading(it, leads) }
  else if it.type == "paragraph" {
    let body = it.runs.map(run).join()
    block(sticky: leads, if it.small { small(whole-units(body)) } else { body })
  } else if it.type == "banner" {
    let edge = (left: 4pt + colours.at(it.mark, default: soft))
    block(width: 100%, breakable: false, fill: wash, stroke: edge, inset: (x: 1em, y: 0.8em), {
      text(size: 1.2em, weight: "bold", it.text)
      if it.aside != "" { block(above: 0.75em, it.aside) }
    })
  } else if it.type == "facts" {
    block(sticky: true, text(size: reduced(0.92), it.pairs.map(((name, value)) => {
      let pair = [#text(fill: soft, name) #run(value)]
      if name.len() + value.text.len() < 70 { box(pair) } else { pair }
    }).join([ #h(1em, weak: true)])))
  } else if it.type == "tiles" {
    block(breakable: false, sticky: share == 1, grid(
      columns: (1fr,) * if share < 1 { 1 } else if it.tiles.len() == 1 { 4 } else { calc.min(it.tiles.len(), 4) },
      gutter: 0.6em,
      inset: 0.6em,
      ..it.tiles.map(tile => grid.cell(fill: wash, stack(
        spacing: 0.5em,
        text(size: 1.3em, weight: "bold", tile.value),
        text(size: reduced(0.88), tile.label),
        ..if tile.aside != "" { (small(tile.aside),) },
      ))),
    ))
  } else if it.type == "table" { show-table(it, share) }
  else if it.type == "remarks" { it.remarks.map(show-remark).join() }
  else if it.type == "entries" {
    if it.title != "" { title-line(it.title) }
    for (anchor, tag, body) in it.entries [
      #block(breakable: false, text(size: reduced(0.92), grid(columns: (3.4em, 1fr), strong(tag), whole-units(body))))#label(anchor)
    ]
  } else if it.type == "image" {
    block(breakable: false, width: 100%, above: 1.1em, below: 0.6em, {
      align(center, image(it.file, width: if doc.large_type { auto } else { 6.2in }, alt: it.caption))
      block(above: 0.3em, small(it.caption))
    })
  } else if it.type == "photos" {
    let (across, tallest) = if doc.large_type { (3, 2.2in) } else { (4, 1.2in) }
    let width = (share * area.width - (across - 1) * 8pt) / across
    grid(columns: (1fr,) * across, gutter: 8pt, ..it.images.map(each => block(breakable: false, {
      context {
        let height = calc.min(tallest, measure(image(each.file, width: width)).height)
        image(each.file, height: height, alt: each.caption)
      }
      block(above: 0.4em, small(each.caption))
    })))
  } else if it.type == "fold" {
    title-line(it.title)
    it.blocks.map(show-block.with(share: share)).join()
  } else if it.type == "sidebyside" {
    if doc.large_type and it.blocks.map(least-width).sum() > share * area.width { return it.blocks.map(show-block).join() }
    let results = it.blocks.first().type == "tiles"
    block(breakable: false, sticky: results, above: if results { 0.9em } else { 1.2em }, grid(
      columns: it.shares.map(share => share * 1fr),
      column-gutter: 1.5em,
      ..it.blocks.zip(it.shares).map(((each, part)) => show-block(each, share: part / it.shares.sum())),
    ))
  } else if it.type == "contents" {
    heading(outlined: false, it.title)
    context {
      let lines = query(heading.where(outlined: true)).len()
      let listed = outline(title: none, indent: 1.2em)
      // Columns fill to the foot of the page, so a short list is given half its height.
      let half = measure(block(width: area.width / 2 - 1em, listed)).height / 2 + 1.3em
      if lines > 80 { columns(2, listed) } else { block(height: half, columns(2, gutter: 2em, listed)) }
    }
  } else if it.type == "blanks" { show-blanks(it) }
  else if it.type == "ruled" { show-ruled(it) }
  else { panic("no function for " + it.type) }
}

// The paragraph under a heading stays with what it introduces.
#let show-all(blocks) = for (at, it) in blocks.enumerate() {
  if it.at("new_page", default: false) and it.type == "heading" { pagebreak(weak: true) }
  let before = if at > 0 { blocks.at(at - 1).type }
  let after = blocks.at(at + 1, default: (type: "heading")).type
  show-block(it, leads: if it.type == "heading" { before == "heading" } else { before in ("heading", "facts") and after != "heading" })
}

#let cover = {
  block(width: 100%, inset: (bottom: 0.9em), stroke: (bottom: 2pt + accent), grid(
    columns: (1fr, auto),
    column-gutter: 1.5em,
    align: horizon,
    stack(spacing: 0.75em, text(size: 17pt, weight: "bold", doc.title), ..doc.byline.map(text.with(fill: soft))),
    if doc.logo != none { context {
      let natural = measure(image(doc.logo.file, height: 0.6in))
      image(doc.logo.file, width: calc.min(natural.width, 1.8in))
    } },
  ))
}

#let on-one-page(body, largest) = context {
  let factor = largest
  let height(factor) = measure(block(width: area.width / factor, body)).height * factor
  while factor > 0.3 and height(factor) > area.height { factor -= 0.03 }
  let whole = block(width: area.width / factor, height: area.height / factor, breakable: false, body)
  place(top + left, scale(factor * 100%, origin: top + left, reflow: true, whole))
}

#if doc.one_page { on-one-page(cover + show-all(doc.blocks), 1.0) } else { cover + show-all(doc.blocks) }
