#include "spare_fields.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"
#include "beamplan/base/utf8.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { SAMPLE_ROWS = 1000, MAX_STUDIED_FIELDS = 1000, UNREAD_SHOWN_BYTES = 200 };

/* What a cell looks like; these combine as bits. */
typedef enum {
    LOOK_FILLED = 1 << 0,
    LOOK_NUMBER = 1 << 1,
    LOOK_WHOLE = 1 << 2,
    LOOK_UNDER_60 = 1 << 3,
    LOOK_NORTH_SOUTH = 1 << 4,
    LOOK_EAST_WEST = 1 << 5,
    LOOK_NEGATIVE = 1 << 6, /* south or west */
    LOOK_LETTER = 1 << 7,
    LOOK_UNIT = 1 << 8,
    LOOK_TYPICAL = 1 << 9, /* among the `cells` of a column that is missing */
    LOOK_HEMISPHERE = LOOK_NORTH_SOUTH | LOOK_EAST_WEST,
} CellLook;

typedef struct {
    char label[HEADING_SIZE];  /* the heading, with the cell under it in any row of units */
    const HeaderColumn *owner; /* the column that it is, or completes; or NULL */
    bool dismissed;
    unsigned all; /* the looks that every sampled cell has, but the empty ones */
    unsigned any;
} FieldSample;

typedef struct {
    SheetHeader *header;
    const WantedColumns *wanted;
    FieldSample *fields;
    int count;
    int telltale;     /* the missing column that has typical cells, or -1 */
    bool has_maximum; /* so "min" is no minute */
    Error *error;
} FieldStudy;

static bool is_missing(const FieldStudy *study, int column)
{
    return study->header->columns[column].field < 0 && !*study->wanted->headings[column];
}

static bool is_spare(const FieldStudy *study, int field)
{
    return field >= 0 && field < study->count && !study->fields[field].owner &&
           !study->fields[field].dismissed;
}

static bool all_look(const FieldSample *field, unsigned looks)
{
    return (field->any & LOOK_FILLED) && (field->all & looks);
}

static unsigned look_of(const FieldStudy *study, const char *cell)
{
    const char *digits = cell + strspn(cell, "+-\u2212");
    const size_t whole = strspn(digits, "0123456789");
    if (whole > 0 || (*digits == '.' && strspn(digits + 1, "0123456789") > 0)) {
        const char *fraction = digits + whole + (digits[whole] == '.' || digits[whole] == ',');
        return LOOK_FILLED | LOOK_NUMBER |
               (strspn(fraction, "0") == strspn(fraction, "0123456789") ? LOOK_WHOLE : 0) |
               (digits == cell && strtol(cell, NULL, 10) < 60 ? LOOK_UNDER_60 : 0);
    }
    const char *typical =
        study->telltale < 0 ? "" : study->wanted->layout->columns[study->telltale].cells;
    return LOOK_FILLED | (heading_among(cell, "n|s|north|south") ? LOOK_NORTH_SOUTH : 0) |
           (heading_among(cell, "e|w|east|west") ? LOOK_EAST_WEST : 0) |
           (heading_among(cell, "s|w|south|west") ? LOOK_NEGATIVE : 0) |
           (!cell[1]           ? LOOK_LETTER
            : unit_known(cell) ? LOOK_UNIT
                               : 0) |
           (heading_among(cell, typical) ? LOOK_TYPICAL : 0);
}

/* A row that cannot be read is left for the real reading to report. */
static void sample_rows(FieldStudy *study, Records *rows)
{
    const RecordPosition first = rows->next;
    for (int row = 0; row < SAMPLE_ROWS && records_remain(rows) && records_read(rows, &(Error){0});
         row++) {
        for (int at = 0; !rows->comment && at < int_min(rows->count, study->count); at++) {
            const char *cell = records_field(rows, at);
            if (*cell && !heading_among(cell, "na|nan|null|none|_")) {
                const unsigned look = look_of(study, cell);
                study->fields[at].all &= look;
                study->fields[at].any |= look;
            }
        }
    }
    rows->next = first;
}

static void join(FieldStudy *study, HeaderColumn *column, Part part, int field)
{
    column->parts[part] = field;
    study->fields[field].owner = column;
}

static int field_after(const HeaderColumn *column)
{
    return 1 + int_max(column->field,
                       int_max(column->parts[PART_MINUTES], column->parts[PART_SECONDS]));
}

static bool is_nameless_sixtieth(const FieldStudy *study, int field)
{
    return is_spare(study, field) && !*study->fields[field].label &&
           all_look(&study->fields[field], LOOK_UNDER_60);
}

