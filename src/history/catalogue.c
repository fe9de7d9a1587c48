#include "beamplan/history/catalogue.h"

#include "beamplan/base/memory.h"

#include <inttypes.h>
#include <stdlib.h>

/* Every list selects these, and then the tags, and perhaps a path and a count. */
#define SELECT_REVISION                                                                            \
    "SELECT revision.id, parent, time, command, opening.name, traffic, " TOTAL_COLUMNS ", "
#define ALL_TAGS "(SELECT group_concat(name, ' ') FROM tag WHERE tag.revision = revision.id)"
#define FROM_REVISIONS " FROM revision JOIN opening ON opening.id = revision.opening"

enum { FIRST_TOTAL = 6, TAGS_COLUMN = FIRST_TOTAL + TOTAL_COUNT, PATH_COLUMN, COUNT_COLUMN };

void revisions_free(Revisions *list)
{
    for (int i = 0; i < list->count; i++) {
        text_free(&list->items[i].command);
        text_free(&list->items[i].scenario);
        text_free(&list->items[i].tags);
        text_free(&list->items[i].path);
    }
    free(list->items);
    *list = (Revisions){0};
}

static bool copy_text(Query *query, int column, Text *out)
{
    const char *text = query_text(query, column);
    if (*text) {
        text_add(out, text);
    }
    return !out->failed;
}

static bool append(Revisions *list, Query *query)
{
    Revision *items = array_grow(list->items, &list->capacity, list->count + 1, sizeof *items);
    if (!items) {
        return false;
    }
    list->items = items;
    Revision *revision = &items[list->count++];
    *revision = (Revision){.number = query_integer(query, 0),
                           .parent = query_integer(query, 1),
                           .time_s = query_integer(query, 2),
                           .totals.traffic = query_integer(query, FIRST_TOTAL - 1) != 0,
                           .count = query_integer(query, COUNT_COLUMN)};
    for (int total = 0; total < TOTAL_COUNT; total++) {
        revision->totals.values[total] = query_real(query, FIRST_TOTAL + total);
    }
    return copy_text(query, 3, &revision->command) && copy_text(query, 4, &revision->scenario) &&
           copy_text(query, TAGS_COLUMN, &revision->tags) &&
           copy_text(query, PATH_COLUMN, &revision->path);
}

static bool gather(const History *history, const char *sql, const Value *values, Revisions *list,
                   Error *error)
{
    Database *database = history->database;
    database_begin_read(database);
    for (Query *query = database_query(database, sql, values); database_next(database, query);) {
        if (!append(list, query)) {
            database_fail(database, &(Error){.text = "out of memory"});
        }
    }
    return database_end(database, error);
}

bool catalogue_revision(const History *history, int64_t number, Revisions *list, Error *error)
{
    const int count = list->count;
    return gather(history,
                  SELECT_REVISION ALL_TAGS ", '', 0" FROM_REVISIONS " WHERE revision.id = ?",
                  SQL_VALUES(SQL_ID(number)), list, error) &&
           (list->count > count ||
            FAIL(error, "there is no revision %" PRId64 "; 'log' lists them", number));
}

bool catalogue_log(const History *history, const char *scenario, int most, Revisions *list,
                   Error *error)
{
    return gather(history,
                  SELECT_REVISION ALL_TAGS ", '', 0" FROM_REVISIONS
                                           " WHERE ?1 IS NULL OR ?1 IN (opening.name, opening.path)"
                                           " ORDER BY revision.id DESC LIMIT ?2",
                  SQL_VALUES(SQL_TEXT(scenario), SQL_INTEGER(most)), list, error);
}

bool catalogue_latest(const History *history, const char *key, int64_t present, Revisions *list,
                      Error *error)
{
    return gather(history,
                  SELECT_REVISION "'', '', 0 FROM opening JOIN revision ON revision.id = head"
                                  " WHERE ?1 IS NULL OR " OPENING_KEY " = ?1 ORDER BY"
                                  " CASE WHEN head = ?2 THEN NOT EXISTS (SELECT 1 FROM revision AS"
                                  " edit WHERE edit.opening = opening.id AND edit.id != head)"
                                  " ELSE 0 END, visit DESC LIMIT 1",
                  SQL_VALUES(SQL_TEXT(key), SQL_INTEGER(present)), list, error);
}

bool catalogue_scenarios(const History *history, Revisions *list, Error *error)
{
    return gather(history,
                  "WITH named AS (SELECT max(visit) AS latest, count(*) AS revisions" FROM_REVISIONS
                  " GROUP BY " OPENING_KEY ") " SELECT_REVISION ALL_TAGS
                  ", path, revisions FROM named"
                  " JOIN opening ON visit = latest JOIN revision ON revision.id = head"
                  " ORDER BY visit DESC",
                  NULL, list, error);
}

bool catalogue_tags(const History *history, const char *key, Revisions *list, Error *error)
{
    return gather(history,
                  SELECT_REVISION "tag.name, '', 0" FROM_REVISIONS
                                  " JOIN tag ON tag.revision = revision.id"
                                  " ORDER BY " OPENING_KEY " = ? DESC, revision.id DESC, tag.name",
                  SQL_VALUES(SQL_TEXT(key)), list, error);
}

static void remove_tag(Database *database, const char *name, int64_t revision)
{
    database_change(database, "DELETE FROM tag WHERE name = ? AND revision = ?",
                    SQL_VALUES(SQL_TEXT(name), SQL_ID(revision)));
}

bool catalogue_tag(History *history, const char *name, int64_t revision, int64_t *moved,
                   Error *error)
{
    Database *database = history_begin_write(history);
    const Value *values = SQL_VALUES(SQL_TEXT(name), SQL_ID(revision));
    *moved = database_integer(database,
                              "SELECT revision.id" FROM_REVISIONS
                              " JOIN tag ON tag.revision = revision.id WHERE tag.name = ? AND"
                              " " OPENING_KEY " = (SELECT " OPENING_KEY FROM_REVISIONS
                              " WHERE revision.id = ?2) ORDER BY revision.id = ?2 DESC",
                              values);
    remove_tag(database, name, *moved);
    database_change(database,
                    "INSERT INTO tag (name, revision) SELECT ?, id FROM revision WHERE id = ?",
                    values);
    return database_end(database, error);
}

bool catalogue_untag(History *history, const char *name, int64_t revision, Error *error)
{
    remove_tag(history_begin_write(history), name, revision);
    return database_end(history->database, error);
}
