#include "beamplan/history/database_file.h"

#include "beamplan/base/memory.h"
#include "beamplan/format/file_identity.h"
#include "beamplan/format/text_file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

/* From "Database File Format" in SQLite's manual. */
enum { HEADER_SIZE = 100, VERSION_OFFSET = 60, APPLICATION_ID_OFFSET = 68 };
static const char header_start[] = "SQLite format 3";

/* Of the database's own name, and of its side files'. */
static const char *const endings[] = {"", "-wal", "-shm", "-journal"};

static uint32_t big_endian(const unsigned char *bytes)
{
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

static bool accept_version(int64_t version, const Schema *schema, Error *error)
{
    return (version >= 0 && version <= schema->version) ||
           FAIL(error,
                "a newer beamplan wrote the file (version %" PRId64
                "; this one reads up to %d), so it is left untouched; upgrade, or name another "
                "with --db",
                version, schema->version);
}

/* Read by hand, because SQLite would recover a stranger's journal, and so write to the file. */
static bool accept_header(int file, const Schema *schema, Error *error)
{
    unsigned char header[HEADER_SIZE];
    const ssize_t size = pread(file, header, sizeof header, 0);
    if (size <= 0) {
        return size == 0 || FAIL(error, "%s", strerror(errno));
    }
    if (size < HEADER_SIZE || memcmp(header, header_start, sizeof header_start) != 0) {
        return FAIL(error, "the file is corrupt or not a database, so it is left untouched; move "
                           "it away, or name another with --db");
    }
    if (big_endian(header + APPLICATION_ID_OFFSET) != schema->application_id) {
        return FAIL(error, "the file is another program's database, so it is left untouched; name "
                           "another with --db");
    }
    return accept_version(big_endian(header + VERSION_OFFSET), schema, error);
}

/* `real` is absolute, so SQLite cannot take it for a URI or ":memory:". */
static bool inspect(const char *path, int flags, const Schema *schema, char real[PATH_MAX],
                    Error *error)
{
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        return FAIL(error, "it is not a regular file");
    }
    const int file = open(path, flags | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file < 0) {
        return errno == EACCES || errno == EROFS
                   ? FAIL(error, "the file or its folder is read-only (%s)", strerror(errno))
                   : FAIL(error, "%s", strerror(errno));
    }
    const bool ok = accept_header(file, schema, error);
    close(file);
    return ok && (realpath(path, real) || FAIL(error, "%s", strerror(errno)));
}

/* Side files made later take the mode of the database. */
static void make_private(const char *path)
{
    for (int i = 0; i < COUNT_OF(endings); i++) {
        char name[PATH_MAX + 16];
        struct stat status;
        snprintf(name, sizeof name, "%s%s", path, endings[i]);
        if (lstat(name, &status) == 0 && S_ISREG(status.st_mode) &&
            (status.st_mode & (S_IRWXG | S_IRWXO))) {
            chmod(name, status.st_mode & S_IRWXU);
        }
    }
}

static bool is_database(const char *path, const Schema *schema)
{
    unsigned char header[HEADER_SIZE];
    return file_is_held(path) ||
           (text_file_peek(path, (char *)header, sizeof header) == sizeof header &&
            memcmp(header, header_start, sizeof header_start) == 0 &&
            big_endian(header + APPLICATION_ID_OFFSET) == schema->application_id);
}

bool database_file_claims(const char *path, const Schema *schema)
{
    char real[PATH_MAX];
    const char *name = realpath(path, real) ? real : path;
    for (int i = 0; i < COUNT_OF(endings); i++) {
        const int length = (int)strlen(name) - (int)strlen(endings[i]);
        char stem[PATH_MAX];
        if (length > 0 && strcmp(name + length, endings[i]) == 0) {
            snprintf(stem, sizeof stem, "%.*s", length, name);
            if (is_database(stem, schema)) {
                return true;
            }
        }
    }
    return false;
}

