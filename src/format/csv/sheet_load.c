#include "beamplan/format/csv/sheet_load.h"

#include "beamplan/base/memory.h"
#include "beamplan/format/text_file.h"
#include "sheet_header.h"
#include "sheet_private.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_WARNING_BYTES = 1000 };

static bool assign_slots(Sheet *sheet, Error *error)
{
    const SheetHeader *header = &sheet->header;
    sheet->slots = NEW_ARRAY(int, header->width);
    if (!sheet->slots) {
        return FAIL_MEMORY(error);
    }
    for (int i = 0; i < header->count; i++) {
        const HeaderColumn *column = &header->columns[i];
        for (int part = -1; part < PART_COUNT; part++) {
            const int field = part < 0 ? column->field : column->parts[part];
            if (field >= 0) {
                sheet->slots[field] = 1;
            }
        }
    }
    for (int field = 0, next = 0; field < header->width; field++) {
        sheet->slots[field] = sheet->slots[field] ? next++ : -1;
    }
    return true;
}

static bool check_width(const Sheet *sheet, const Records *record, Error *error)
{
    const int filled = records_filled(record);
    const int width = sheet->header.width;
    const char delimiter = record->next.delimiter;
    /* Between spaces an empty cell cannot be seen, and the rest would shift. */
    if (filled > width || (filled < width && delimiter == ' ')) {
        return FAIL(
            error, "the row has %d cell%s and the header %d%s", filled, plural(filled), width,
            delimiter == ',' ? "; a decimal comma, or one in a name, needs quotes round it" : "");
    }
    return true;
}

/* A name such as 1.1 says nothing of the decimal mark. */
static void observe(const SheetHeader *header, const Records *record, DecimalEvidence *evidence)
{
    for (const HeaderColumn *column = header->columns; column < header->columns + header->count;
         column++) {
        if (column->field >= 0 && !(column->traits & COLUMN_TEXT)) {
            numeral_observe(evidence, records_field(record, column->field),
                            column->traits & COLUMN_COORDINATE);
        }
    }
}

static void warn_of_quotes(Sheet *sheet, const Records *record, bool *warned)
{
    const int row = sheet->row_count - 1;
    if (record->stray && !*warned) {
        sheet_warn(sheet, row, "a quote that is not closed in its cell is taken as a letter");
        *warned = true;
    } else if (record->swollen && sheet->warnings.length < MAX_WARNING_BYTES) {
        sheet_warn(sheet, row,
                   "a quoted cell runs on to line %d; if those lines are rows, remove the quotes",
                   record->next.line - 1);
    }
}

static bool add_row(Sheet *sheet, const Records *record, Error *error)
{
    const int filled = records_filled(record);
    SheetRow *rows =
        array_grow(sheet->rows, &sheet->row_capacity, sheet->row_count + 1, sizeof *rows);
    if (!rows) {
        return FAIL_MEMORY(error);
    }
    sheet->rows = rows;
    uint32_t *cells =
        array_grow(sheet->cells, &sheet->cell_capacity, sheet->cell_count + filled, sizeof *cells);
    if (!cells) {
        return FAIL_MEMORY(error);
    }
    sheet->cells = cells;
    const int first = sheet->cell_count;
    for (int field = 0; field < filled; field++) {
        if (sheet->slots[field] >= 0) {
            const char *text = records_field(record, field);
            cells[sheet->cell_count++] = (uint32_t)sheet->bytes.length;
            text_add_bytes(&sheet->bytes, text, strlen(text) + 1);
        }
    }
    rows[sheet->row_count++] = (SheetRow){first, sheet->cell_count - first, record->line};
    return !sheet->bytes.failed || FAIL_MEMORY(error);
}

static bool is_labelled_total(const Records *record)
{
    int field = 0;
    HeadingUnit unit;
    while (field < record->count && !*records_field(record, field)) {
        field++;
    }
    return heading_match(records_field(record, field), "total|totals|grand_total|sum", &unit) >= 0;
}

