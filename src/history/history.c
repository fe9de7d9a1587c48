#include "beamplan/history/history.h"

#include <inttypes.h>
#include <stdio.h>

static bool settle_in(History *history, Database *database, HistoryPlace place)
{
    if (database) {
        history_close(history);
        history->database = database;
        history->place = place;
    }
    return database != NULL;
}

bool history_open_file(History *history, const char *path, bool *remote, Error *error)
{
    return settle_in(history, database_file_open(path, &history_schema, remote, error),
                     HISTORY_IN_FILE);
}

bool history_open_copy(History *history, const char *path, Error *error)
{
    return settle_in(history, database_file_salvage(path, &history_schema, error), HISTORY_IN_COPY);
}

/* Numbers go on from those that the user has seen. */
static bool continue_numbers(Database *database, int64_t highest, Error *error)
{
    database_begin_write(database);
    database_change(database, "INSERT INTO sqlite_sequence VALUES ('revision', ?)",
                    SQL_VALUES(SQL_INTEGER(highest)));
    return database_end(database, error);
}

bool history_open_memory(History *history, Error *error)
{
    Database *database = database_open(":memory:", error);
    if (database && !(database_migrate(database, &history_schema, error) &&
                      continue_numbers(database, history->highest, error))) {
        database_close(database);
        return false;
    }
    return settle_in(history, database, HISTORY_IN_MEMORY);
}

void history_close(History *history)
{
    snapshot_cache_clear(&history->cache);
    database_close(history->database);
    history->database = NULL;
}

bool history_retreat(History *history)
{
    Error unused;
    if (history->place == HISTORY_IN_FILE &&
        settle_in(history, database_copy(history->database, &unused), HISTORY_IN_COPY)) {
        return true;
    }
    return history->place != HISTORY_IN_MEMORY && history_open_memory(history, &unused);
}

Database *history_begin_write(History *history)
{
    database_begin_write(history->database);
    database_check_version(history->database, &history_schema);
    return history->database;
}

static void note_number(History *history, int64_t revision)
{
    history->highest = revision > history->highest ? revision : history->highest;
}

static void visit(Database *database, int64_t revision)
{
    database_change(database,
                    "UPDATE opening SET head = ?1,"
                    " visit = 1 + ifnull((SELECT max(visit) FROM opening), 0)"
                    " WHERE id = (SELECT opening FROM revision WHERE id = ?1)",
                    SQL_VALUES(SQL_ID(revision)));
}

