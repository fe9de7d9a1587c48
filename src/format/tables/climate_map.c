#include "beamplan/format/tables/climate_file.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The ITU parts the cells with spaces or commas. A spreadsheet may have saved them again with
 * semicolons or tabs, and with decimal commas. */
static const char *const gaps[] = {" \t;\n", " \t;,\n"};

enum { CELL_SIZE = 40, ROWS_PER_POLL = 64 };

/* A table has fewer columns, and a title fewer words. */
enum { LEAST_MAP_COLUMNS = 100, MAX_TITLE_LINES = 5 };

typedef struct {
    const char *at; /* the start of a row */
    int line;
    const char *gap;
    ClimateQuantity quantity;
    Error *error;
} MapReader;

/* Passes empty lines and comments; false at the end of the text. */
static bool find_row(MapReader *reader)
{
    for (;; reader->line++) {
        const char *first = reader->at + strspn(reader->at, " \t;,");
        if (*first && *first != '\n' && strncmp(first, "# ", 2) != 0) {
            return true;
        }
        reader->at = strchrnul(reader->at, '\n');
        if (*reader->at == '\0') {
            return false;
        }
        reader->at++;
    }
}

/* The length of the next cell of the row, which `*at` is moved to; 0 at the row's end. */
static size_t next_cell(const char **at, const char *gap)
{
    while (**at && **at != '\n' && strchr(gap, **at)) {
        ++*at;
    }
    return strcspn(*at, gap);
}

/* NaN if it holds none. */
static double number_in(const char *cell, size_t length)
{
    char text[CELL_SIZE];
    char *end;
    const size_t quoted = length >= 2 && cell[0] == '"' && cell[length - 1] == '"';
    length -= 2 * quoted;
    if (length == 0 || length >= sizeof text) {
        return NAN;
    }
    memcpy(text, cell + quoted, length);
    text[length] = '\0';
    char *comma = strchr(text, ',');
    if (comma) {
        *comma = '.';
    }
    const double value = strtod(text, &end);
    return *end || !isfinite(value) || strpbrk(text, "xX") ? NAN : value;
}

typedef struct {
    int cells;
    int numbers;
} RowCount;

static RowCount count_cells(const char *at, const char *gap)
{
    RowCount count = {0};
    for (size_t length; (length = next_cell(&at, gap)) > 0; at += length) {
        count.cells++;
        count.numbers += !isnan(number_in(at, length));
    }
    return count;
}

/* Moves to the first row, past any titles over a wide one. */
static bool find_first_row(MapReader *reader)
{
    MapReader below = *reader;
    for (int line = 0; line <= MAX_TITLE_LINES && find_row(&below); line++) {
        if (count_cells(below.at, gaps[1]).numbers >= LEAST_MAP_COLUMNS) {
            *reader = below;
            return true;
        }
        below.at = strchrnul(below.at, '\n');
    }
    return find_row(reader);
}

bool climate_map_recognise(const char *text)
{
    MapReader reader = {.at = text};
    const RowCount count =
        find_first_row(&reader) ? count_cells(reader.at, gaps[1]) : (RowCount){0};
    return count.cells > 1 && 10 * count.numbers >= 9 * count.cells;
}

/* A row with a cell too few or too many will do, so that read_row can say which. */
static bool find_shape(MapReader *reader)
{
    for (int i = 0; i < COUNT_OF(gaps); i++) {
        reader->gap = gaps[i];
        const RowCount count = count_cells(reader->at, reader->gap);
        for (reader->quantity = 0; (int)reader->quantity < CLIMATE_MAP_COUNT; reader->quantity++) {
            if (abs(count.cells - climate_map_shape(reader->quantity)->columns) <= 1 &&
                2 * count.numbers > count.cells) {
                return true;
            }
        }
    }
    error_set(reader->error, "the row has %d numbers, but the map",
              count_cells(reader->at, gaps[1]).cells);
    for (ClimateQuantity quantity = 0; (int)quantity < CLIMATE_MAP_COUNT; quantity++) {
        const ClimateMapShape *shape = climate_map_shape(quantity);
        error_append(reader->error, "%s of %s has %d rows of %d", quantity > 0 ? ", and that" : "",
                     shape->name, shape->rows, shape->columns);
    }
    error_append(reader->error,
                 "; a table of sites needs a header, or an option such as header=lat,lon,r001");
    return false;
}

