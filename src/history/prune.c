/* The part of catalogue.h that removes revisions. */
#include "beamplan/history/catalogue.h"

#define OF_SCENARIO                                                                                \
    " FROM revision WHERE opening IN (SELECT id FROM opening WHERE " OPENING_KEY " = ?1)"

/* Revisions that were only looked at. */
#define IDLE                                                                                       \
    " FROM revision WHERE parent IS NULL AND opening IN (SELECT id FROM opening"                   \
    " WHERE visit IS NULL) AND id NOT IN (SELECT revision FROM tag) AND NOT EXISTS"                \
    " (SELECT 1 FROM revision AS child WHERE child.parent = revision.id)"

static Database *begin_removal(History *history)
{
    Database *database = history_begin_write(history);
    database_script(database, "CREATE TEMP TABLE IF NOT EXISTS doomed (id INTEGER PRIMARY KEY)");
    return database;
}

/* Nothing else may have its base among them. */
static void remove_doomed(Database *database)
{
    database_script(
        database,
        "DELETE FROM snapshot WHERE revision IN doomed;"
        "DELETE FROM revision WHERE id IN doomed;"
        "UPDATE revision SET undone = NULL WHERE undone IN doomed;"
        "DELETE FROM opening WHERE id NOT IN (SELECT opening FROM revision);"
        "UPDATE opening SET saved = NULL WHERE saved IN doomed;"
        "UPDATE opening SET head = (SELECT max(id) FROM revision WHERE opening = opening.id)"
        " WHERE head IN doomed;"
        "DELETE FROM attachment WHERE NOT EXISTS (SELECT 1 FROM"
        " (SELECT DISTINCT " ATTACHMENT_COLUMNS " FROM snapshot)"
        " WHERE ifnull(attachment.id IN (" ATTACHMENT_COLUMNS "), 0));"
        "DELETE FROM doomed");
}

/* Makes a survivor stand alone, under its nearest ancestor that survives too. */
static void rescue(History *history, int64_t revision)
{
    Scenario scenario;
    scenario_init(&scenario);
    snapshot_read(history->database, revision, &history->cache, &scenario);
    snapshot_make_checkpoint(history->database, revision, &scenario);
    scenario_free(&scenario);
    database_change(history->database,
                    "WITH RECURSIVE line (id) AS (SELECT parent FROM revision WHERE id = ?1"
                    " UNION SELECT parent FROM line JOIN revision USING (id) WHERE id IN doomed)"
                    " UPDATE revision SET parent = (SELECT id FROM line WHERE id NOT IN doomed)"
                    " WHERE id = ?1",
                    SQL_VALUES(SQL_ID(revision)));
}

static int64_t next_orphan(Database *database)
{
    return database_integer(
        database, "SELECT id FROM revision WHERE parent IN doomed AND id NOT IN doomed", NULL);
}

bool catalogue_prune(History *history, const char *key, int64_t present, Pruning *pruning,
                     Error *error)
{
    Database *database = begin_removal(history);
    pruning->removed = database_change(database,
                                       "INSERT INTO doomed SELECT id" OF_SCENARIO
                                       " AND id != ?2 AND id NOT IN (SELECT revision FROM tag)",
                                       SQL_VALUES(SQL_TEXT(key), SQL_INTEGER(present)));
    pruning->kept =
        database_integer(database, "SELECT count(*)" OF_SCENARIO, SQL_VALUES(SQL_TEXT(key))) -
        pruning->removed;
    for (int64_t orphan; (orphan = next_orphan(database)) != 0;) {
        rescue(history, orphan);
    }
    remove_doomed(database);
    database_change(database, "INSERT INTO doomed SELECT id" IDLE " AND id != ?",
                    SQL_VALUES(SQL_INTEGER(present)));
    remove_doomed(database);
    if (!database_end(database, error)) {
        return false;
    }
    Error unused; /* if the file cannot shrink now, its free pages are used again later */
    if (pruning->removed > 0) {
        database_configure(database, "VACUUM; PRAGMA wal_checkpoint(PASSIVE)", &unused);
    }
    return true;
}

bool catalogue_discard(History *history, int64_t revision, Error *error)
{
    Database *database = begin_removal(history);
    if (database_change(database, "INSERT INTO doomed SELECT id" IDLE " AND id = ?",
                        SQL_VALUES(SQL_ID(revision)))) {
        remove_doomed(database);
    }
    return database_end(database, error);
}
