// One function for each block of content.py. All text comes from a JSON file, as strings.
#let data = json(sys.inputs.content)
#let doc = data.document

#let paper = if doc.paper == "a4" { (width: 210mm, height: 297mm) } else { (width: 8.5in, height: 11in) }
#let margin = (x: (paper.width - 6.801in) / 2, top: 0.7in, bottom: 0.8in) // a figure is drawn 6.8 in wide
#let area = (width: paper.width - 2 * margin.x, height: paper.height - margin.top - margin.bottom)
#let ink = rgb("#1d2529")
#let soft = rgb("#55616a")
#let rule = rgb("#d5dbdf")
#let wash = rgb("#f1f5f8")
#let accent = rgb("#00598c")
#let colours = (good: rgb("#00694d"), note: soft, warning: rgb("#9a4a00"), error: rgb("#a31515"), excluded: soft, strong: ink)
#let reduced(factor) = if doc.large_type { 9pt } else { factor * 1em } // large type is never under 9 pt
#let digit = if doc.large_type { 5.73pt } else { 4.55pt } // its width in a dense table
#let small(body) = text(size: reduced(0.86), fill: soft, weight: "regular", body)

#set document(title: data.title, author: if doc.author == "" { () } else { doc.author }, date: none)
#set text(font: "DejaVu Sans", size: if doc.large_type { 9.6pt } else { 8.6pt }, ligatures: false, fill: ink, lang: data.lang)
#set par(leading: 0.58em, spacing: 0.9em)
#set page(..paper, margin: margin)

// A page that carries on with a trial says which.
#let continued(trial) = small[#trial (#data.continued)]
#let page-top = 1.1in // a heading above this opens its page
#set page(
  header: context {
    let last = query(selector(heading).before(here())).at(-1, default: none)
    let next = query(selector(heading).after(here())).at(0, default: none)
    let fresh = next != none and next.location().page() == here().page() and next.location().position().y < page-top
    if last != none and last.level == 3 and not fresh { continued(last.body) }
  },
  footer: context small(grid(
    columns: (1fr, auto),
    column-gutter: 2em,
    doc.footer,
    if counter(page).final().first() > 1 { counter(page).display("1 / 1", both: true) },
  )),
) if not data.is_part
#show heading.where(level: 1): set text(size: 11.5pt, fill: accent)
#show heading.where(level: 1): set block(above: 1.5em, below: 0.75em)
#show heading.where(level: 2): set text(size: 11pt)
#show heading.where(level: 2): set block(above: 1.6em, below: 0.6em)
#show heading.where(level: 3): set text(size: 10pt)
#show heading.where(level: 3): set block(above: 0.7em, below: 0.6em)

// A part of a long document (see pdf.py) only notes where its headings, anchors and links fall.
#let spot(..about) = [#metadata(about.named())<spot>]

#let cites-page(anchor) = not (anchor.starts-with("method") or anchor.starts-with("source"))
#let page-text(number) = text(size: if doc.large_type { 9pt } else { 7pt }, fill: soft, weight: "regular")[(#data.page~#number)]
#let page-of(anchor) = context page-text(locate(label(anchor)).page())
#let page-room = hide(page-text("000"))

