#include "beamplan/shell/result.h"

#include "beamplan/base/utf8.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void result_free(Result *result)
{
    text_free(&result->message);
    text_free(&result->warnings);
    text_free(&result->output);
    json_decref(result->fields);
    table_free(&result->table);
    plot_free(&result->plot);
    *result = (Result){0};
}

bool result_ran_out_of_memory(const Result *result)
{
    return result->out_of_memory || result->message.failed || result->warnings.failed ||
           result->output.failed || result->table.failed || result->plot.failed;
}

static void add_line(Text *lines, Text *line)
{
    text_add_visible(lines, text_string(line));
    text_add(lines, "\n");
    lines->failed |= line->failed;
    text_free(line);
}

void result_say(Result *result, const char *format, ...)
{
    Text line = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&line, format, arguments);
    va_end(arguments);
    add_line(&result->message, &line);
}

void result_warn(Result *result, const char *format, ...)
{
    Text line = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&line, format, arguments);
    va_end(arguments);
    add_line(&result->warnings, &line);
}

json_t *json_from_text(const char *text)
{
    if (utf8_valid(text)) {
        return json_string_nocheck(text);
    }
    char *mended = strdup(text);
    if (!mended) {
        return NULL;
    }
    utf8_mend(mended);
    json_t *string = json_string_nocheck(mended);
    free(mended);
    return string;
}

json_t *json_from_real(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

static void set_field(Result *result, const char *key, json_t *value)
{
    if (!result->fields) {
        result->fields = json_object();
    }
    result->out_of_memory |= json_object_set_new(result->fields, key, value) != 0;
}

void result_flag(Result *result, const char *key, bool value)
{
    set_field(result, key, json_boolean(value));
}

void result_integer(Result *result, const char *key, int64_t value)
{
    set_field(result, key, json_integer(value));
}

void result_real(Result *result, const char *key, double value)
{
    set_field(result, key, json_from_real(value));
}

void result_text(Result *result, const char *key, const char *value)
{
    set_field(result, key, json_from_text(value));
}

void result_list(Result *result, const char *key)
{
    set_field(result, key, json_array());
}

void result_list_add(Result *result, const char *key, const char *value)
{
    json_t *list = json_object_get(result->fields, key);
    result->out_of_memory |= json_array_append_new(list, json_from_text(value)) != 0;
}
