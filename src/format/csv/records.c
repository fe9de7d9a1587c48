#include "beamplan/format/csv/records.h"

#include "beamplan/base/memory.h"
#include "csv_guard.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_JOINED_BYTES = 128 };
enum { LENIENT = CSV_REPALL_NL | CSV_APPEND_NULL, STRICT = LENIENT | CSV_STRICT };

void records_init(Records *records)
{
    *records = (Records){.next.text = ""};
    csv_init(&records->parser, LENIENT);
}

void records_free(Records *records)
{
    csv_free(&records->parser);
    text_free(&records->bytes);
    free(records->starts);
}

/* In a header cut at spaces, a bracket keeps to the word before it: "Gain (dBi)", "Theta [deg ]".
 */
static bool continues_field(const Records *records, const char *text)
{
    if (records->count == 0 || records->width > 0 || records->bytes.failed) {
        return false;
    }
    const char *last = records_field(records, records->count - 1);
    if (strnlen(last, MAX_JOINED_BYTES) == MAX_JOINED_BYTES) {
        return false;
    }
    int depth = 0;
    for (const char *at = last; *at; at++) {
        depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
    }
    return depth > 0 || (records->wide && !records->after_gap) ||
           (strchr("([", *text) && !strchr("([", *last));
}

static void take_field(void *field, size_t length, void *context)
{
    Records *records = context;
    if (records->next.delimiter == ' ') {
        const bool continues = length > 0 && continues_field(records, field);
        records->after_gap = length == 0;
        if (continues) {
            records->bytes.bytes[records->bytes.length - 1] = ' ';
            text_add_bytes(&records->bytes, field, length + 1);
        }
        if (continues || length == 0) {
            return;
        }
    }
    int *starts =
        array_grow(records->starts, &records->capacity, records->count + 1, sizeof *starts);
    if (!starts) {
        records->bytes.failed = true;
        return;
    }
    records->starts = starts;
    starts[records->count++] = (int)records->bytes.length;
    const char *text = csv_unguard(field, &length);
    text_add_bytes(&records->bytes, text, length);
    text_add_bytes(&records->bytes, "", 1);
}

static void take_end(int terminator, void *context)
{
    (void)terminator;
    ((Records *)context)->ended = true;
}

static void restart(Records *records, unsigned char options)
{
    csv_set_opts(&records->parser, LENIENT);
    csv_fini(&records->parser, NULL, NULL, NULL);
    csv_set_opts(&records->parser, options);
    csv_set_delim(&records->parser, (unsigned char)records->next.delimiter);
    csv_set_quote(&records->parser, records->stray ? '\0' : '"');
    text_clear(&records->bytes);
    records->count = 0;
    records->ended = false;
}

static void skip_line(RecordPosition *position)
{
    position->text = strchrnul(position->text, '\n');
    position->text += *position->text != '\0';
    position->line++;
}

static bool parse_line(Records *records, const char *text, const char *record_start)
{
    const char *end = strchrnul(text, '\n');
    const size_t length = (size_t)(end - text);
    const bool ok =
        end - record_start <= MAX_RECORD_BYTES &&
        csv_parse(&records->parser, text, length, take_field, take_end, records) == length &&
        csv_parse(&records->parser, "\n", 1, take_field, take_end, records) == 1;
    records->bytes.failed |= csv_error(&records->parser) == CSV_ENOMEM;
    return ok;
}

/* Strictly, since a stray quote would otherwise swallow the rows after it without a word. */
static bool parse_lines(Records *records, RecordPosition start)
{
    RecordPosition at = start;
    restart(records, STRICT);
    while (!records->ended && *at.text && parse_line(records, at.text, start.text)) {
        skip_line(&at);
    }
    if (records->ended) {
        records->next = at;
    }
    return records->ended;
}

/* "#1,48,11" is a row: that is how a spreadsheet writes a name that starts so. */
static bool is_comment(RecordPosition at)
{
    const char ends[] = {at.delimiter, '\n', '\0'};
    return (at.text[0] == '#' || strncmp(at.text, "```", 3) == 0) &&
           (at.text[1] == ' ' || at.text[strcspn(at.text, ends)] != at.delimiter);
}

/* Such as the dashes under a header. */
static bool is_rule(RecordPosition at)
{
    const char end = at.text[strspn(at.text, "-=+|:,;\t ")];
    return (end == '\n' || end == '\0') && strspn(at.text + strspn(at.text, "+|: "), "-=") >= 3;
}

/* True if the line has the table's width, whatever its quotes. */
static bool is_whole_row(const Records *records, const char *line)
{
    int fields = 1;
    for (; *line && *line != '\n'; line++) {
        fields += *line == records->next.delimiter;
    }
    return fields == records->width;
}

/* Files with tabs seldom quote their cells, and may hold a quote as any other letter. */
static bool read_quotes(Records *records, RecordPosition start)
{
    const RecordPosition second = records->next;
    const bool may_stray = start.delimiter == '\t' && is_whole_row(records, start.text);
    if (records->ended && (!may_stray || records->count == records->width)) {
        return true;
    }
    if (!records->ended && !(may_stray && is_whole_row(records, second.text)) &&
        parse_lines(records, start)) {
        records->swollen = is_whole_row(records, start.text) && is_whole_row(records, second.text);
        return true;
    }
    if (may_stray && !records->bytes.failed) {
        records->stray = true;
        restart(records, LENIENT);
        return parse_line(records, start.text, start.text);
    }
    return false;
}

bool records_read(Records *records, Error *error)
{
    const RecordPosition start = records->next;
    skip_line(&records->next);
    records->line = start.line;
    records->comment = is_comment(start) || is_rule(start);
    records->stray = records->swollen = false;
    /* Leniently, for the quote in 55°02'30"N. */
    restart(records, LENIENT);
    const bool fits = parse_line(records, start.text + records->comment, start.text);
    const bool ended = fits && (records->comment || read_quotes(records, start));
    if (records->bytes.failed) {
        records->count = 0;
        records->out_of_memory = true;
        return FAIL_MEMORY(error);
    }
    if (!fits) {
        return FAIL(error, "a row may have at most %d bytes", MAX_RECORD_BYTES);
    }
    return ended || FAIL(error, "a quote is not closed; inside a quoted cell, write \" as \"\"");
}

const char *records_field(const Records *records, int field)
{
    return field < records->count ? records->bytes.bytes + records->starts[field] : "";
}

int records_filled(const Records *records)
{
    int filled = records->count;
    while (filled > 0 && !*records_field(records, filled - 1)) {
        filled--;
    }
    return filled;
}