#let show-link(each, measured) = {
  let name = text(fill: accent, each.text)
  if measured { return if cites-page(each.link) [#name #page-room] else { name } }
  if not data.is_part { return link(label(each.link), name) + if cites-page(each.link) [ #page-of(each.link)] }
  box(spot(opens: each.link)) + sym.wj + name
  if cites-page(each.link) [ #box(page-room + box(spot(closes: each.link)))] else { sym.wj + box(spot(closes: each.link)) }
}

#let run(each, measured: false) = {
  if type(each) == str { return each }
  if each.link != "" { show-link(each, measured) }
  else if each.mark == "" { each.text } else if each.mark == "under" { pad(left: 1.2em, small(each.text)) } else {
    text(
      fill: colours.at(each.mark),
      style: if each.mark == "note" { "italic" } else { "normal" },
      ..if each.mark in ("warning", "error", "strong") { (weight: "bold") },
      if each.mark == "excluded" { strike(each.text) } else { each.text },
    )
  }
  if each.aside != "" [ #box(small(each.aside))]
}

#let letters(each) = if type(each) == str { each.len() } else { each.text.len() + each.aside.len() }

// A line may otherwise end at the stroke of mm/h.
#let unit = regex("\\b[\\w³]{1,3}/\\w{1,3}\\b")
#let whole-units(words) = if "/" in words { show unit: box; words } else { words }

#let title-line(body) = block(sticky: true, above: 1.2em, below: 0.6em, text(size: reduced(0.92), weight: "bold", body))

#let column-title(name) = text(fill: soft, weight: "bold", size: reduced(0.92), whole-units(name))
#let cell-inset(it) = (
  x: if doc.large_type and it.heading.len() > 12 { 0.2em } else { 0.45em },
  y: if it.dense { 0.28em } else { 0.35em },
)

// The columns' widths, and the rows' height where no cell wraps. Tables of known sizes are set several times faster.
#let table-sizes(it, room) = {
  let inset = cell-inset(it)
  let (beside, above) = (2 * inset.x.to-absolute() + 0.01pt, 2 * inset.y.to-absolute())
  let line = measure("0").height
  let sizes = it.widest.map(cells => cells.map(cell => measure(run(cell, measured: true))))
  let cells = sizes.map(column => calc.max(0pt, ..column.map(size => size.width)) + beside)
  let whole = cells.zip(it.heading).map(((width, name)) => calc.max(width, measure(column-title(name)).width + beside))
  let filling(widths) = { let sum = widths.sum(); widths.map(width => room * (width / sum)) }
  let columns = if it.heading.len() == 0 {
    let values = calc.min(cells.last(), 0.65 * room)
    (room - values, values)
  } else if it.heading.len() == 2 and not it.dense { (0.28 * room, 0.72 * room) }
  else if whole.sum() <= room { if it.dense { whole } else { filling(whole) } }
  // Left to itself, typst narrows columns evenly, until a long word runs into its neighbour.
  else if it.widths.len() > 0 { filling(it.widths.map(array.first)) }
  else {
    let widest = calc.max(..whole)
    let rest = room - whole.sum() + widest
    if rest >= 95pt { whole.enumerate().map(((x, width)) => if x == whole.position(each => each == widest) { rest } else { width }) }
  }
  if columns == none { return (columns: (auto,) * it.heading.len(), row: auto) }
  let fits = cells.zip(columns).all(((needed, width)) => needed <= width + 0.001pt)
  (columns: columns, row: if fits and sizes.flatten().all(size => size.height < 1.5 * line) { line + above } else { auto })
}

#let one-table(it, rows, sizes) = {
  let count = sizes.columns.len()
  let titled = it.heading.len() > 0
  let sides = range(count).map(x => if x in it.numeric { right } else { left })
  let cell = if it.dense or sizes.row != auto { run } else { each => table.cell(breakable: false, run(each)) }
  table(
    columns: sizes.columns,
    rows: (..if titled { (auto,) }, ..rows.map(row => if row.len() < count { auto } else { sizes.row })),
    align: sides.map(side => side + top),
    inset: cell-inset(it),
    stroke: (bottom: 0.4pt + rule, rest: none),
    ..if titled {
      let titles = it.heading.zip(sides).map(((name, side)) => table.cell(align: side + bottom, column-title(name)))
      (table.header(..titles, table.hline(stroke: 0.6pt + soft)),)
    },
    ..rows.map(row => if row.len() < count {
      table.header(level: 2, repeat: false, table.cell(colspan: count, fill: wash, strong(run(row.first()))))
    } else { row.map(cell) }).flatten(),
  )
}

// Of one part of a table, or of the table in a fold, with its titles wrapped.
#let least-width(it) = {
  if it.type == "fold" { return calc.max(..it.blocks.map(least-width)) }
  if it.type != "table" or it.rows.len() == 0 { return 0pt }
  if it.heading.len() > 0 { return (it.widths.map(array.first).sum(default: 0) + 3) * digit }
  (16 + 0.85 * calc.max(..it.rows.map(row => letters(row.last())))) * digit
}