/* A write-ahead log is indexed in shared memory, which two hosts cannot share. */
static bool is_remote(const char *path)
{
    /* NFS, SMB, SMB2, CIFS, AFS twice, Ceph, Lustre, GPFS, 9p, and FUSE, which may be sshfs. */
    static const uint32_t types[] = {0x6969,     0x517B,     0xFE534D42, 0xFF534D42,
                                     0x5346414F, 0x6B414653, 0x00C36400, 0x0BD00BD0,
                                     0x47504653, 0x01021997, 0x65735546};
    struct statfs status = {0};
    statfs(path, &status);
    for (int i = 0; i < COUNT_OF(types); i++) {
        if ((uint32_t)status.f_type == types[i]) {
            return true;
        }
    }
    return false;
}

static int version_of(Database *database, const Schema *schema)
{
    const int64_t version = database_integer(database, "PRAGMA user_version", NULL);
    Error error;
    if (!accept_version(version, schema, &error)) {
        database_fail(database, &error);
        return schema->version;
    }
    return (int)version;
}

void database_check_version(Database *database, const Schema *schema)
{
    version_of(database, schema);
}

bool database_migrate(Database *database, const Schema *schema, Error *error)
{
    database_begin_read(database);
    const int version = version_of(database, schema);
    if (!database_end(database, error)) {
        return false;
    }
    if (version == schema->version) {
        return true;
    }
    char stamp[96];
    snprintf(stamp, sizeof stamp, "PRAGMA application_id = %" PRIu32 "; PRAGMA user_version = %d",
             schema->application_id, schema->version);
    database_begin_write(database);
    /* Asked again, as another instance may have got here first. */
    for (int step = version_of(database, schema); step < schema->version; step++) {
        database_script(database, schema->steps[step]);
    }
    database_script(database, stamp);
    return database_end(database, error);
}

Database *database_file_open(const char *path, const Schema *schema, bool *remote, Error *error)
{
    char real[PATH_MAX];
    struct stat status;
    if (!inspect(path, O_RDWR | O_CREAT, schema, real, error)) {
        return NULL;
    }
    *remote = is_remote(real);
    /* A new file holds nothing yet that is worth waiting for the disk. */
    const bool empty = stat(real, &status) == 0 && status.st_size == 0;
    if (empty) {
        make_private(real);
    }
    /* The schema goes in before the log is switched on, so that the header itself names it. */
    Database *database = database_open(real, error);
    if (!database || (empty && !database_configure(database, "PRAGMA synchronous = OFF", error)) ||
        !database_migrate(database, schema, error) ||
        !database_configure(database,
                            *remote ? "PRAGMA journal_mode = TRUNCATE; PRAGMA synchronous = FULL"
                                    : "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL",
                            error)) {
        database_close(database);
        return NULL;
    }
    make_private(real);
    database_adopt(database);
    return database;
}

/* Reads without locks or shared memory, neither of which a read-only or full disk can give. */
static Database *open_to_read(const char *path, Error *error)
{
    char log[PATH_MAX + 16];
    snprintf(log, sizeof log, "%s-wal", path);
    Text uri = {0};
    text_add(&uri, "file:");
    for (const char *at = path; *at; at++) {
        text_format(&uri, strchr("%?#", *at) ? "%%%02X" : "%c", *at);
    }
    text_add(&uri, access(log, F_OK) == 0 ? "?mode=ro&vfs=unix-none" : "?mode=ro&immutable=1");
    Database *database =
        !uri.failed || FAIL_MEMORY(error) ? database_open(text_string(&uri), error) : NULL;
    text_free(&uri);
    if (database && !database_configure(database, "PRAGMA locking_mode = EXCLUSIVE", error)) {
        database_close(database);
        return NULL;
    }
    return database;
}

Database *database_file_salvage(const char *path, const Schema *schema, Error *error)
{
    char real[PATH_MAX];
    Database *file =
        inspect(path, O_RDONLY, schema, real, error) ? open_to_read(real, error) : NULL;
    Database *copy = file ? database_copy(file, error) : NULL;
    database_close(file);
    if (copy && !database_migrate(copy, schema, error)) {
        database_close(copy);
        return NULL;
    }
    return copy;
}
