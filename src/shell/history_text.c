#include "beamplan/shell/history_text.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Branches beyond this many at once share the last lane, unjoined. */
enum { MAX_LANES = 12, COMMAND_BYTES_SHOWN = 120 };

/* Each lane runs down to the revision that it awaits; 0 is a free lane. */
typedef struct {
    int64_t awaited[MAX_LANES];
    char drawn[2 * MAX_LANES + 1]; /* the latest row */
} Lanes;

/* Empty if the time is beyond the calendar. */
static NumberText time_text(const struct tm *parts, bool utc)
{
    NumberText text = {""};
    if (parts) {
        strftime(text.text, sizeof text.text, utc ? "%Y-%m-%dT%H:%M:%SZ" : "%Y-%m-%d %H:%M", parts);
    }
    return text;
}

NumberText time_text_utc(int64_t time_s)
{
    return time_text(gmtime_r(&(time_t){time_s}, &(struct tm){0}), true);
}

/* Such as "2026-12-20 09:47". */
static NumberText time_text_local(int64_t time_s)
{
    return time_text(localtime_r(&(time_t){time_s}, &(struct tm){0}), false);
}

static void add_command(const Revision *revision, Text *out)
{
    const char *command = text_string(&revision->command);
    size_t length = strnlen(command, COMMAND_BYTES_SHOWN);
    while (length > 0 && (command[length] & 0xC0) == 0x80) { /* not inside a character */
        length--;
    }
    text_format(out, "%.*s%s", (int)length, command, command[length] ? "..." : "");
}

void say_revision(Result *result, const char *lead, const Revision *revision, const char *tail)
{
    Text command = {0};
    add_command(revision, &command);
    result_say(result, "%s r%" PRId64 " of %s (%s, %s)%s", lead, revision->number,
               text_string(&revision->scenario), time_text_local(revision->time_s).text,
               text_string(&command), tail);
    text_free(&command);
}

void say_step(Result *result, const char *verb, int steps, const Revision *step,
              const Revision *reached)
{
    Text what = {0};
    if (steps == 1) {
        text_add(&what, "'");
        add_command(step, &what);
        text_add(&what, "'");
    } else {
        text_format(&what, "%d steps", steps);
    }
    result_say(result, "%s %s; now at r%" PRId64 " of %s.", verb, text_string(&what),
               reached->number, text_string(&reached->scenario));
    text_free(&what);
}

static int first_lane(const Lanes *lanes, int64_t awaited)
{
    int lane = 0;
    while (lane < MAX_LANES && lanes->awaited[lane] != awaited) {
        lane++;
    }
    return lane;
}

static void draw_link(Lanes *lanes, int left, int right)
{
    for (int at = 2 * left + 1; at < 2 * right; at++) {
        if (lanes->drawn[at] == ' ') {
            lanes->drawn[at] = '-';
        }
    }
}

/* Draws a row such as "*-'": a revision, and a branch that left it. Returns its width. */
static int draw_row(Lanes *lanes, const Revision *revision, char mark)
{
    int own = first_lane(lanes, revision->number);
    own = own < MAX_LANES ? own : int_min(first_lane(lanes, 0), MAX_LANES - 1);
    int width = 2 * own + 1;
    memset(lanes->drawn, ' ', sizeof lanes->drawn - 1);
    for (int lane = 0; lane < MAX_LANES; lane++) {
        if (lanes->awaited[lane] == 0) {
            continue;
        }
        const bool joins = lanes->awaited[lane] == revision->number;
        if (joins) {
            draw_link(lanes, own, lane);
        }
        lanes->drawn[2 * lane] = joins ? '\'' : '|';
        lanes->awaited[lane] = joins ? 0 : lanes->awaited[lane];
        width = int_max(width, 2 * lane + 1);
    }
    lanes->drawn[2 * own] = mark;
    lanes->awaited[own] = revision->parent;
    /* Many tries from one revision share a lane, so that they do not fan out. */
    const int shared = first_lane(lanes, revision->parent);
    if (revision->parent != 0 && shared < own) {
        draw_link(lanes, shared, own);
        lanes->drawn[2 * shared] = '+';
        lanes->awaited[own] = 0;
    }
    return width;
}

/* A list is in traffic if any of it is; a revision that is not shows what it delivers all the same.
 */
static bool lists_traffic(const Revisions *list)
{
    for (int i = 0; i < list->count; i++) {
        if (list->items[i].totals.traffic) {
            return true;
        }
    }
    return false;
}