#let show-table(it, share) = {
  if it.rows.len() == 0 { return }
  if it.title != "" { title-line(it.title) }
  set text(size: reduced(if it.dense { 0.84 } else { 0.92 }))
  let most = if doc.large_type { calc.max(1, calc.floor(share * area.width / least-width(it))) } else { it.parts }
  let parts = it.rows.chunks(calc.ceil(it.rows.len() / calc.min(it.parts, most)))
  block(breakable: parts.first().len() > if it.dense { 24 } else { 12 }, width: 100%, context {
    let gutter = 1.8em.to-absolute()
    let room = (share * area.width - (parts.len() - 1) * gutter) / parts.len()
    let sizes = table-sizes(it, room)
    let tables = parts.map(rows => one-table(it, rows, sizes))
    if parts.len() == 1 { return tables.first() }
    grid(columns: (if auto in sizes.columns { room } else { sizes.columns.sum() },) * parts.len(), column-gutter: gutter, ..tables)
  })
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
    set text(size: reduced(0.88)) if remark.mark == "note"
    if remark.about.len() > 0 [#strong[#remark.about.map(run).join(" "):] ]
    [#whole-units(remark.text) #text(fill: soft, whole-units(remark.advice)) #remark.links.map(run).join(", ")]
    if remark.notes.len() > 0 {
      set text(size: reduced(0.88), fill: soft)
      block(above: 0.7em, inset: (left: 0.8em, y: 0.15em), stroke: (left: 1pt + rule), {
        if remark.before_notes != "" { block(below: 0.6em, remark.before_notes) }
        list(..remark.notes.map(whole-units))
      })
    }
  },
))

#let anchored-heading(it) = [#heading(level: it.level, outlined: it.listed, bookmarked: true, it.text)#if it.anchor != "" { label(it.anchor) }]

#let show-heading(it, follows) = {
  if it.level == 3 { v(if follows { 0.6em } else { 2em }, weak: true) }
  if it.level == 3 { block(sticky: true, above: 0pt, below: 0pt, line(length: 100%, stroke: 0.6pt + ink)) }
  if data.is_part { heading(level: it.level, box(spot(heading: it)) + sym.wj + it.text) } else { anchored-heading(it) }
  if it.aside != "" { block(sticky: true, above: 0pt, text(fill: soft, it.aside)) }
}