/* By name, wherever they stand, or by a bare "min" and "sec" that follow the degrees. */
static void join_sixtieths(FieldStudy *study, HeaderColumn *column, const char *names)
{
    for (int at = 0; at < study->count && !study->has_maximum; at++) {
        const char *label = study->fields[at].label;
        const bool after_minutes = column->parts[PART_MINUTES] >= 0;
        Part part = is_spare(study, at) ? heading_part(label, names, after_minutes) : PART_NONE;
        if (part == PART_NONE && is_spare(study, at) && at == field_after(column)) {
            part = heading_part(label, NULL, after_minutes);
        }
        if (part <= PART_SECONDS && column->parts[part] < 0) {
            join(study, column, part, at);
        }
    }
}

/* Two nameless numbers after every coordinate are its minutes and seconds. One alone may be the
 * rest of a number with a decimal comma. */
static void join_nameless(FieldStudy *study)
{
    SheetHeader *header = study->header;
    for (int pass = 0; pass < 2; pass++) {
        for (HeaderColumn *column = header->columns; column < header->columns + header->count;
             column++) {
            if (column->field < 0 || !(column->traits & COLUMN_COORDINATE)) {
                continue;
            }
            if (pass == 1) {
                join(study, column, PART_MINUTES, column->field + 1);
                join(study, column, PART_SECONDS, column->field + 2);
            } else if (!is_nameless_sixtieth(study, column->field + 1) ||
                       !is_nameless_sixtieth(study, column->field + 2) ||
                       !all_look(&study->fields[column->field], LOOK_WHOLE)) {
                return;
            }
        }
    }
}

static bool is_only_one(const SheetHeader *header, const HeaderColumn *column)
{
    int alike = 0;
    for (int i = 0; i < header->count; i++) {
        alike += header->columns[i].field >= 0 &&
                 (header->columns[i].traits & column->traits & COLUMN_COORDINATE);
    }
    return alike == 1;
}

static void join_hemisphere(FieldStudy *study, HeaderColumn *column, const char *names)
{
    const unsigned axis = column->traits & COLUMN_LATITUDE ? LOOK_NORTH_SOUTH : LOOK_EAST_WEST;
    for (int at = 0; at < study->count && column->parts[PART_SUFFIX] < 0; at++) {
        const FieldSample *field = &study->fields[at];
        const bool follows = at == field_after(column);
        /* One that is empty in the sample may mark only the south or the west. */
        const bool fits = all_look(field, axis) || (follows && !field->any);
        if (is_spare(study, at) && fits &&
            (heading_part(field->label, names, false) == PART_SUFFIX ||
             (follows && !*field->label) ||
             (heading_part(field->label, NULL, false) == PART_SUFFIX &&
              (follows || at == column->field - 1 || is_only_one(study->header, column))))) {
            join(study, column, PART_SUFFIX, at);
        }
    }
}

static void join_parts(FieldStudy *study)
{
    const SheetLayout *layout = study->wanted->layout;
    join_nameless(study);
    for (int i = 0; i < layout->count; i++) {
        HeaderColumn *column = &study->header->columns[i];
        const int next = column->field + 1;
        if (column->field < 0 || column->field >= study->count || (column->traits & COLUMN_TEXT)) {
            continue;
        }
        if (column->traits & COLUMN_COORDINATE) {
            /* Beside decimal degrees, minutes only say the same again. */
            if (study->fields[column->field].any & LOOK_WHOLE) {
                join_sixtieths(study, column, layout->columns[i].names);
            }
            if (!study->wanted->no_hemispheres) {
                join_hemisphere(study, column, layout->columns[i].names);
            }
        } else if (is_spare(study, next) && all_look(&study->fields[next], LOOK_UNIT)) {
            join(study, column, PART_SUFFIX, next);
        }
    }
}

static bool refuse(const FieldStudy *study, int field, const char *what, const char *advice)
{
    const char *label = study->fields[field].label;
    if (*label) {
        error_set(study->error, "the column '%.60s'", label);
    } else {
        error_set(study->error, "column %d has no heading, and", field + 1);
    }
    error_append(study->error, " looks like %s; %s", what, advice);
    return false;
}

static bool or_ignore(const FieldStudy *study, int field)
{
    error_append(study->error, ", or pass it over with ");
    advise_ignoring(study->wanted->options, field, study->error);
    return false;
}