/* True if the gap before a cell has more commas or semicolons than part two cells. */
static bool skips_a_cell(const char *gap, const char *cell, bool first)
{
    int marks = first;
    for (; gap < cell; gap++) {
        marks += *gap == ',' || *gap == ';';
    }
    return marks > 1;
}

static bool read_row(MapReader *reader, float *values)
{
    const ClimateMapShape *shape = climate_map_shape(reader->quantity);
    const BeamFieldSpec *field = beam_field_spec(climate_field(reader->quantity));
    const double least = field->range.min - shape->offset;
    const double most = field->range.max - shape->offset;
    const char *gap = reader->at;
    int column = 0;
    for (size_t length; (length = next_cell(&reader->at, reader->gap)) > 0;
         gap = reader->at += length) {
        const double value = number_in(reader->at, length);
        if (skips_a_cell(gap, reader->at, column == 0)) {
            return FAIL(reader->error, "column %d: the cell is empty", column + 1);
        }
        if (isnan(value)) {
            return FAIL(reader->error, "column %d: '%.*s' is not a number", column + 1,
                        (int)(length < CELL_SIZE ? length : CELL_SIZE), reader->at);
        }
        if (value < least || value > most) {
            return FAIL(reader->error,
                        "column %d: %g is out of range for the map of %s, %g to %g %s; if this is "
                        "the file of its latitudes or longitudes, leave it out",
                        column + 1, value, shape->name, least, most,
                        unit_symbol(field->range.unit));
        }
        if (column++ < shape->columns) {
            values[column - 1] = (float)value;
        }
    }
    return column == shape->columns ||
           FAIL(reader->error, "the row has %d numbers, and each of the map of %s has %d", column,
                shape->name, shape->columns);
}

static bool read_rows(MapReader *reader, const Job *job, float *values)
{
    const ClimateMapShape *shape = climate_map_shape(reader->quantity);
    int last_line = reader->line;
    int row = 0;
    for (; row < shape->rows && find_row(reader); row++) {
        last_line = reader->line;
        if ((row % ROWS_PER_POLL == 0 &&
             !job_continue(job, "reading", (double)row / shape->rows, reader->error)) ||
            !read_row(reader, values + (size_t)row * (size_t)shape->columns)) {
            return false;
        }
    }
    if (row < shape->rows) {
        reader->line = last_line;
        return FAIL(reader->error, "the file ends after %d row%s, and the map of %s has %d", row,
                    plural(row), shape->name, shape->rows);
    }
    return !find_row(reader) ||
           FAIL(reader->error, "the map of %s has only %d rows", shape->name, shape->rows);
}

bool climate_map_import(const char *name, const char *text, const Job *job, Climate *climate,
                        ClimateQuantity *quantity, Error *error)
{
    MapReader reader = {.at = text, .line = 1, .error = error};
    float *values = NULL;
    bool ok = (find_first_row(&reader) || FAIL(error, "the file is empty")) && find_shape(&reader);
    if (ok) {
        const ClimateMapShape *shape = climate_map_shape(reader.quantity);
        *quantity = reader.quantity;
        values = NEW_ARRAY(float, shape->rows * shape->columns);
        ok = (values || FAIL_MEMORY(error)) && read_rows(&reader, job, values) &&
             climate_set_map(climate, reader.quantity, values, error);
    }
    if (!ok) {
        error_locate(error, name, reader.line);
    }
    free(values);
    return ok;
}
