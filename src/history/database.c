#include "beamplan/history/database.h"

#include "beamplan/base/memory.h"

#include <errno.h>
#include <math.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LOCK_PAUSE_US = 1000, LOCK_TRIES = 5000 };

typedef struct {
    const char *sql;
    Query *query;
} Compiled;

struct Database {
    sqlite3 *connection;
    Compiled *compiled;
    int compiled_count;
    int compiled_capacity;
    bool failed;
    Error error;
};

/* SQLite's own handler backs off, and so starves beside a busy writer. */
static int wait_for_lock(void *context, int tries)
{
    (void)context;
    usleep(LOCK_PAUSE_US);
    return tries < LOCK_TRIES;
}

static void explain(sqlite3 *connection, int status, Error *error)
{
    /* SQLite keeps no cause for a commit that fails, as over a quota. */
    const int cause = sqlite3_system_errno(connection) ? sqlite3_system_errno(connection) : errno;
    switch (status) {
    case SQLITE_NOMEM:
        error_set(error, "out of memory");
        break;
    case SQLITE_FULL:
        error_set(error, "the disk is full");
        break;
    case SQLITE_READONLY:
        error_set(error, "the file or its folder is read-only");
        break;
    case SQLITE_BUSY:
        error_set(error, "another program keeps the file locked, or locks do not work there");
        break;
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
        error_set(error, "the file is corrupt; move it away to start a new history");
        break;
    case SQLITE_IOERR:
    case SQLITE_CANTOPEN:
        error_set(error, "%s", cause ? strerror(cause) : "the disk cannot be read or written");
        break;
    default:
        error_set(error, "the file's contents are not as expected (%s)",
                  sqlite3_errmsg(connection));
    }
}

static void check(Database *database, int status)
{
    if (!database->failed && status != SQLITE_OK && status != SQLITE_ROW && status != SQLITE_DONE) {
        explain(database->connection, status, &database->error);
        database->failed = true;
    }
}

/* Hands over the failure, if there was one, and forgets it. */
static bool settle(Database *database, Error *error)
{
    const bool failed = database->failed;
    if (failed) {
        *error = database->error;
    }
    database->failed = false;
    return !failed;
}

void database_fail(Database *database, const Error *error)
{
    if (!database->failed) {
        database->error = *error;
        database->failed = true;
    }
}