#let show-blanks(it) = grid(
  columns: (1fr,) * it.columns,
  column-gutter: 1.6em,
  row-gutter: 0.3em,
  ..it.lines.map(((name, hint)) => block(breakable: false, inset: (top: if it.tall { 2.6em } else if it.columns > 1 or name == "" { 1.1em } else { 0.5em }), {
    name
    if it.columns > 1 or name == "" [ #box(width: 1fr, line(length: 100%, stroke: 0.5pt + soft))]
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

// They shrink so that the most that a plan has still fit on one page.
#let show-boxes(it) = block(breakable: false, above: 1.3em, {
  title-line[#it.title #h(0.6em) #small(it.hint)]
  let across = calc.max(..it.rows.map(((_, boxes)) => boxes.len()))
  let named = it.rows.any(((name, _)) => name != "")
  set text(size: if across > 8 { 6pt } else { 7pt })
  table(
    columns: (..if named { (63pt,) }, ..(1fr,) * across),
    rows: calc.min(29pt, 630pt / it.rows.len()),
    inset: 2.5pt,
    stroke: 0.4pt + soft,
    ..it.rows.map(((name, boxes)) => (
      ..if named { (table.cell(align: horizon, fill: wash, strong(name)),) },
      ..boxes.map(each => [#each.label #text(fill: soft, style: "italic", each.aside)]),
      ..(table.cell(stroke: none)[],) * (across - boxes.len()),
    )).flatten(),
  )
})

#let put(at, dx: 0pt, dy: -8pt, body) = place(top + left, dx: at.x * 1pt - margin.x + dx, dy: at.y * 1pt - margin.top + dy, body)

// What a page's spots stand for. A spot lies on its line's baseline.
#let overlay(spots) = {
  let opened = none
  for at in spots {
    if "heading" in at { put(at, anchored-heading(at.heading)) }
    else if "anchor" in at { put(at, [#metadata(none)#label(at.anchor)]) }
    else if "opens" in at { opened = at }
    else {
      let wraps = opened == none or opened.y != at.y
      let width = if wraps { 30pt } else { (at.x - opened.x) * 1pt }
      let target = link(label(at.closes), box(width: width, height: 10pt))
      put(at, dx: -width, target)
      if wraps and opened != none { put(opened, target) }
      if cites-page(at.closes) { put(at, dx: -60pt, box(width: 60pt, height: 8pt, align(right + bottom, page-of(at.closes)))) }
    }
  }
}

// A part's finished pages. Their headers come from the spots, since a query on each of hundreds is dear.
#let show-pages(it) = {
  show heading: none
  let last = none
  for (number, spots) in it.spots.enumerate(start: 1) {
    let headings = spots.filter(at => "heading" in at)
    let fresh = headings.len() > 0 and headings.first().y * 1pt < page-top
    let header = if last != none and last.level == 3 and not fresh { continued(last.text) }
    page(header: header, background: image(it.file, page: number, ..paper), overlay(spots))
    if headings.len() > 0 { last = headings.last().heading }
  }
}

#let show-block(it, leads: false, share: 1) = {
  if it.type == "heading" { show-heading(it, leads) }
  else if it.type == "paragraph" {
    let body = it.runs.map(each => if type(each) == str { whole-units(each) } else { run(each) }).join()
    block(sticky: leads, if it.small { small(body) } else { body })
  } else if it.type == "banner" {
    let edge = (left: 4pt + colours.at(it.mark, default: soft))
    block(width: 100%, breakable: false, fill: wash, stroke: edge, inset: (x: 1em, y: 0.8em), {
      text(size: 1.2em, weight: "bold", it.text)
      if it.aside != "" { block(above: 0.75em, it.aside) }
    })
  } else if it.type == "facts" {
    block(sticky: true, text(size: reduced(0.92), it.pairs.map(((name, value)) => {
      let pair = [#text(fill: soft, name) #run(value)]
      if name.len() + letters(value) < 70 { box(pair) } else { pair }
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
      #block(breakable: false, text(size: reduced(0.92), grid(columns: (3.4em, 1fr), if data.is_part { box(spot(anchor: anchor)) } + strong(tag), whole-units(body))))#label(anchor)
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
    let gutter = 13pt
    let left-over = share - (it.blocks.len() - 1) * gutter / area.width
    block(breakable: false, sticky: results, above: if results { 0.9em } else { 1.2em }, grid(
      columns: it.shares.map(share => share * 1fr),
      column-gutter: gutter,
      ..it.blocks.zip(it.shares).map(((each, part)) => show-block(each, share: left-over * part / it.shares.sum())),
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
  else if it.type == "pages" { show-pages(it) }
  else if it.type == "boxes" { show-boxes(it) }
  else if it.type == "ruled" { show-ruled(it) }
  else { panic("no function for " + it.type) }
}

// The paragraph under a heading stays with what it introduces, and a signature with what it signs.
#let show-all(blocks) = for (at, it) in blocks.enumerate() {
  if it.at("new_page", default: false) and it.type == "heading" { pagebreak(weak: true) }
  let before = if at > 0 { blocks.at(at - 1).type }
  let after = blocks.at(at + 1, default: (type: "heading")).type
  let leads = after == "blanks" or before in ("heading", "facts") and after != "heading"
  show-block(it, leads: if it.type == "heading" { before == "heading" } else { leads })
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

#if data.is_part {
  show-all(doc.blocks)
  spot() // on its last page
} else { cover + show-all(doc.blocks) }
