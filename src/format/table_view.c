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

/* Of a column's numbers without their signs; the least is that above 0. */
typedef struct {
    double least;
    double most;
} Sizes;

static Sizes sizes_of(const Table *table, const ViewColumn *shown)
{
    Sizes sizes = {INFINITY, 0};
    for (int row = 0; row < table_rows(table); row++) {
        const double size = fabs(number_at(table, row, shown->column)) * shown->label.scale;
        sizes = (Sizes){size > 0 ? fmin(sizes.least, size) : sizes.least, fmax(sizes.most, size)};
    }
    return sizes;
}

static int exponent_of(double size)
{
    return size >= 1 ? (int)log10(fmin(size, 1e300)) : 0;
}

/* The prefix that suits the column's greatest number, unless it can have that of another column in
 * the same unit: 3438 Mbit/s asked is easier to set against 506 Mbit/s delivered. */
static int prefix_among(const TableView *view, const ViewColumn *shown, double most)
{
    const int own = exponent_of(most) / 3;
    for (const ViewColumn *other = view->columns; other < view->columns + view->count; other++) {
        const double its_most = strcmp(other->label.unit, shown->label.unit) == 0
                                    ? sizes_of(view->table, other).most
                                    : 0;
        const int its = exponent_of(its_most) / 3;
        if (its_most > 0 && (most == 0 || (its == own - 1 && exponent_of(most) % 3 == 0))) {
            return its;
        }
    }
    return own;
}

/* One prefix and one count of decimals for all, so that the eye can run down the column. */
static void choose_prefix(const TableView *view, ViewColumn *shown)
{
    const Sizes sizes = sizes_of(view->table, shown);
    shown->prefix = prefix_among(view, shown, sizes.most);
    if (sizes.most > sizes.least * WIDEST_SPREAD || shown->prefix >= COUNT_OF(prefixes)) {
        shown->prefix = -1;
        return;
    }
    shown->decimals = digits_of(shown) - 1 - (exponent_of(sizes.most) - 3 * shown->prefix);
    while (shown->decimals > 0 && ends_in_zeros(view->table, shown)) {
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
    for (int i = 0; i < view->count; i++) {
        if (view->columns[i].label.prefixed) {
            choose_prefix(view, &view->columns[i]);
        }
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
