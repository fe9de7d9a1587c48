#include "beamplan/shell/overwrite.h"

#include "beamplan/base/memory.h"
#include "beamplan/format/text_file.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum {
    HEAD_SIZE = 4096, /* bytes that tell a file's kind */
    /* A release may add columns to an export, so tables are alike if one's heading only extends the
     * other's. A heading as short as "beam,lat,lon" is the user's own. */
    COLUMNS_THAT_TELL = 6,
};

static const char scenario_kind[] = "a scenario";
static const char table_kind[] = "a table with other columns";
static const char unknown_kind[] = "a file of another kind";

static const struct {
    const char *start; /* of the first line that is neither blank nor a comment */
    const char *name;
} kinds[] = {
    {"format ", scenario_kind},
    {"set ", "a scenario or a script"},
    {"beam add ", "a scenario or a script"},
    {"<!doctype html", "a web page"},
    {"<?xml", "a drawing or other XML"},
    {"<svg", "a drawing or other XML"},
    {"{", "JSON"},
    {"[FormatInfo]", "a GXT diagram"},
    {".Dd", "a manual page"},
    {".\\\"", "a manual page"},
};

static const char *first_line(const char *text)
{
    text += strncmp(text, "\uFEFF", 3) == 0 ? 3 : 0;
    while (*(text += strspn(text, " \t\r\n")) == '#') {
        text += strcspn(text, "\r\n");
    }
    return text;
}

static const char *kind_of(const char *line)
{
    for (int i = 0; i < COUNT_OF(kinds); i++) {
        if (strncasecmp(line, kinds[i].start, strlen(kinds[i].start)) == 0) {
            return kinds[i].name;
        }
    }
    return line[strcspn(line, ",\r\n")] == ',' ? table_kind : unknown_kind;
}

static bool headings_alike(const char *a, const char *b)
{
    int columns = 1;
    for (; *a == *b && !strchr("\r\n", *a); a++, b++) {
        columns += *a == ',';
    }
    const bool a_ends = strchr("\r\n", *a);
    const bool b_ends = strchr("\r\n", *b);
    return (a_ends && b_ends) || ((a_ends || b_ends) && columns >= COLUMNS_THAT_TELL);
}

/* What replacing the file would lose; NULL if it is empty, or of the same kind as `content`. */
static const char *loss_at(const char *path, const char *content)
{
    char head[HEAD_SIZE] = "";
    if (text_file_peek(path, head, sizeof head - 1) == 0) {
        return NULL;
    }
    const char *old = first_line(head);
    const char *kind = kind_of(old);
    if (!content) {
        return kind == table_kind ? "a table" : kind;
    }
    const char *new = first_line(content);
    const bool by_heading = kind == table_kind || kind == unknown_kind;
    if (by_heading ? headings_alike(old, new) : strcmp(kind, kind_of(new)) == 0) {
        return NULL;
    }
    return kind == table_kind && kind_of(new) != table_kind ? "a table" : kind;
}

static bool was_imported(const Session *session, FileIdentity file)
{
    for (int i = 0; i < COUNT_OF(session->imported); i++) {
        /* With the time, since the inode of a file that has been replaced is soon used again. */
        if (file_same(session->imported[i], file) &&
            session->imported[i].modified_ns == file.modified_ns) {
            return true;
        }
    }
    return false;
}

void overwrite_note_import(Session *session, const char *path)
{
    const FileIdentity file = file_identity(path);
    if (file.exists && !was_imported(session, file)) {
        memmove(session->imported + 1, session->imported, sizeof session->imported - sizeof file);
        session->imported[0] = file;
    }
}

static bool spare_history(const char *path, Error *error)
{
    return !database_file_claims(path, &history_schema) ||
           FAIL(error,
                "%.300s is part of a history of revisions, and writing there would destroy it; "
                "name another file",
                path);
}

static bool is_open_scenario(const Session *session, const char *path)
{
    return file_same(file_identity(path), file_identity(session->origin.path));
}

static bool permit(const Session *session, const char *path, const char *loss, Result *result)
{
    if (!loss || text_file_is_stream(path)) {
        return true;
    }
    if (!session->confirm) {
        result_warn(result, "replaced %s, which was %s", path, loss);
        return true;
    }
    char question[ERROR_SIZE];
    snprintf(question, sizeof question, "%.300s is %s. Replace it?", path, loss);
    return session->confirm(session->listener_context, question) ||
           FAIL(&result->error, "cancelled; %.300s is as it was", path);
}

bool overwrite_by_export(const Session *session, const char *path, const Text *content,
                         Result *result)
{
    if (!spare_history(path, &result->error)) {
        return false;
    }
    if (is_open_scenario(session, path)) {
        return FAIL(&result->error,
                    "%.300s is the open scenario, which only 'save' may write; name another file",
                    path);
    }
    return permit(session, path,
                  was_imported(session, file_identity(path)) ? "a file that has been imported"
                                                             : loss_at(path, text_string(content)),
                  result);
}

bool overwrite_by_save(const Session *session, const char *path, Result *result)
{
    if (!spare_history(path, &result->error)) {
        return false;
    }
    const char *loss = is_open_scenario(session, path) ? NULL : loss_at(path, NULL);
    return permit(session, path, loss == scenario_kind ? "another scenario" : loss, result);
}
