#include "beamplan/base/table.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/quantity.h"
#include "beamplan/base/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void table_free(Table *table)
{
    for (int i = 0; i < table->cell_count; i++) {
        if (table->cells[i].kind == CELL_TEXT) {
            free(table->cells[i].text);
        }
    }
    free(table->cells);
    free(table->columns);
    *table = (Table){0};
}

void table_column(Table *table, const char *key, int decimals)
{
    Column *columns = array_grow(table->columns, &table->column_capacity, table->column_count + 1,
                                 sizeof *columns);
    if (!columns) {
        table->failed = true;
        return;
    }
    table->columns = columns;
    Column *column = &columns[table->column_count++];
    snprintf(column->key, sizeof column->key, "%s", key);
    column->decimals = decimals;
}

void table_columns(Table *table, const Column *columns, int count)
{
    for (int i = 0; i < count; i++) {
        table_column(table, columns[i].key, columns[i].decimals);
    }
}

void table_show(Table *table, const char *keys)
{
    snprintf(table->shown, sizeof table->shown, "%s", keys);
}

/* A new blank cell, or NULL once memory has run out. */
static TableCell *next_cell(Table *table)
{
    TableCell *cells = table->failed ? NULL
                                     : array_grow(table->cells, &table->cell_capacity,
                                                  table->cell_count + 1, sizeof *cells);
    if (!cells) {
        table->failed = true;
        return NULL;
    }
    table->cells = cells;
    cells[table->cell_count] = (TableCell){.kind = CELL_BLANK};
    return &cells[table->cell_count++];
}

static void add_cell(Table *table, TableCell value)
{
    TableCell *cell = next_cell(table);
    if (cell) {
        *cell = value;
    }
}

void table_blank(Table *table)
{
    next_cell(table);
}

void table_flag(Table *table, bool value)
{
    add_cell(table, (TableCell){.kind = CELL_FLAG, .flag = value});
}

void table_integer(Table *table, int64_t value)
{
    add_cell(table, (TableCell){.kind = CELL_INTEGER, .integer = value});
}

void table_real(Table *table, double value)
{
    add_cell(table, (TableCell){.kind = isfinite(value) ? CELL_REAL : CELL_BLANK, .real = value});
}

void table_text(Table *table, const char *value)
{
    TableCell *cell = next_cell(table);
    if (cell) {
        cell->text = strdup(value);
        cell->kind = cell->text ? CELL_TEXT : CELL_BLANK;
        table->failed = !cell->text;
    }
}

void table_format(Table *table, const char *format, ...)
{
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&text, format, arguments);
    va_end(arguments);
    table->failed |= text.failed;
    table_text(table, text_string(&text));
    text_free(&text);
}

void table_end_row(Table *table)
{
    while (!table->failed && table->cell_count % table->column_count != 0) {
        table_blank(table);
    }
}

int table_rows(const Table *table)
{
    return table->column_count ? table->cell_count / table->column_count : 0;
}

const TableCell *table_cell(const Table *table, int row, int column)
{
    return &table->cells[row * table->column_count + column];
}

static void format_real(double value, int decimals, char buffer[CELL_TEXT_SIZE])
{
    if (decimals == DECIMALS_EXACT || fabs(value) >= 1e15) {
        snprintf(buffer, CELL_TEXT_SIZE, "%s", number_text(value).text);
    } else if (decimals == DECIMALS_BRIEF) {
        snprintf(buffer, CELL_TEXT_SIZE, "%.4g", value);
    } else {
        const bool rounds_to_zero = fabs(value) < 0.5 * pow(10, -decimals); /* no "-0.00" */
        snprintf(buffer, CELL_TEXT_SIZE, "%.*f", decimals, rounds_to_zero ? 0 : value);
    }
}

const char *table_cell_text(const Table *table, int row, int column, char buffer[CELL_TEXT_SIZE])
{
    const TableCell *cell = table_cell(table, row, column);
    switch (cell->kind) {
    case CELL_BLANK:
        break;
    case CELL_FLAG:
        return cell->flag ? "yes" : "no";
    case CELL_INTEGER:
        snprintf(buffer, CELL_TEXT_SIZE, "%" PRId64, cell->integer);
        return buffer;
    case CELL_REAL:
        format_real(cell->real, table->columns[column].decimals, buffer);
        return buffer;
    case CELL_TEXT:
        return cell->text;
    }
    return "";
}

void table_copy(Table *copy, const Table *table)
{
    Table fresh = {.continues = table->continues};
    table_show(&fresh, table->shown);
    table_columns(&fresh, table->columns, table->column_count);
    for (int i = 0; i < table->cell_count; i++) {
        if (table->cells[i].kind == CELL_TEXT) {
            table_text(&fresh, table->cells[i].text);
        } else {
            add_cell(&fresh, table->cells[i]);
        }
    }
    table_free(copy);
    *copy = fresh;
}
