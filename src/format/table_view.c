#include "beamplan/format/table_view.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/base/quantity.h"

#include <stdlib.h>
#include <string.h>

enum {
    RATE_DIGITS = 4,
    FREQUENCY_DIGITS = 10, /* neighbouring channels differ only far down */
    WIDEST_SPREAD = 1000,  /* under one prefix, the least number would have no digit left */
};

static const char *const prefixes[] = {"", "k", "M", "G", "T"};

/* NaN unless the cell is a number. */
static double number_at(const Table *table, int row, int column)
{
    const TableCell *cell = table_cell(table, row, column);
    return cell->kind == CELL_INTEGER ? (double)cell->integer
           : cell->kind == CELL_REAL  ? cell->real
                                      : (double)NAN;
}

static int digits_of(const ViewColumn *shown)
{
    return strcmp(shown->label.unit, "Hz") == 0 ? FREQUENCY_DIGITS : RATE_DIGITS;
}

static double under_prefix(const ViewColumn *shown, double number)
{
    return number * shown->label.scale / pow(1000, shown->prefix);
}

/* True if no number of the column needs the last of its decimals. */
static bool ends_in_zeros(const Table *table, const ViewColumn *shown)
{
    for (int row = 0; row < table_rows(table); row++) {
        const double number = under_prefix(shown, number_at(table, row, shown->column));
        if (fabs(fmod(round(number * pow(10, shown->decimals)), 10)) > 0) {
            return false;
        }
    }
    return true;
}

/* One prefix and one count of decimals for all, so that the eye can run down the column. */
static void choose_prefix(const Table *table, ViewColumn *shown)
{
    double most = 0;
    double least = INFINITY;
    for (int row = 0; row < table_rows(table); row++) {
        const double size = fabs(number_at(table, row, shown->column)) * shown->label.scale;
        most = fmax(most, size);
        least = size > 0 ? fmin(least, size) : least;
    }
    const int exponent = most >= 1 ? (int)log10(fmin(most, 1e300)) : 0;
    shown->prefix = exponent / 3;
    if (most > least * WIDEST_SPREAD || shown->prefix >= COUNT_OF(prefixes)) {
        shown->prefix = -1;
        return;
    }
    shown->decimals = digits_of(shown) - 1 - exponent % 3;
    while (shown->decimals > 0 && ends_in_zeros(table, shown)) {
        shown->decimals--;
    }
}

static void add_column(TableView *view, int column)
{
    const Table *table = view->table;
    const char *key = table->columns[column].key;
    ViewColumn *shown = &view->columns[view->count++];
    *shown = (ViewColumn){
        .column = column, .label = column_label(key), .sign = strstr(key, "_change") != NULL};
    for (int row = 0; row < table_rows(table); row++) {
        shown->left |= table_cell(table, row, column)->kind == CELL_TEXT;
    }
    if (shown->label.prefixed) {
        choose_prefix(table, shown);
    }
}

bool table_view_open(TableView *view, const Table *table)
{
    *view = (TableView){table, NEW_ARRAY(ViewColumn, table->column_count), 0};
    if (!view->columns) {
        return false;
    }
    for (const char *key = table->shown; *key; key += strspn(key, " ")) {
        const size_t length = strcspn(key, " ");
        for (int column = 0; column < table->column_count && view->count < table->column_count;
             column++) {
            const char *own = table->columns[column].key;
            if (strlen(own) == length && strncmp(own, key, length) == 0) {
                add_column(view, column);
            }
        }
        key += length;
    }
    for (int column = 0; !*table->shown && column < table->column_count; column++) {
        add_column(view, column);
    }
    return true;
}

void table_view_close(TableView *view)
{
    free(view->columns);
    *view = (TableView){0};
}

void table_view_cell(const TableView *view, int row, int column, Text *out)
{
    const ViewColumn *shown = &view->columns[column];
    const ColumnLabel *label = &shown->label;
    if (row < 0) {
        text_add_visible(out, label->name);
        return;
    }
    char buffer[CELL_TEXT_SIZE];
    const char *text = table_cell_text(view->table, row, shown->column, buffer);
    const double number = number_at(view->table, row, shown->column);
    text_add(out, shown->sign && number > 0 ? "+" : "");
    if (isnan(number)) {
        text_add_visible(out, *text ? text : "-");
    } else if (!label->prefixed) {
        text_format(out, "%s%s%s", text, *label->unit ? " " : "", label->unit);
    } else if (shown->prefix < 0) {
        text_add(out, si_text(number * label->scale, digits_of(shown), label->unit).text);
    } else {
        text_format(out, "%.*f %s%s", shown->decimals, under_prefix(shown, number) + 0.0,
                    prefixes[shown->prefix], label->unit);
    }
}
