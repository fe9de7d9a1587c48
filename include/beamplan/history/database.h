/* A SQLite connection. The first failure in a transaction is kept and all that follows does
 * nothing, so a caller checks once, at database_end. */
#ifndef BEAMPLAN_HISTORY_DATABASE_H
#define BEAMPLAN_HISTORY_DATABASE_H

#include "beamplan/history/bytes.h"

typedef struct Database Database;
typedef struct sqlite3_stmt Query;

typedef enum { VALUE_END, VALUE_INTEGER, VALUE_ID, VALUE_REAL, VALUE_TEXT, VALUE_BLOB } ValueKind;

/* For a "?" in a statement. An id of 0, a NaN and a NULL text are SQL's NULL. */
typedef struct {
    ValueKind kind;
    union {
        int64_t integer;
        double real;
        const char *text;
        const Text *blob;
    };
} Value;

#define SQL_INTEGER(value) ((Value){VALUE_INTEGER, .integer = (value)})
#define SQL_ID(value) ((Value){VALUE_ID, .integer = (value)})
#define SQL_REAL(value) ((Value){VALUE_REAL, .real = (value)})
#define SQL_TEXT(value) ((Value){VALUE_TEXT, .text = (value)})
#define SQL_BLOB(value) ((Value){VALUE_BLOB, .blob = (value)})
#define SQL_VALUES(...) ((const Value[]){__VA_ARGS__, {.kind = VALUE_END}})

/* `name` is an absolute path, ":memory:" or a "file:" URI. No file is created, and the file is not
 * tidied on closing unless database_adopt is called. NULL on failure. */
Database *database_open(const char *name, Error *error);
void database_adopt(Database *database);
void database_close(Database *database);

/* A copy in memory; NULL on failure. */
Database *database_copy(Database *database, Error *error);

/* Statements outside a transaction, such as pragmas. */
bool database_configure(Database *database, const char *sql, Error *error);

void database_begin_read(Database *database);

/* Waits a few seconds at most for other writers. */
void database_begin_write(Database *database);

/* Commits or, if anything failed, rolls back. Queries end here. */
bool database_end(Database *database, Error *error);

/* Fails the transaction for the caller's own reason. */
void database_fail(Database *database, const Error *error);

/* Any number of statements, with no values. */
void database_script(Database *database, const char *sql);

/* `sql` is one statement and a constant: it is compiled once and known by its address. `values`
 * may be NULL; what they point to must last until the final row has been read. */
Query *database_query(Database *database, const char *sql, const Value *values);
bool database_next(Database *database, Query *query);

/* The first column of the first row, or 0. */
int64_t database_integer(Database *database, const char *sql, const Value *values);

/* Return the number of rows changed, and the id of the new row. */
int64_t database_change(Database *database, const char *sql, const Value *values);
int64_t database_insert(Database *database, const char *sql, const Value *values);

/* Columns of the present row. NULL reads as 0, NaN, "" or no bytes. */
int64_t query_integer(Query *query, int column);
double query_real(Query *query, int column);
const char *query_text(Query *query, int column);
Bytes query_bytes(Query *query, int column);

#endif
