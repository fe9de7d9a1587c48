#include "beamplan/shell/render.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/base/utf8.h"
#include "beamplan/format/table_view.h"

#include <stdlib.h>
#include <string.h>

static int cell_width(const TableView *view, int row, int column, Text *cell)
{
    text_clear(cell);
    table_view_cell(view, row, column, cell);
    return utf8_width(text_string(cell));
}

static void add_rows_aligned(const TableView *view, int *widths, Text *out)
{
    const int rows = table_rows(view->table);
    Text cell = {0};
    for (int row = -1; row < rows; row++) {
        for (int column = 0; column < view->count; column++) {
            widths[column] = int_max(widths[column], cell_width(view, row, column, &cell));
            out->failed |= cell.failed;
        }
    }
    for (int row = -1; row < rows; row++) {
        int pending = 0; /* padding is owed, not written, so that no line ends in blanks */
        for (int column = 0; column < view->count; column++) {
            const bool left = view->columns[column].left;
            const int padding = widths[column] - cell_width(view, row, column, &cell);
            text_format(out, "%*s%s", pending + (left ? 0 : padding), "", text_string(&cell));
            pending = 2 + (left ? padding : 0);
        }
        text_add(out, "\n");
    }
    text_free(&cell);
}

void render_table(const Table *table, Text *out)
{
    TableView view = {0};
    int *widths = NEW_ARRAY(int, table->column_count);
    if (widths && table_view_open(&view, table)) {
        add_rows_aligned(&view, widths, out);
    } else {
        out->failed = true;
    }
    table_view_close(&view);
    free(widths);
}

void render_text(const Result *result, Text *out)
{
    if (table_rows(&result->table) > 0 && !result->table_in_message) {
        render_table(&result->table, out);
    }
    text_add(out, text_string(&result->message));
}

void render_file(const Text *file, bool for_terminal, Text *out)
{
    const char *at = text_string(file);
    Text line = {0};
    while (for_terminal && *at) {
        const size_t length = strcspn(at, "\n");
        text_clear(&line);
        text_add_bytes(&line, at, length - (length > 0 && at[length - 1] == '\r'));
        text_add_visible(out, text_string(&line));
        out->failed |= line.failed;
        text_add(out, "\n");
        at += length + (at[length] != '\0');
    }
    text_add(out, at);
    out->failed |= file->failed;
    text_free(&line);
}

void render_output(const Result *result, bool for_terminal, Text *out)
{
    render_file(&result->output, for_terminal, out);
}

static json_t *json_from_cell(const TableCell *cell)
{
    switch (cell->kind) {
    case CELL_BLANK:
        break;
    case CELL_FLAG:
        return json_boolean(cell->flag);
    case CELL_INTEGER:
        return json_integer(cell->integer);
    case CELL_REAL:
        return json_from_real(cell->real);
    case CELL_TEXT:
        return json_from_text(cell->text);
    }
    return json_null();
}

/* Jansson returns -1 on failure and takes a NULL object or value as one, so sums gather them. */
static int add_rows(json_t *object, const Table *table)
{
    json_t *rows = json_array();
    int status = 0;
    for (int row = 0; status == 0 && row < table_rows(table); row++) {
        json_t *item = json_object();
        for (int column = 0; column < table->column_count; column++) {
            status += json_object_set_new(item, table->columns[column].key,
                                          json_from_cell(table_cell(table, row, column)));
        }
        status += json_array_append_new(rows, item);
    }
    return status + json_object_set_new(object, "rows", rows);
}

static int add_warnings(json_t *object, const char *lines)
{
    json_t *list = json_array();
    int status = 0;
    for (const char *end; (end = strchr(lines, '\n')); lines = end + 1) {
        status += json_array_append_new(list, json_stringn(lines, (size_t)(end - lines)));
    }
    return status + json_object_set_new(object, "warnings", list);
}

static int append_json(const char *bytes, size_t size, void *out)
{
    text_add_bytes(out, bytes, size);
    return 0;
}

void render_json(const Result *result, Text *out)
{
    json_t *object = json_object();
    int status = json_object_set_new(object, "command", json_from_text(result->command));
    status += json_object_set_new(object, "ok", json_boolean(result->ok));
    status +=
        json_object_set_new(object, "elapsed_ms", json_real(round(result->elapsed_ms * 1e3) / 1e3));
    if (!result->ok) {
        status += json_object_set_new(object, "error", json_from_text(result->error.text));
    }
    if (result->fields) {
        status += json_object_update(object, result->fields);
    }
    if (result->message.length > 0) {
        status += json_object_set_new(
            object, "message", json_stringn(result->message.bytes, result->message.length - 1));
    }
    if (result->warnings.length > 0) {
        status += add_warnings(object, result->warnings.bytes);
    }
    if (result->output.length > 0) {
        status += json_object_set_new(object, "output", json_from_text(result->output.bytes));
    }
    if (result->table.column_count > 0) {
        status += add_rows(object, &result->table);
    }
    status += json_dump_callback(object, append_json, out,
                                 JSON_COMPACT | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(15));
    out->failed |= status != 0;
    json_decref(object);
}
