/* A database on disk: recognising it, keeping it private, and bringing its schema up to date. */
#ifndef BEAMPLAN_HISTORY_DATABASE_FILE_H
#define BEAMPLAN_HISTORY_DATABASE_FILE_H

#include "beamplan/history/database.h"

typedef struct {
    uint32_t application_id;
    int version;
    const char *const *steps; /* [version]: SQL that takes that version to the next; 0 is empty */
} Schema;

/* Creates the file if there is none. One of another program or a later version is refused, and
 * not written to. `*remote` says that it is on a network file system, and so has no write-ahead
 * log. NULL on failure. */
Database *database_file_open(const char *path, const Schema *schema, bool *remote, Error *error);

/* A copy in memory of a file that can only be read; NULL on failure. */
Database *database_file_salvage(const char *path, const Schema *schema, Error *error);

/* True for any database with this schema's application id, for whatever link leads to one, and for
 * the names of its side files, whether or not they exist. */
bool database_file_claims(const char *path, const Schema *schema);

/* Takes all the steps that are due, or none. */
bool database_migrate(Database *database, const Schema *schema, Error *error);

/* Fails the transaction if a later release has migrated the database since it was opened. */
void database_check_version(Database *database, const Schema *schema);

#endif
