#include "beamplan/history/snapshot.h"

#include "beamplan/network/derived.h"

#include "delta.h"

/* Each checkpoint earns credit equal to its size, which the deltas after it spend. So restoring
 * reads about two checkpoints' worth at most, and checkpoints about double the size of the file.
 * Fetching a row costs about as much as decoding this many bytes. */
enum { ROW_COST_BYTES = 200 };

/* What a child needs to know of its base. */
typedef struct {
    int64_t credit;
    int64_t attachments[ATTACHMENT_COUNT];
} Base;

void snapshot_cache_clear(SnapshotCache *cache)
{
    for (Attachment kind = 0; kind < ATTACHMENT_COUNT; kind++) {
        shared_release(cache->arrays[kind]);
    }
    *cache = (SnapshotCache){0};
}

static Base read_base(Database *database, int64_t revision)
{
    Base base = {0};
    Query *query = database_query(
        database, "SELECT credit, " ATTACHMENT_COLUMNS " FROM snapshot WHERE revision = ?",
        SQL_VALUES(SQL_ID(revision)));
    if (!database_next(database, query)) {
        database_fail(database, &(Error){.text = "its data is missing"});
        return base;
    }
    base.credit = (int32_t)query_integer(query, 0);
    for (Attachment kind = 0; kind < ATTACHMENT_COUNT; kind++) {
        base.attachments[kind] = query_integer(query, 1 + (int)kind);
    }
    return base;
}

/* Returns the id of the one row with this content. */
static int64_t write_attachment(Database *database, const SharedArray *array, Attachment kind)
{
    if (shared_count(array) == 0) {
        return 0;
    }
    Text data = {0};
    attachment_encode(array, kind, &data);
    const Value *values = SQL_VALUES(SQL_TEXT(attachment_name(kind)),
                                     SQL_INTEGER(bytes_checksum(bytes_of(&data))), SQL_BLOB(&data));
    int64_t id = database_integer(
        database, "SELECT id FROM attachment WHERE kind = ? AND checksum = ? AND data = ?", values);
    if (id == 0) {
        id = database_insert(
            database, "INSERT INTO attachment (kind, checksum, data) VALUES (?, ?, ?)", values);
    }
    text_free(&data);
    return id;
}

/* The row's first two columns are a checksum and its data. */
static Bytes checked_data(Query *query)
{
    Bytes data = query_bytes(query, 1);
    data.damaged |= bytes_checksum(data) != query_integer(query, 0);
    return data;
}

static void read_attachment(Database *database, int64_t id, Attachment kind, SnapshotCache *cache)
{
    Query *query =
        database_query(database, "SELECT checksum, data FROM attachment WHERE id = ? AND kind = ?",
                       SQL_VALUES(SQL_ID(id), SQL_TEXT(attachment_name(kind))));
    const Bytes data = database_next(database, query) ? checked_data(query) : (Bytes){0};
    SharedArray *array = NULL;
    Error error;
    if (attachment_decode(&array, kind, data, &error)) {
        shared_release(cache->arrays[kind]);
        cache->arrays[kind] = array;
        cache->ids[kind] = id;
    } else {
        shared_release(array);
        database_fail(database, &error);
    }
}

/* With `base` 0, `before` is NULL and the row is a checkpoint. */
static void write_row(Database *database, int64_t revision, const Scenario *scenario, int64_t base,
                      const Scenario *before, const Base *inherited)
{
    Text data = {0};
    delta_encode(before, scenario, &data);
    const int64_t size = (int64_t)data.length;
    enum { FIXED = 5 };
    Value values[FIXED + ATTACHMENT_COUNT + 1] = {
        SQL_ID(revision), SQL_ID(base),
        SQL_INTEGER(base ? inherited->credit - size - ROW_COST_BYTES : size),
        SQL_INTEGER(bytes_checksum(bytes_of(&data))), SQL_BLOB(&data)};
    for (Attachment kind = 0; kind < ATTACHMENT_COUNT; kind++) {
        values[FIXED + kind] = SQL_ID(inherited->attachments[kind]);
    }
    database_change(
        database,
        "REPLACE INTO snapshot (revision, base, credit, checksum, data, " ATTACHMENT_COLUMNS
        ") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        values);
    text_free(&data);
}

void snapshot_make_checkpoint(Database *database, int64_t revision, const Scenario *scenario)
{
    const Base own = read_base(database, revision);
    write_row(database, revision, scenario, 0, NULL, &own);
}

void snapshot_write(Database *database, int64_t revision, const Scenario *scenario, int64_t base,
                    const Scenario *before)
{
    const bool as_delta = before && delta_possible(before, scenario);
    Base inherited = before ? read_base(database, base) : (Base){0};
    if (as_delta && inherited.credit < 0) {
        /* The base and not the child, or every what-if tried from here would be a checkpoint. */
        snapshot_make_checkpoint(database, base, before);
        inherited = read_base(database, base);
    }
    for (Attachment kind = 0; kind < ATTACHMENT_COUNT; kind++) {
        const SharedArray *array = attachment_of(scenario, kind);
        if (!before || !shared_equal(attachment_of(before, kind), array)) {
            inherited.attachments[kind] = write_attachment(database, array, kind);
        }
    }
    write_row(database, revision, scenario, as_delta ? base : 0, as_delta ? before : NULL,
              &inherited);
}

void snapshot_read(Database *database, int64_t revision, SnapshotCache *cache, Scenario *scenario)
{
    const Base own = read_base(database, revision);
    Query *query = database_query(
        database,
        "WITH RECURSIVE chain (id) AS (SELECT ? UNION ALL"
        " SELECT base FROM chain JOIN snapshot ON revision = id WHERE base < id)"
        " SELECT checksum, data, revision, base FROM snapshot WHERE revision IN chain"
        " ORDER BY revision",
        SQL_VALUES(SQL_ID(revision)));
    Error error;
    for (int64_t applied = 0; database_next(database, query); applied = query_integer(query, 2)) {
        Bytes delta = checked_data(query);
        delta.damaged |= query_integer(query, 3) != applied;
        if (!delta_apply(scenario, delta, &error)) {
            database_fail(database, &error);
        }
    }
    for (Attachment kind = 0; kind < ATTACHMENT_COUNT; kind++) {
        const int64_t id = own.attachments[kind];
        if (id != 0 && id != cache->ids[kind]) {
            read_attachment(database, id, kind, cache);
        }
        attachment_set(scenario, kind, id != 0 ? cache->arrays[kind] : NULL);
    }
    if (!parameters_derive(&scenario->parameters, scenario->pattern, &error) ||
        !scenario_check(scenario, &error)) {
        database_fail(database, &error);
    }
}