/* The coordinate that a field follows, or NULL. */
static const HeaderColumn *coordinate_before(const FieldStudy *study, int at)
{
    const HeaderColumn *owner = at > 0 ? study->fields[at - 1].owner : NULL;
    return owner && (owner->traits & COLUMN_COORDINATE) ? owner : NULL;
}

static bool lacks_hemisphere(const FieldStudy *study, unsigned axes)
{
    for (int i = 0; i < study->header->count; i++) {
        const HeaderColumn *column = &study->header->columns[i];
        if (column->field >= 0 && (column->traits & axes) && column->parts[PART_SUFFIX] < 0) {
            return !study->wanted->no_hemispheres;
        }
    }
    return false;
}

/* Such as lat_sign, whatever its cells. */
static bool names_a_hemisphere(const FieldStudy *study, const char *label)
{
    const SheetLayout *layout = study->wanted->layout;
    for (int i = 0; i < layout->count; i++) {
        if ((layout->columns[i].traits & COLUMN_COORDINATE) &&
            heading_part(label, layout->columns[i].names, false) == PART_SUFFIX) {
            return true;
        }
    }
    return heading_mentions(label, "hemisphere|n_s|e_w");
}

/* In any language, small numbers between a whole latitude and its longitude are minutes. */
static bool continues_degrees(const FieldStudy *study, int at, const HeaderColumn *before)
{
    const FieldSample *field = &study->fields[at];
    if (!before || before->parts[PART_SECONDS] >= 0 || before->parts[PART_SUFFIX] >= 0 ||
        !all_look(&study->fields[before->field], LOOK_WHOLE) || !all_look(field, LOOK_NUMBER)) {
        return false;
    }
    int next = at;
    while (next < study->count && !study->fields[next].owner) {
        next++;
    }
    const bool between = (before->traits & COLUMN_LATITUDE) && next < study->count &&
                         (study->fields[next].owner->traits & COLUMN_LONGITUDE) &&
                         all_look(field, LOOK_UNDER_60);
    return !*field->label ||
           (!study->has_maximum && (between || heading_mentions(field->label, "minutes|seconds")));
}

static bool check_for_parts(const FieldStudy *study, int at)
{
    const FieldSample *field = &study->fields[at];
    const HeaderColumn *before = coordinate_before(study, at);
    const unsigned axes = all_look(field, LOOK_NORTH_SOUTH) ? COLUMN_LATITUDE
                          : all_look(field, LOOK_EAST_WEST) ? COLUMN_LONGITUDE
                                                            : COLUMN_COORDINATE;
    const bool lettered = all_look(field, LOOK_HEMISPHERE) && (field->any & LOOK_NEGATIVE) &&
                          (all_look(field, LOOK_LETTER) || (before && (before->traits & axes)));
    if ((lettered || names_a_hemisphere(study, field->label)) && lacks_hemisphere(study, axes)) {
        return refuse(
                   study, at, "hemispheres",
                   "give them as N or S under lat_hemisphere, and E or W under lon_hemisphere") ||
               or_ignore(study, at);
    }
    if (continues_degrees(study, at, before)) {
        return refuse(study, at, "the rest of a coordinate",
                      "head minutes min and seconds sec, or put quotes round a decimal comma") ||
               or_ignore(study, at);
    }
    if (all_look(field, LOOK_UNIT) &&
        !(at > 0 && !study->fields[at - 1].owner &&
          all_look(&study->fields[at - 1], LOOK_NUMBER)) &&
        !before) {
        return refuse(study, at, "units", "put it just after the numbers that it belongs to") ||
               or_ignore(study, at);
    }
    return true;
}

static bool is_misspelling(const char *label, const char *name)
{
    Suggestion suggestion = {.typed = label};
    suggestion_offer(&suggestion, name);
    return suggestion.best && strncasecmp(label, name, 1) == 0 && !strcasestr(name, label) &&
           !strcasestr(label, name);
}

static bool resembles(const FieldStudy *study, const FieldSample *field, int index)
{
    const SheetColumn *column = &study->wanted->layout->columns[index];
    const HeadingUnit unit = heading_known_unit(field->label);
    const bool named = heading_mentions(field->label, column->names) ||
                       is_misspelling(field->label, study->header->columns[index].name);
    if (column->traits & COLUMN_TEXT) {
        return named || (index == study->telltale && all_look(field, LOOK_TYPICAL));
    }
    if (!(field->any & LOOK_NUMBER)) {
        return false;
    }
    if (column->unit == UNIT_MBPS) {
        return named || unit_accepts(UNIT_MBPS, unit.text) ||
               heading_mentions(field->label, "throughput|bitrate|bit_rate|data_rate") ||
               heading_among(field->label, "demand|load|bandwidth|speed");
    }
    return named && heading_suffix(&unit, column->unit);
}