static NumberText shown_total(const Revision *revision, Total total)
{
    const double *values = revision->totals.values;
    return total_text(total, isnan(values[TOTAL_DEMAND]) ? (double)NAN : values[total]);
}

/* With no revision, their headings. */
static void add_totals(const Revision *revision, bool traffic, Text *out)
{
    static const struct {
        const char *heading;
        Total total;
        int width;
        bool traffic;
    } shown[] = {
        {"served", TOTAL_SERVED, 6, false},
        {"rate", TOTAL_RATE_BPS, 12, false},
        {"worst", TOTAL_MIN_SINR_DB, 8, false},
        {"asked", TOTAL_ASKED_BPS, 12, true},
        {"delivered", TOTAL_DELIVERED_BPS, 12, true},
        {"short", TOTAL_SHORT_BEAMS, 5, true},
        {"power", TOTAL_POWER_W, 8, true},
    };
    for (int i = 0; i < COUNT_OF(shown); i++) {
        if (shown[i].traffic == traffic) {
            text_format(out, " %*s", shown[i].width,
                        revision ? shown_total(revision, shown[i].total).text : shown[i].heading);
        }
    }
}

/* The time of day for today, and the date for anything older. */
static void add_time(const Revision *revision, const char *now, Text *out)
{
    enum { DATE_LENGTH = 10 };
    const NumberText time = time_text_local(revision->time_s);
    const bool today = strncmp(time.text, now, DATE_LENGTH) == 0;
    text_format(out, "%10.10s", today ? time.text + DATE_LENGTH : time.text);
}

static char mark_of(const Revision *revision, int64_t present)
{
    if (revision->number == present) {
        return '@';
    }
    return revision->parent != 0 ? '*' : 'o';
}

void say_tree(Result *result, const Revisions *list, int64_t present)
{
    if (list->count == 0) {
        return;
    }
    Lanes lanes = {0};
    int width = 1;
    for (int i = 0; i < list->count; i++) {
        width = int_max(width, draw_row(&lanes, &list->items[i], '*'));
    }
    const int digits = int_max(2, snprintf(NULL, 0, "%" PRId64, list->items[0].number));
    const NumberText now = time_text_local(time(NULL));
    const bool traffic = lists_traffic(list);
    Text line = {0};
    add_totals(NULL, traffic, &line);
    result_say(result, "%*s %-*s %10s%s  command", width, "", digits + 1, "rev", "time",
               text_string(&line));
    result->out_of_memory |= line.failed;
    lanes = (Lanes){0};
    for (const Revision *revision = list->items; revision < list->items + list->count; revision++) {
        draw_row(&lanes, revision, mark_of(revision, present));
        text_clear(&line);
        text_format(&line, "%.*s r%-*" PRId64 " ", width, lanes.drawn, digits, revision->number);
        add_time(revision, now.text, &line);
        add_totals(revision, traffic, &line);
        text_add(&line, "  ");
        if (revision->tags.length > 0) {
            text_format(&line, "[%s] ", revision->tags.bytes);
        }
        add_command(revision, &line);
        result_say(result, "%s", text_string(&line));
        result->out_of_memory |= line.failed;
    }
    text_free(&line);
}

bool is_revision_number(const char *word)
{
    const char *digits = word + (word[0] == 'r');
    return *digits && digits[strspn(digits, "0123456789")] == '\0';
}

bool find_tag(const Call *call, History *history, const char *name, int64_t *revision)
{
    Revisions tags = {0};
    Suggestion suggestion = {.typed = name};
    const bool listed =
        catalogue_tags(history, origin_key(&call->session->origin), &tags, call->error);
    *revision = 0;
    for (int i = 0; listed && *revision == 0 && i < tags.count; i++) {
        const char *tag = text_string(&tags.items[i].tags);
        *revision = strcmp(tag, name) == 0 ? tags.items[i].number : 0;
        suggestion_offer(&suggestion, tag);
    }
    if (listed && *revision == 0) {
        error_set(call->error, "there is no tag '%.80s'", name);
        suggestion_append(&suggestion, "'tag' lists the tags, and 'log' the revisions",
                          call->error);
    }
    revisions_free(&tags);
    return *revision != 0;
}

bool call_revision(const Call *call, History *history, const char *word, Revisions *list)
{
    int64_t number = 0;
    if (is_revision_number(word)) {
        number = strtoll(word + (word[0] == 'r'), NULL, 10);
    } else if (!find_tag(call, history, word, &number)) {
        return false;
    }
    return catalogue_revision(history, number, list, call->error);
}