Database *database_open(const char *name, Error *error)
{
    Database *database = NEW_ARRAY(Database, 1);
    if (!database) {
        error_set(error, "out of memory");
        return NULL;
    }
    check(database,
          sqlite3_open_v2(name, &database->connection,
                          SQLITE_OPEN_READWRITE | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, NULL));
    if (!settle(database, error)) {
        database_close(database);
        return NULL;
    }
    sqlite3_busy_handler(database->connection, wait_for_lock, NULL);
    sqlite3_db_config(database->connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    return database;
}

void database_adopt(Database *database)
{
    sqlite3_db_config(database->connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
}

void database_close(Database *database)
{
    if (database) {
        for (int i = 0; i < database->compiled_count; i++) {
            sqlite3_finalize(database->compiled[i].query);
        }
        sqlite3_close(database->connection);
        free(database->compiled);
        free(database);
    }
}

Database *database_copy(Database *database, Error *error)
{
    Database *copy = database_open(":memory:", error);
    if (!copy) {
        return NULL;
    }
    sqlite3_backup *backup =
        sqlite3_backup_init(copy->connection, "main", database->connection, "main");
    check(copy, backup ? sqlite3_backup_step(backup, -1) : SQLITE_NOMEM);
    check(copy, sqlite3_backup_finish(backup));
    if (!settle(copy, error)) {
        database_close(copy);
        return NULL;
    }
    return copy;
}

bool database_configure(Database *database, const char *sql, Error *error)
{
    /* A change of journal mode gives up on a lock at once, without asking the handler. */
    int status;
    int tries = 0;
    sqlite3_busy_handler(database->connection, NULL, NULL);
    do {
        status = sqlite3_exec(database->connection, sql, NULL, NULL, NULL);
    } while (status == SQLITE_BUSY && wait_for_lock(NULL, tries++));
    sqlite3_busy_handler(database->connection, wait_for_lock, NULL);
    check(database, status);
    return settle(database, error);
}

void database_script(Database *database, const char *sql)
{
    if (!database->failed) {
        check(database, sqlite3_exec(database->connection, sql, NULL, NULL, NULL));
    }
}

/* This too needs memory. If it fails, it is tried again before the next transaction. */
static void roll_back(Database *database)
{
    if (!sqlite3_get_autocommit(database->connection)) {
        sqlite3_exec(database->connection, "ROLLBACK", NULL, NULL, NULL);
    }
}

void database_begin_read(Database *database)
{
    roll_back(database);
    database_change(database, "BEGIN", NULL);
}

void database_begin_write(Database *database)
{
    int moved = 0; /* SQLite would go on writing to a log that nobody can find */
    sqlite3_file_control(database->connection, "main", SQLITE_FCNTL_HAS_MOVED, &moved);
    if (moved) {
        database_fail(database, &(Error){.text = "the file has been moved or removed"});
    }
    roll_back(database);
    database_change(database, "BEGIN IMMEDIATE", NULL);
}

bool database_end(Database *database, Error *error)
{
    for (int i = 0; i < database->compiled_count; i++) {
        /* Only this tells that there was no memory to read a column. */
        check(database, sqlite3_reset(database->compiled[i].query));
    }
    database_change(database, "COMMIT", NULL);
    roll_back(database);
    return settle(database, error);
}

static Query *compile(Database *database, const char *sql)
{
    for (int i = 0; i < database->compiled_count; i++) {
        if (database->compiled[i].sql == sql) {
            sqlite3_reset(database->compiled[i].query);
            return database->compiled[i].query;
        }
    }
    Compiled *compiled = array_grow(database->compiled, &database->compiled_capacity,
                                    database->compiled_count + 1, sizeof *compiled);
    if (!compiled) {
        check(database, SQLITE_NOMEM);
        return NULL;
    }
    database->compiled = compiled;
    Query *query = NULL;
    check(database, sqlite3_prepare_v2(database->connection, sql, -1, &query, NULL));
    if (query) {
        compiled[database->compiled_count++] = (Compiled){sql, query};
    }
    return query;
}

static int bind(Query *query, int place, Value value)
{
    switch (value.kind) {
    case VALUE_END:
        break;
    case VALUE_ID:
    case VALUE_INTEGER:
        if (value.kind == VALUE_ID && value.integer == 0) {
            break;
        }
        return sqlite3_bind_int64(query, place, value.integer);
    case VALUE_REAL:
        return sqlite3_bind_double(query, place, value.real);
    case VALUE_TEXT:
        return sqlite3_bind_text(query, place, value.text, -1, SQLITE_STATIC);
    case VALUE_BLOB:
        return value.blob->failed ? SQLITE_NOMEM
                                  : sqlite3_bind_blob64(query, place, text_string(value.blob),
                                                        value.blob->length, SQLITE_STATIC);
    }
    return sqlite3_bind_null(query, place);
}

Query *database_query(Database *database, const char *sql, const Value *values)
{
    Query *query = database->failed ? NULL : compile(database, sql);
    for (int i = 0; query && values && values[i].kind != VALUE_END; i++) {
        check(database, bind(query, i + 1, values[i]));
    }
    return query;
}

bool database_next(Database *database, Query *query)
{
    if (database->failed) {
        return false;
    }
    errno = 0;
    const int status = sqlite3_step(query);
    check(database, status);
    return status == SQLITE_ROW;
}

int64_t database_integer(Database *database, const char *sql, const Value *values)
{
    Query *query = database_query(database, sql, values);
    const int64_t value = database_next(database, query) ? query_integer(query, 0) : 0;
    sqlite3_reset(query);
    return value;
}

int64_t database_change(Database *database, const char *sql, const Value *values)
{
    database_integer(database, sql, values);
    return database->failed ? 0 : sqlite3_changes(database->connection);
}

int64_t database_insert(Database *database, const char *sql, const Value *values)
{
    return database_change(database, sql, values) ? sqlite3_last_insert_rowid(database->connection)
                                                  : 0;
}

int64_t query_integer(Query *query, int column)
{
    return sqlite3_column_int64(query, column);
}

double query_real(Query *query, int column)
{
    return sqlite3_column_type(query, column) == SQLITE_NULL ? NAN
                                                             : sqlite3_column_double(query, column);
}

const char *query_text(Query *query, int column)
{
    const unsigned char *text = sqlite3_column_text(query, column);
    return text ? (const char *)text : "";
}

Bytes query_bytes(Query *query, int column)
{
    const unsigned char *blob = sqlite3_column_blob(query, column);
    return (Bytes){blob, blob ? (size_t)sqlite3_column_bytes(query, column) : 0, !blob};
}