static int64_t insert_revision(Database *database, const Entry *entry, int64_t parent,
                               int64_t opening)
{
    enum { FIXED = 5 };
    Value values[FIXED + TOTAL_COUNT + 1] = {SQL_ID(parent), SQL_ID(opening),
                                             SQL_INTEGER(entry->time_s), SQL_TEXT(entry->command),
                                             SQL_INTEGER(entry->totals.traffic)};
    for (int total = 0; total < TOTAL_COUNT; total++) {
        values[FIXED + total] = SQL_REAL(entry->totals.values[total]);
    }
    return database_insert(
        database,
        "INSERT INTO revision (parent, opening, time, command, traffic, " TOTAL_COLUMNS
        ") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        values);
}

bool history_record(History *history, const Entry *entry, int64_t *revision, int64_t *opening,
                    Error *error)
{
    Database *database = history_begin_write(history);
    int64_t own = database_integer(database, "SELECT opening FROM revision WHERE id = ?",
                                   SQL_VALUES(SQL_ID(entry->parent)));
    const int64_t parent = own ? entry->parent : 0; /* another instance may have pruned it */
    const Scenario *before = parent ? entry->before : NULL;
    if (!before) {
        own = database_insert(
            database, "INSERT INTO opening (name, path, modified_ns) VALUES (?, ?, ?)",
            SQL_VALUES(SQL_TEXT(entry->origin->name), SQL_TEXT(entry->origin->path),
                       SQL_INTEGER(entry->origin->modified_ns)));
    }
    const int64_t added = insert_revision(database, entry, parent, own);
    snapshot_write(database, added, entry->after, parent, before);
    if (entry->saved) {
        database_change(database, "UPDATE opening SET saved = ? WHERE id = ?",
                        SQL_VALUES(SQL_ID(added), SQL_ID(own)));
    }
    if (!entry->tentative) {
        visit(database, added);
    }
    if (!database_end(database, error)) {
        return false;
    }
    note_number(history, added);
    *revision = added;
    *opening = own;
    return true;
}

static int64_t parent_of(Database *database, int64_t revision)
{
    return database_integer(database, "SELECT parent FROM revision WHERE id = ? AND parent < id",
                            SQL_VALUES(SQL_ID(revision)));
}

static int64_t child_of(Database *database, int64_t revision)
{
    return database_integer(database,
                            "SELECT id FROM revision WHERE parent = ?1 AND parent < id ORDER BY"
                            " id IS (SELECT undone FROM revision WHERE id = ?1) DESC, id DESC",
                            SQL_VALUES(SQL_ID(revision)));
}

bool history_visit(History *history, int64_t revision, int64_t undone, Error *error)
{
    Database *database = history_begin_write(history);
    while (undone > revision) {
        const int64_t parent = parent_of(database, undone);
        database_change(database, "UPDATE revision SET undone = ? WHERE id = ?",
                        SQL_VALUES(SQL_ID(undone), SQL_ID(parent)));
        undone = parent;
    }
    visit(database, revision);
    return database_end(database, error);
}

bool history_walk(History *history, Heading heading, int64_t *revision, int *steps, Error *error)
{
    const int wanted = *steps;
    database_begin_read(history->database);
    for (*steps = 0; *steps < wanted; ++*steps) {
        const int64_t next =
            (heading == TOWARDS_ROOT ? parent_of : child_of)(history->database, *revision);
        if (next <= 0) {
            break;
        }
        *revision = next;
    }
    return database_end(history->database, error);
}

bool history_restore(History *history, int64_t revision, Scenario *scenario, Error *error)
{
    Scenario restored;
    scenario_init(&restored);
    database_begin_read(history->database);
    snapshot_read(history->database, revision, &history->cache, &restored);
    const bool ok = database_end(history->database, error);
    if (ok) {
        scenario_swap(scenario, &restored);
        note_number(history, revision);
    }
    scenario_free(&restored);
    return ok || FAIL_WITHIN(error, "revision %" PRId64 " cannot be restored: ", revision);
}

bool history_opening(History *history, int64_t revision, Opening *opening, Error *error)
{
    database_begin_read(history->database);
    Query *query = database_query(history->database,
                                  "SELECT id, name, path, saved, modified_ns FROM opening"
                                  " WHERE id = (SELECT opening FROM revision WHERE id = ?)",
                                  SQL_VALUES(SQL_ID(revision)));
    *opening = (Opening){0};
    if (database_next(history->database, query)) {
        opening->id = query_integer(query, 0);
        Origin *origin = &opening->origin;
        snprintf(origin->name, sizeof origin->name, "%s", query_text(query, 1));
        snprintf(origin->path, sizeof origin->path, "%s", query_text(query, 2));
        origin->modified_ns = query_integer(query, 4);
        opening->saved = query_integer(query, 3);
    }
    return database_end(history->database, error);
}

bool history_note_saved(History *history, int64_t revision, const Origin *origin, int64_t *renamed,
                        Error *error)
{
    Database *database = history_begin_write(history);
    database_change(database,
                    "UPDATE opening SET saved = ?1, name = ?2, path = ?3, modified_ns = ?4"
                    " WHERE id = (SELECT opening FROM revision WHERE id = ?1)",
                    SQL_VALUES(SQL_ID(revision), SQL_TEXT(origin->name), SQL_TEXT(origin->path),
                               SQL_INTEGER(origin->modified_ns)));
    *renamed = database_change(
        database,
        "WITH owned AS (SELECT tag.revision, tag.name, opening.path,"
        " opening.id = (SELECT opening FROM revision WHERE id = ?1) AS ours FROM tag"
        " JOIN revision ON revision.id = tag.revision JOIN opening ON opening.id = "
        "revision.opening)"
        " UPDATE OR REPLACE tag SET name = name || '.r' || revision WHERE (revision, name) IN"
        " (SELECT revision, name FROM owned WHERE path = ?2 AND NOT ours"
        " AND name IN (SELECT name FROM owned WHERE ours))",
        SQL_VALUES(SQL_ID(revision), SQL_TEXT(origin->path)));
    return database_end(database, error);
}