/* NaN if the cell holds none. */
static double number_in(const Sheet *sheet, int row, int column)
{
    char plain[NUMERAL_SIZE];
    double value;
    Error unused;
    return numeral_plain(sheet_text(sheet, row, column), sheet->decimal, plain, &unused) &&
                   quantity_parse(plain, (Range){UNIT_NONE, -1e300, 1e300}, &value, &unused)
               ? value
               : NAN;
}

/* A beam may be called Total, so the label is not enough: each number must be its column's sum. */
static bool ends_with_sums(const Sheet *sheet)
{
    const int last = sheet->row_count - 1;
    int sums = 0;
    for (int column = 0; last > 1 && column < sheet->header.count; column++) {
        const double total = number_in(sheet, last, column);
        double sum = 0;
        for (int row = 0; !isnan(total) && row < last; row++) {
            const double value = number_in(sheet, row, column);
            sum += isnan(value) ? 0 : value;
        }
        if (fabs(sum - total) > 1e-3 * fabs(total) + 0.01) {
            return false;
        }
        sums += !isnan(total);
    }
    return sums > 0;
}

static bool read_rows(Sheet *sheet, Records *records, int max_rows, Error *error)
{
    const char *start = records->next.text;
    const double length = (double)strlen(start);
    DecimalEvidence evidence = {0};
    bool total = false;
    bool warned = false;
    for (int count = 1; records_remain(records); count++) {
        bool ok = records_read(records, error);
        if (ok && !records->comment && records_filled(records) > 0) {
            ok = (sheet->row_count < max_rows ||
                  FAIL(error, "such a table may have at most %d rows", max_rows)) &&
                 check_width(sheet, records, error) && add_row(sheet, records, error);
            observe(&sheet->header, records, &evidence);
            if (ok) {
                warn_of_quotes(sheet, records, &warned);
            }
            /* Only a row near the end can be the last, and the test is slow. */
            total = strnlen(records->next.text, 4096) < 4096 && is_labelled_total(records);
        }
        if (!ok) {
            error_locate(error, sheet->name, records->line);
            return false;
        }
        if (count % ROWS_PER_POLL == 0 && sheet->job &&
            !job_continue(sheet->job, "reading", (double)(records->next.text - start) / length,
                          error)) {
            return false;
        }
    }
    if (!sheet->decimal.stated) {
        sheet->decimal.mark = numeral_conclude(&evidence, records->next.delimiter == ';');
    }
    if (total && ends_with_sums(sheet)) {
        sheet_warn(sheet, sheet->row_count - 1, "the row of totals is left out");
        sheet->row_count--;
    }
    return true;
}

Sheet *sheet_load(const char *name, const char *text, const SheetOptions *options,
                  const SheetLayout *layout, Error *error)
{
    Sheet *sheet = NEW_ARRAY(Sheet, 1);
    if (!sheet || !(sheet->name = strdup(name))) {
        free(sheet);
        error_set(error, "out of memory");
        return NULL;
    }
    sheet->job = options->job;
    sheet->decimal = (DecimalRule){options->decimal, options->decimal != DECIMAL_UNKNOWN};
    Records records;
    records_init(&records);
    bool ok = sheet_header_find(&sheet->header, &records, text, layout, options, error);
    if (!ok) {
        sheet_locate(sheet, SHEET_HEADER, error);
    } else if (*sheet->header.misspelt.text) {
        sheet_warn(sheet, SHEET_HEADER, "%s", sheet->header.misspelt.text);
    }
    ok = ok && assign_slots(sheet, error) && read_rows(sheet, &records, layout->max_rows, error);
    records_free(&records);
    if (!ok) {
        sheet_free(sheet);
        return NULL;
    }
    return sheet;
}

Sheet *sheet_parse(const char *name, const char *bytes, size_t size, const SheetOptions *options,
                   const SheetLayout *layout, Error *error)
{
    Text text = {0};
    Sheet *sheet = text_decode(name, bytes, size, options->encoding, &text, error)
                       ? sheet_load(name, text_string(&text), options, layout, error)
                       : NULL;
    text_free(&text);
    return sheet;
}
