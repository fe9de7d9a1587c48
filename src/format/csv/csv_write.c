#include "beamplan/format/csv/csv_write.h"

#include "csv_guard.h"

#include <string.h>

void csv_add_text(Text *out, const char *text)
{
    const bool quoted =
        strpbrk(text, ",;\"\t\r\n") || text[0] == '#' || (*text && text[strlen(text) - 1] == ' ');
    text_add(out, quoted ? "\"" : "");
    text_add(out, csv_needs_guard(text) ? "'" : "");
    for (const char *quote; (quote = strchr(text, '"')); text = quote + 1) {
        text_add_bytes(out, text, (size_t)(quote + 1 - text));
        text_add(out, "\"");
    }
    text_add(out, text);
    text_add(out, quoted ? "\"" : "");
}

void csv_add_table(const Table *table, Text *out)
{
    const int last = table->column_count - 1;
    out->failed |= table->failed;
    for (int column = 0; !table->continues && column <= last; column++) {
        csv_add_text(out, table->columns[column].key);
        text_add(out, column < last ? "," : "\n");
    }
    for (int row = 0; row < table_rows(table); row++) {
        for (int column = 0; column <= last; column++) {
            char buffer[CELL_TEXT_SIZE];
            const char *text = table_cell_text(table, row, column, buffer);
            if (table_cell(table, row, column)->kind == CELL_TEXT) {
                csv_add_text(out, text);
            } else {
                text_add(out, text);
            }
            text_add(out, column < last ? "," : "\n");
        }
    }
}
