#include "beamplan/store/sheet.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"
#include "beamplan/base/table.h"
#include "beamplan/store/text_file.h"

#include <csv.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_COLUMNS = 32 };

struct Sheet {
    char *path;
    const SheetColumn *columns;
    int count;
    int source[MAX_COLUMNS]; /* the file's column, plus one */
    char *pending[MAX_COLUMNS];
    int field;
    long line;
    bool headed;
    Table cells; /* each row ends with its line */
};

static void take_field(void *text, size_t size, void *context)
{
    Sheet *sheet = context;
    Error unused;
    int index;
    sheet->field++;
    for (int i = 0; size > 0 && i < sheet->count; i++) {
        if (!sheet->headed && choice_parse(sheet->columns[i].names, text, &index, &unused)) {
            sheet->source[i] = sheet->field;
        } else if (sheet->headed && sheet->source[i] == sheet->field) {
            sheet->pending[i] = strdup(text);
        }
    }
}

static void take_row(int terminator, void *context)
{
    Sheet *sheet = context;
    (void)terminator;
    for (int i = 0; sheet->headed && i < sheet->count; i++) {
        table_text(&sheet->cells, sheet->pending[i] ? sheet->pending[i] : "");
        free(sheet->pending[i]);
        sheet->pending[i] = NULL;
    }
    if (sheet->headed) {
        table_integer(&sheet->cells, sheet->line);
    }
    sheet->headed = true;
    sheet->field = 0;
}

Sheet *sheet_read(const char *path, const SheetOptions *options, const SheetColumn *columns,
                  int count, Error *error)
{
    Text text = {0};
    struct csv_parser parser;
    Sheet *sheet = NEW_ARRAY(Sheet, 1);
    bool ok =
        (sheet || FAIL_MEMORY(error)) && text_file_read(path, options->encoding, &text, error);
    if (ok) {
        *sheet = (Sheet){.path = strdup(path), .columns = columns, .count = count};
        csv_init(&parser, CSV_APPEND_NULL);
        for (const char *at = text_string(&text); *at;) {
            size_t length = strcspn(at, "\n");
            length += at[length] == '\n';
            sheet->line++;
            if (*at != '#') {
                csv_parse(&parser, at, length, take_field, take_row, sheet);
            }
            at += length;
        }
        csv_fini(&parser, take_field, take_row, sheet);
        csv_free(&parser);
        ok = (sheet->path && !sheet->cells.failed) || FAIL_MEMORY(error);
    }
    for (int i = 0; ok && i < count; i++) {
        ok = !columns[i].required || sheet_has(sheet, i) ||
             FAIL_AT(error, path, 1, "there is no column %s", columns[i].names);
    }
    text_free(&text);
    if (!ok) {
        sheet_free(sheet);
    }
    return ok ? sheet : NULL;
}

void sheet_free(Sheet *sheet)
{
    if (sheet) {
        table_free(&sheet->cells);
        free(sheet->path);
        free(sheet);
    }
}

int sheet_rows(const Sheet *sheet)
{
    return sheet->cells.cell_count / (sheet->count + 1);
}

bool sheet_has(const Sheet *sheet, int column)
{
    return sheet->source[column] > 0;
}

const char *sheet_text(const Sheet *sheet, int row, int column)
{
    return sheet->cells.cells[row * (sheet->count + 1) + column].text;
}

void sheet_locate(const Sheet *sheet, int row, Error *error)
{
    error_locate(error, sheet->path,
                 sheet->cells.cells[row * (sheet->count + 1) + sheet->count].integer);
}

bool sheet_number(const Sheet *sheet, int row, int column, Range range, double *value, Error *error)
{
    return quantity_parse(sheet_text(sheet, row, column), range, value, error) ||
           (sheet_locate(sheet, row, error), false);
}

bool sheet_coordinate(const Sheet *sheet, int row, int column, Axis axis, double *value_deg,
                      Error *error)
{
    return coordinate_parse(sheet_text(sheet, row, column), axis, value_deg, error) ||
           (sheet_locate(sheet, row, error), false);
}
