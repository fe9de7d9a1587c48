#include "figure_table.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"

#include <stdio.h>

static void add_blanks(Table *table, const char *keys)
{
    for (int i = 0, length; choice_at(keys, i, &length); i++) {
        table_blank(table);
    }
}

void figure_table_carrier_columns(Table *table, int decimals)
{
    const Column columns[] = {{"served", 0},
                              {"starved", 0},
                              {"rate_bps", 0},
                              {"shannon_bps", 0},
                              {"min_sinr_db", decimals},
                              {"reuse", decimals}};
    table_columns(table, columns, COUNT_OF(columns));
}

void figure_table_carriers(Table *table, const Figures *figures)
{
    if (!figures) {
        add_blanks(table, CARRIER_FIGURES);
        return;
    }
    table_integer(table, figures->served);
    table_integer(table, figures->starved);
    table_real(table, figures->rate_bps);
    table_real(table, figures->shannon_bps);
    table_real(table, figures->min_sinr_db);
    table_real(table, figures->reuse);
}

void figure_table_traffic_columns(Table *table)
{
    static const Column columns[] = {{"asked_bps", 0},
                                     {"delivered_bps", 0},
                                     {"short_bps", 0},
                                     {"short_beams", 0},
                                     {"power_w", 1}};
    table_columns(table, columns, COUNT_OF(columns));
}

void figure_table_traffic(Table *table, const Figures *figures)
{
    if (!figures) {
        add_blanks(table, TRAFFIC_FIGURES);
        return;
    }
    table_real(table, figures->asked_bps);
    table_real(table, figures->delivered_bps);
    table_real(table, figures->short_beams > 0 ? figures->asked_bps - figures->delivered_bps : 0);
    table_integer(table, figures->short_beams);
    table_real(table, figures->power_w);
}

int figure_table_find(const Table *table, const char *key)
{
    for (int column = table->column_count - 1; column >= 0; column--) {
        if (strcmp(table->columns[column].key, key) == 0) {
            return column;
        }
    }
    return -1;
}

double figure_table_number(const Table *table, int row, int column)
{
    const TableCell *cell = table_cell(table, row, column);
    return cell->kind == CELL_REAL      ? cell->real
           : cell->kind == CELL_INTEGER ? (double)cell->integer
                                        : (double)NAN;
}

static bool is_blank(const Table *table, int column)
{
    for (int row = 0; row < table_rows(table); row++) {
        const TableCell *cell = table_cell(table, row, column);
        if (cell->kind != CELL_BLANK && (cell->kind != CELL_TEXT || cell->text[0])) {
            return false;
        }
    }
    return true;
}

static void add_shown(Text *shown, const Table *table, const char *keys)
{
    const char *key;
    for (int i = 0, length; (key = choice_at(keys, i, &length)); i++) {
        Column wanted;
        snprintf(wanted.key, sizeof wanted.key, "%.*s", length, key);
        const int column = figure_table_find(table, wanted.key);
        if (column >= 0 && !is_blank(table, column)) {
            text_format(shown, "%s%s", shown->length ? " " : "", wanted.key);
        }
    }
}

void figure_table_show(Table *table, int lead, bool traffic, const char *carrier_extras,
                       const char *extras)
{
    Text shown = {0};
    if (table->failed) {
        return;
    }
    for (int column = 0; column < lead; column++) {
        add_shown(&shown, table, table->columns[column].key);
    }
    if (traffic) {
        add_shown(&shown, table, TRAFFIC_FIGURES "|served");
    } else {
        add_shown(&shown, table, CARRIER_FIGURES);
        add_shown(&shown, table, carrier_extras);
        add_shown(&shown, table, "power_w");
    }
    add_shown(&shown, table, extras);
    table->failed |= shown.failed;
    table_show(table, shown.length < sizeof table->shown ? text_string(&shown) : "");
    text_free(&shown);
}
