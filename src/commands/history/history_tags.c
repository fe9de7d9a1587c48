/* The commands tag and untag. */
#include "beamplan/base/memory.h"
#include "beamplan/base/utf8.h"
#include "beamplan/shell/history_text.h"
#include "history_commands.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_TAG_BYTES = 64 };

/* The arguments of catalogue_tag and catalogue_untag. */
typedef struct {
    const Session *session;
    const char *name;
    int64_t revision; /* 0 for the present one, whose number changes if the file is lost */
    int64_t moved;
} Tagging;

static bool write_tag(History *history, void *context, Error *error)
{
    Tagging *tagging = context;
    if (tagging->revision != 0) {
        return catalogue_tag(history, tagging->name, tagging->revision, &tagging->moved, error);
    }
    const int64_t present = journal_revision(tagging->session);
    return history_visit(history, present, 0, error) &&
           catalogue_tag(history, tagging->name, present, &tagging->moved, error);
}

static bool erase_tag(History *history, void *context, Error *error)
{
    const Tagging *tagging = context;
    return catalogue_untag(history, tagging->name, tagging->revision, error);
}

static bool check_tag(const char *name, Error *error)
{
    if (is_revision_number(name)) {
        return FAIL(error, "'%.80s' would be read as a revision; use a name such as 'baseline'",
                    name);
    }
    bool plain = name[0] != '\0' && strlen(name) <= MAX_TAG_BYTES;
    for (const char *at = name; plain && *at;) {
        uint32_t code = 0;
        const int length = utf8_decode(at, &code);
        plain = length > 0 && code != ' ' && !utf8_is_control(code);
        at += length;
    }
    return plain || FAIL(error, "a tag is one word of 1 to %d bytes of UTF-8, with no spaces",
                         MAX_TAG_BYTES);
}

static bool list_tags(Call *call, History *history, Revisions *list)
{
    static const Column columns[] = {
        {"tag", 0}, {"revision", 0}, {"scenario", 0}, {"time", 0}, {"command", 0}};
    Table *table = &call->result->table;
    if (!catalogue_tags(history, origin_key(&call->session->origin), list, call->error)) {
        return false;
    }
    table_columns(table, columns, COUNT_OF(columns));
    for (int i = 0; i < list->count; i++) {
        const Revision *revision = &list->items[i];
        table_text(table, text_string(&revision->tags));
        table_integer(table, revision->number);
        table_text(table, text_string(&revision->scenario));
        table_text(table, time_text_utc(revision->time_s).text);
        table_text(table, text_string(&revision->command));
    }
    if (list->count == 0) {
        result_say(call->result, "There are no tags; 'tag NAME' names the present revision.");
    }
    return true;
}

static bool tag(Call *call, History *history, Revisions *list)
{
    if (!check_tag(call->arguments[0], call->error) ||
        (call->count > 1 && !call_revision(call, history, call->arguments[1], list))) {
        return false;
    }
    Tagging tagging = {call->session, call->arguments[0], list->count ? list->items[0].number : 0,
                       0};
    if (!journal_write(call->session, write_tag, &tagging, call->result)) {
        return false;
    }
    const int64_t revision = tagging.revision ? tagging.revision : journal_revision(call->session);
    result_integer(call->result, "revision", revision);
    if (tagging.moved != 0 && tagging.moved != revision) {
        result_say(call->result, "Moved the tag %s from r%" PRId64 " to r%" PRId64 ".",
                   tagging.name, tagging.moved, revision);
    } else {
        result_say(call->result, "Tagged r%" PRId64 " as %s.", revision, tagging.name);
    }
    return true;
}

bool history_run_tag(Call *call)
{
    return with_revisions(call, call->count > 0 ? tag : list_tags);
}

bool history_run_untag(Call *call)
{
    History *history = journal_history(call->session, call->result);
    Tagging tagging = {.name = call->arguments[0]};
    if (!history || !find_tag(call, history, tagging.name, &tagging.revision) ||
        !journal_write(call->session, erase_tag, &tagging, call->result)) {
        return false;
    }
    result_integer(call->result, "revision", tagging.revision);
    result_say(call->result, "Removed the tag %s from r%" PRId64 ".", tagging.name,
               tagging.revision);
    return true;
}