static bool check_for_columns(const FieldStudy *study, int at)
{
    const SheetLayout *layout = study->wanted->layout;
    for (int i = 0; i < layout->count; i++) {
        const char *name = study->header->columns[i].name;
        if ((layout->columns[i].traits & COLUMN_WATCHED) && is_missing(study, i) &&
            resembles(study, &study->fields[at], i)) {
            refuse(study, at, name, "read it so with ");
            advise_reading(study->wanted->options, name, at, study->error);
            return or_ignore(study, at);
        }
    }
    return true;
}

static void note_unread(const FieldStudy *study, int at, const char *heading)
{
    SheetHeader *header = study->header;
    if (header->unread.length < UNREAD_SHOWN_BYTES) {
        char brief[64];
        snprintf(brief, sizeof brief, "@%d", at + 1);
        if (*heading) {
            snprintf(brief, sizeof brief, "%s", heading);
            utf8_mend(brief);
        }
        text_format(&header->unread, "%s%s", header->unread.length ? ", " : "", brief);
        text_add(&header->unread, header->unread.length < UNREAD_SHOWN_BYTES ? "" : ", ...");
    }
    Suggestion suggestion = {.typed = heading};
    for (int i = 0; i < study->wanted->layout->count && is_spare(study, at); i++) {
        if (is_missing(study, i) && is_misspelling(heading, header->columns[i].name)) {
            suggestion_offer(&suggestion, header->columns[i].name);
        }
    }
    if (*heading && suggestion.best && !*header->misspelt.text) {
        error_set(&header->misspelt, "the column '%.60s' is not read", heading);
        suggestion_append(&suggestion, NULL, &header->misspelt);
    }
}

/* Returns how many are not the layout's. */
static int label_fields(FieldStudy *study, const ColumnMatch *match, const Records *headings,
                        const Records *units)
{
    int unclaimed = study->count;
    for (int at = 0; at < study->count; at++) {
        FieldSample *field = &study->fields[at];
        const char *heading = records_field(headings, at);
        const char *under = units ? records_field(units, at) : "";
        field->dismissed = column_is_dismissed(study->wanted, match, heading, at);
        heading = strncmp(heading, "Unnamed: ", 9) == 0 ? "" : heading; /* by pandas */
        under = strcmp(under, "-") == 0 ? "" : under;
        if (*heading && *under) {
            snprintf(field->label, sizeof field->label, "%s (%s)", heading, under);
        } else {
            snprintf(field->label, sizeof field->label, "%s%s", heading, under);
        }
        utf8_mend(field->label);
        field->all = ~0U;
        study->has_maximum |= heading_mentions(field->label, "max|maximum") && at > 0 &&
                              heading_mentions(field[-1].label, "min|minimum");
    }
    for (int i = 0; i < study->header->count; i++) {
        const HeaderColumn *column = &study->header->columns[i];
        if (column->field >= 0 && column->field < study->count) {
            study->fields[column->field].owner = column;
            unclaimed--;
        } else if (i < study->wanted->layout->count && study->wanted->layout->columns[i].cells) {
            study->telltale = i;
        }
    }
    return unclaimed;
}

bool spare_fields_settle(SheetHeader *header, const WantedColumns *wanted, const ColumnMatch *match,
                         const Records *headings, const Records *units, Records *rows, Error *error)
{
    FieldStudy study = {.header = header,
                        .wanted = wanted,
                        .count = int_min(header->width, MAX_STUDIED_FIELDS),
                        .telltale = -1,
                        .error = error};
    study.fields = NEW_ARRAY(FieldSample, study.count);
    if (!study.fields) {
        return FAIL_MEMORY(error);
    }
    if (label_fields(&study, match, headings, units) > 0) {
        sample_rows(&study, rows);
        join_parts(&study);
    }
    bool ok = true;
    for (int at = 0; ok && at < study.count; at++) {
        const FieldSample *field = &study.fields[at];
        ok = !is_spare(&study, at) || !field->any ||
             (check_for_parts(&study, at) && check_for_columns(&study, at));
        if (!field->owner && (*field->label || field->any)) {
            note_unread(&study, at, records_field(headings, at));
        }
    }
    free(study.fields);
    return ok && ((!header->unread.failed && !rows->out_of_memory) || FAIL_MEMORY(error));
}
