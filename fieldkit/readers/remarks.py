"""What the reader did with a sheet that its author should know."""

from fieldkit.core.findings import check
from fieldkit.core.language import N_

UNKNOWN_FIELDS = check(
    "field-unknown",
    "note",
    N_("Kept with the trial, but not used: {names}."),
    N_("If one of them is a field of this kind, rename it, or say which it is when you load the file."),
)
NEAR_MISS = check(
    "field-misspelt",
    "warning",
    N_('"{label}" is not a known name, and was not used. Did you mean "{suggestion}"?'),
    N_("If so, rename it, or say what it holds when you load the file."),
)
SUMMARY_ROW = check(
    "row-summary",
    "note",
    N_("Left out as a summary of the readings: {labels}."),
    N_("Totals and means are worked out afresh from the readings."),
)
DOUBTFUL_SUMMARY = check(
    "row-summary-assumed",
    "warning",
    N_("Left out as a summary, though no label says so: {cells} ({labels})."),
    N_("If it is a reading, fill in its row as the others are."),
)
SUMMARY_KEPT = check(
    "row-summary-suspect",
    "warning",
    N_("Read as a reading, though it may be a total or a mean of the others: {cells} ({labels})."),
    N_('If it is one, remove it, or write "Total" at its start.'),
)
NUMBERS_UNUSED = check(
    "numbers-unused",
    "warning",
    N_("{count} {count:number in the sheet was|numbers in the sheet were} not used, in {cells}."),
    N_("If they are readings, point them out when you add the file in a browser, or name them in a recipe."),
)
LABELLED_UNUSED = check(
    "values-unused",
    "note",
    N_("Other values in the sheet, which were not used: {cells}."),
    N_("To see what was made of each cell, add the file in a browser, or run `fieldkit inspect`."),
)
RECIPE_REMEMBERED = check(
    "recipe-remembered",
    "note",
    N_("Read with the recipe that the store remembers for this layout: {ranges}."),
    N_("If the sheet holds something else, or other units, load it with a recipe of its own."),
)
RECIPE_ASSUMED = check(
    "recipe-values-assumed",
    "warning",
    N_("These come from the remembered recipe, and not from this sheet: {values}."),
    N_("If they were different this time, give them when you load the file."),
)
NEW_COLUMNS = check(
    "recipe-columns-unknown",
    "warning",
    N_("The remembered recipe does not know these columns, which were not used: {labels}."),
    N_("If they matter, load the sheet with a recipe that names them."),
)
KIND_INFERRED = check(
    "kind-inferred",
    "note",
    N_("The sheet does not state its kind. By its title and headings it was read as: {kind}."),
    N_('To settle it, add a first row "kind,{name}".'),
)
MATRIX = check(
    "matrix-read",
    "note",
    N_("These columns were each read as {holds}, for one {across}: {labels}."),
    N_("If they are something else, say so when you add the file in a browser, or in a recipe."),
)
MATRIX_ASSUMED = check("matrix-assumed", "warning", MATRIX.text, MATRIX.advice)
COLUMN_LEFT_OUT = check(
    "column-left-out",
    "warning",
    N_('The column "{label}" has numbers like the readings beside it, but was not read as they were.'),
    N_("If they are readings, name it as the other columns are named."),
)
SPLIT_BY = check(
    "sheet-split",
    "note",
    N_("The sheet was read as {count} {count:trial|trials}, told apart by: {labels}."),
    N_("If they are one trial, leave that column out when you load the file."),
)
MAY_GROUP = check(
    "column-may-group",
    "warning",
    N_('The column "{label}" sorts the readings into {count} {count:group|groups}, and all were read as one trial.'),
    N_('If each group is a trial of its own, name that column "trial".'),
)
BLOCKS_POOLED = check(
    "blocks-pooled",
    "warning",
    N_("These blocks go over the same places, and were read as one trial: {cells}."),
    N_("If each is a trial of its own, write a different title above each."),
)
BLOCK_DERIVED = check(
    "block-derived",
    "note",
    N_("Left out as the same readings, converted or sorted: {cells}."),
    N_("The results rest on {original}."),
)
COLUMN_AGAIN = check(
    "column-repeated",
    "note",
    N_('"{label}" tells the same as "{used}", which was used.'),
    N_("Nothing needs to be done."),
)
PER_INTERVAL = check(
    "column-per-interval",
    "warning",
    N_('"{label}" does not keep rising, so each value was read as that of its own interval.'),
    N_('If that is right, add "in interval" to its name. If they are running totals, correct them.'),
)
EDGE_LEFT_OUT = check(
    "grid-edge-assumed",
    "warning",
    N_("The even steps in {cells} were taken for the cans' positions, and left out: {labels}."),
    N_("If they are catches, write the first with its unit."),
)
EDGE_KEPT = check(
    "grid-edge-suspect",
    "warning",
    N_("The even steps in {cells} may be the cans' positions, but were read as catches: {labels}."),
    N_('If they are positions, write each with its unit, as in "3 m".'),
)
RESULT_DIFFERS = check(
    "sheet-result-differs",
    "warning",
    N_('The sheet gives {stated} for "{label}" in {cell}, but its readings give {computed}. {cause}'),
    N_("The results here come from the readings. Check the sheet's formula before you quote its figure."),
)
CU_IS_DU = check(
    "sheet-cu-is-du",
    "note",
    N_('The sheet\'s "{label}" in {cell} is the low quarter over the mean, which is called DU here.'),
    N_("Both names are in use. The CU here is Christiansen's."),
)
REPEATS_ACROSS = check(
    "repeats-across",
    "note",
    N_("Read as repeats, each a reading of its own: {labels}."),
    N_("If they are something else, rename them, or say what they hold when you load the file."),
)
GRID_NUMBERED = check(
    "grid-numbered",
    "note",
    N_("The grid's numbering was left out: {labels}."),
    N_("The cans are placed as they stand on the sheet."),
)
DATE_SERIAL = check(
    "date-serial",
    "warning",
    N_('"{text}" was read as a spreadsheet\'s count of days, which makes it {date}.'),
    N_("Check it, and format the cell as a date."),
)
TEXT_ROW = check(
    "row-text",
    "note",
    N_("Left out as text outside the table: {texts}."),
    N_('To keep it with the trial, put it in the "notes" row.'),
)
SHORT_ROW = check(
    "row-short",
    "warning",
    N_("A row ends before its {field}, which was taken as missing."),
    N_("Check that the file is whole and that no value has slipped into another column."),
)
OWN_UNIT = check(
    "unit-in-cell",
    "note",
    N_('{field} is labelled in {unit}, but a cell says "{text}". The unit in the cell was used.'),
    N_("Check which of the two is right."),
)
COLON_DURATION = check(
    "duration-colon",
    "note",
    N_('"{text}" in {field} was read as {pattern}.'),
    N_('To settle it, write the unit "(mm:ss)" or "(h:mm)" after the name.'),
)
READ_AS_CLOCK = check(
    "time-as-clock",
    "note",
    N_('"{label}" has no unit and holds times of day, so it was read as the clock.'),
    N_('If they are durations, write the unit "(mm:ss)" or "(h:mm)" after the name.'),
)
CLOCK_TURNED = check(
    "clock-turned",
    "note",
    N_("The clock goes from {before} to {after}, which was read as {gap} later."),
    N_("If that is wrong, correct the time or write the date before each one."),
)
MIXED_MARKS = check(
    "decimal-mixed",
    "warning",
    N_('The file has both decimal marks, as in "{point}" and "{comma}". Each was read as a decimal mark.'),
    N_("Check the numbers that differ from the rest."),
)
OVERRIDDEN = check(
    "field-overridden",
    "note",
    N_('{field} was given as "{given}" on loading, in place of the sheet\'s "{written}".'),
    N_("Correct the sheet to keep the change."),
)
