/* The queue's SQL. The file uses SQLite's rollback journal, because write-ahead logging works neither on the network
 * file systems where clusters have their home folders, nor for reading on a full disk. */

#include "queue/database.h"

#include "core/words.h"
#include "host/machine.h"
#include "queue/state_folder.h"

#include <limits.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { APPLICATION_ID = 0x73637265 /* "scre" */, BUSY_TIMEOUT_MS = 30000 };

/* The columns `deaths` and `mark` hold a job's `crashes` and `records_at_start`. */
static const char SCHEMA[] =
    "CREATE TABLE jobs (id INTEGER PRIMARY KEY AUTOINCREMENT, position INTEGER, state TEXT, name TEXT, run TEXT,"
    " remark TEXT DEFAULT '', share REAL DEFAULT 0, seconds REAL DEFAULT 0, frames INTEGER DEFAULT 0, total INTEGER,"
    " memory REAL, threads INTEGER, submitted INTEGER, started INTEGER DEFAULT 0, finished INTEGER DEFAULT 0,"
    " shards INTEGER, slurm_array INTEGER, slurm_gather INTEGER, deaths INTEGER DEFAULT 0, mark INTEGER DEFAULT 0,"
    " profile BLOB, options BLOB);"
    "CREATE INDEX jobs_by_state ON jobs (state);"
    "CREATE INDEX jobs_by_position ON jobs (position);"
    "CREATE TABLE log (job INTEGER, time INTEGER, note TEXT);"
    "CREATE INDEX log_by_job ON log (job);";

#define SELECT_JOBS \
    "SELECT id, state, name, run, remark, share, seconds, frames, total, memory, threads, submitted, started," \
    " finished, shards, slurm_array, slurm_gather, deaths, mark FROM jobs "

struct database {
    sqlite3 *connection;
    char *path;
};

static bool report_failure(const database *db, scree_error *error)
{
    int code = sqlite3_errcode(db->connection), cause = sqlite3_system_errno(db->connection);
    if (code == SQLITE_BUSY)
        return scree_fail(error, "another scree has held the queue %s for %d s, perhaps waiting for Slurm; try again",
                          db->path, BUSY_TIMEOUT_MS / 1000);
    bool from_system = cause && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN);
    return scree_fail(error, "cannot use the queue %s: %s", db->path,
                      from_system ? strerror(cause) : sqlite3_errmsg(db->connection));
}

/* Called for each row of a query's result. Returns false only when memory is short. */
typedef bool row_reader(sqlite3_stmt *row, void *data);

typedef struct {
    const char *sql;
    const char *types; /* a letter for each parameter: i is int64_t, r double, t text and b a scree_buffer */
    row_reader *read;
    void *data;
} query;

static int bind(sqlite3_stmt *statement, int index, char type, va_list *values)
{
    if (type == 'i')
        return sqlite3_bind_int64(statement, index, va_arg(*values, int64_t));
    if (type == 'r')
        return sqlite3_bind_double(statement, index, va_arg(*values, double));
    if (type == 't')
        return sqlite3_bind_text(statement, index, va_arg(*values, const char *), -1, SQLITE_STATIC);
    const scree_buffer *bytes = va_arg(*values, const scree_buffer *);
    return sqlite3_bind_blob64(statement, index, bytes->data, bytes->size, SQLITE_STATIC);
}

bool database_is_gone(const database *db)
{
    int moved = 0;
    return sqlite3_file_control(db->connection, "main", SQLITE_FCNTL_HAS_MOVED, &moved) == SQLITE_OK && moved;
}

/* Steps through a prepared statement, handing each row to the query's reader. */
static bool read_rows(const database *db, sqlite3_stmt *statement, query q, scree_error *error)
{
    int status = sqlite3_step(statement);
    for (; status == SQLITE_ROW; status = sqlite3_step(statement))
        if (q.read && !q.read(statement, q.data))
            return scree_no_memory(error);
    return status == SQLITE_DONE || report_failure(db, error);
}

/* Runs a query; its parameters follow `q`. A deleted file is never touched: SQLite finds the rollback journal by name,
 * so it would mistake the journal of a new queue at the same path for its own, and roll that back. */
static bool execute(const database *db, scree_error *error, query q, ...)
{
    if (database_is_gone(db))
        return scree_fail(error, "the queue %s has been deleted or moved", db->path);
    sqlite3_stmt *statement;
    int status = sqlite3_prepare_v2(db->connection, q.sql, -1, &statement, NULL);
    va_list values;
    va_start(values, q);
    for (int i = 0; status == SQLITE_OK && q.types && q.types[i]; i++)
        status = bind(statement, i + 1, q.types[i], &values);
    va_end(values);
    bool done = status == SQLITE_OK ? read_rows(db, statement, q, error) : report_failure(db, error);
    sqlite3_finalize(statement);
    return done;
}

bool database_begin(database *db, scree_error *error)
{
    return execute(db, error, (query){"BEGIN IMMEDIATE"});
}

bool database_end(database *db, bool done, scree_error *error)
{
    done = done && execute(db, error, (query){"COMMIT"});
    if (!done)
        execute(db, NULL, (query){"ROLLBACK"});
    return done;
}

void database_disable_timeout(database *db)
{
    sqlite3_busy_timeout(db->connection, INT_MAX);
}

static bool set_version(database *db, scree_error *error)
{
    return execute(db, error, (query){scree_short_printf("PRAGMA user_version = %d", DATABASE_VERSION).text});
}

/* Rewriting the version is a harmless test write. The rollback journal holds the old content of the pages that change,
 * so it is no larger than the whole file, nor than the few rows that hold a profile. */
bool database_check_writable(database *db, scree_error *error)
{
    enum { LARGEST_JOURNAL = 4 << 20, GROWTH = 64 << 10 };
    struct stat status;
    const int64_t journal = stat(db->path, &status) == 0 ? scree_min(status.st_size, LARGEST_JOURNAL) : 0;
    scree_error why;
    return set_version(db, error) &&
           (machine_has_disk(db->path, (double)(journal + GROWTH), &why) || scree_fail(error, "%s", why.message));
}

typedef struct {
    int application, version, tables;
} file_header;

static bool read_header_row(sqlite3_stmt *row, void *data)
{
    *(file_header *)data =
        (file_header){sqlite3_column_int(row, 0), sqlite3_column_int(row, 1), sqlite3_column_int(row, 2)};
    return true;
}

static bool read_header(const database *db, file_header *found, scree_error *error)
{
    return execute(
        db, error,
        (query){"SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version", "",
                read_header_row, found});
}

static bool is_empty(const file_header *header)
{
    return !header->tables && !header->version;
}

static bool write_schema(database *db, scree_error *error)
{
    if (sqlite3_exec(db->connection, SCHEMA, NULL, NULL, NULL) != SQLITE_OK)
        return report_failure(db, error);
    scree_short_text set_id = scree_short_printf("PRAGMA application_id = %d", APPLICATION_ID);
    return execute(db, error, (query){set_id.text}) && set_version(db, error);
}

/* Turns an empty file into a queue, and updates `found`. The header is read again inside the transaction, because
 * another process may have got there first. */
static bool create_schema(database *db, file_header *found, scree_error *error)
{
    if (!database_begin(db, error))
        return false;
    bool done = read_header(db, found, error);
    if (done && is_empty(found))
        done = write_schema(db, error) && read_header(db, found, error);
    return database_end(db, done, error);
}

static bool check_format(database *db, scree_error *error)
{
    file_header found = {0};
    if (!read_header(db, &found, error))
        return false;
    if (is_empty(&found) && !create_schema(db, &found, error))
        return false;
    if (found.version > DATABASE_VERSION)
        return scree_refuse(error, "%s is a queue of format %d, and scree %s reads up to %d; upgrade it", db->path,
                            found.version, SCREE_VERSION, DATABASE_VERSION);
    return found.application == APPLICATION_ID || scree_refuse(error, "%s is not a queue that scree wrote", db->path);
}

/* Creates the file with private permissions, or refuses another user's. An existing file of ours is not opened here,
 * because closing any descriptor of a file drops all of the process's POSIX locks on it, including SQLite's. */
static bool ensure_private_file(const char *path, scree_error *error)
{
    struct stat status;
    if (lstat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_uid == geteuid())
        return true;
    int descriptor = state_folder_open_file(path, error);
    return descriptor >= 0 && close(descriptor) == 0;
}

static bool open_connection(database *db, scree_error *error)
{
    if (sqlite3_open_v2(db->path, &db->connection, SQLITE_OPEN_READWRITE, NULL) != SQLITE_OK)
        return report_failure(db, error);
    return sqlite3_busy_timeout(db->connection, BUSY_TIMEOUT_MS) == SQLITE_OK;
}

database *database_open(const char *path, scree_error *error)
{
    database *db = calloc(1, sizeof *db);
    if (db)
        db->path = strdup(path);
    if (!db || !db->path)
        scree_no_memory(error);
    else if (ensure_private_file(path, error) && open_connection(db, error) && check_format(db, error))
        return db;
    database_close(db);
    return NULL;
}

void database_close(database *db)
{
    if (!db)
        return;
    sqlite3_close(db->connection);
    free(db->path);
    free(db);
}

static const char *column_text(sqlite3_stmt *row, int column)
{
    const char *text = (const char *)sqlite3_column_text(row, column);
    return text ? text : "";
}

/* Appends a row of SELECT_JOBS to a list of jobs. The columns are read in the order of that query. */
static bool read_job(sqlite3_stmt *row, void *data)
{
    job_list *list = data;
    if (!scree_array_grow(&list->at, list->count, sizeof *list->at))
        return false;
    job *j = &list->at[list->count++];
    int column = 0;
    *j = (job){.id = sqlite3_column_int64(row, column++), .progress.left = -1};
    int state = scree_word_find(JOB_STATES, column_text(row, column++));
    j->state = state < 0 ? JOB_FAILED : (job_state)state;
    const char **texts[] = {&j->name, &j->run, &j->remark};
    for (size_t i = 0; i < SCREE_COUNT(texts); i++)
        *texts[i] = scree_arena_own(&list->arena, strdup(column_text(row, column++)), free);
    j->progress.share = sqlite3_column_double(row, column++);
    j->progress.seconds = sqlite3_column_double(row, column++);
    j->progress.frames = sqlite3_column_int64(row, column++);
    j->progress.total = sqlite3_column_int64(row, column++);
    j->memory = sqlite3_column_double(row, column++);
    int64_t *numbers[] = {&j->threads, &j->submitted, &j->started, &j->finished,        &j->shards,
                          &j->array,   &j->gather,    &j->crashes, &j->records_at_start};
    for (size_t i = 0; i < SCREE_COUNT(numbers); i++)
        *numbers[i] = sqlite3_column_int64(row, column++);
    return j->name && j->run && j->remark;
}

bool database_read_jobs(database *db, int64_t which, job_list *list, scree_error *error)
{
    const char *sql = SELECT_JOBS "WHERE id = ?";
    if (which == DATABASE_ALL_JOBS)
        sql = SELECT_JOBS "ORDER BY position";
    else if (which == DATABASE_ACTIVE_JOBS)
        sql = SELECT_JOBS "WHERE state IN ('queued', 'running') ORDER BY position";
    return execute(db, error, (query){sql, which > 0 ? "i" : "", read_job, list}, which);
}

bool database_add_job(database *db, job *j, const scree_buffer *text, const scree_buffer *options, scree_error *error)
{
    static const query add = {
        "INSERT INTO jobs (position, state, name, run, total, memory, threads, submitted, shards, slurm_array,"
        " slurm_gather, profile, options)"
        " VALUES ((SELECT coalesce(max(position), 0) + 1 FROM jobs), 'queued', ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        "ttiriiiiibb"};
    if (!execute(db, error, add, j->name, j->run, j->progress.total, j->memory, j->threads, j->submitted, j->shards,
                 j->array, j->gather, text, options))
        return false;
    j->id = sqlite3_last_insert_rowid(db->connection);
    return true;
}

/* Appends a row's first column to a buffer. */
static bool read_bytes(sqlite3_stmt *row, void *data)
{
    scree_buffer *bytes = data;
    const void *blob = sqlite3_column_blob(row, 0);
    if (blob)
        scree_buffer_add(bytes, blob, (size_t)sqlite3_column_bytes(row, 0));
    return !bytes->failed;
}

bool database_read_profile(database *db, int64_t id, scree_buffer *text, scree_buffer *options, scree_error *error)
{
    return execute(db, error, (query){"SELECT profile FROM jobs WHERE id = ?", "i", read_bytes, text}, id) &&
           (!options ||
            execute(db, error, (query){"SELECT options FROM jobs WHERE id = ?", "i", read_bytes, options}, id));
}

bool database_update_job(database *db, const job *j, const char *note, scree_error *error)
{
    static const query update = {
        "UPDATE jobs SET state = ?, remark = ?, share = ?, seconds = ?, frames = ?, total = ?, started = ?,"
        " finished = ?, slurm_array = ?, slurm_gather = ?, deaths = ?, mark = ? WHERE id = ?",
        "ttrriiiiiiiii"};
    const run_progress *p = &j->progress;
    return execute(db, error, update, scree_word_at(JOB_STATES, (int)j->state).text, j->remark, p->share, p->seconds,
                   p->frames, p->total, j->started, j->finished, j->array, j->gather, j->crashes, j->records_at_start,
                   j->id) &&
           (!note || database_append_log(db, j->id, note, error));
}

bool database_remove_job(database *db, int64_t id, scree_error *error)
{
    return execute(db, error, (query){"DELETE FROM jobs WHERE id = ?", "i"}, id) &&
           execute(db, error, (query){"DELETE FROM log WHERE job = ?", "i"}, id);
}

bool database_move_to_front(database *db, int64_t id, scree_error *error)
{
    return execute(db, error,
                   (query){"UPDATE jobs SET position = (SELECT min(position) - 1 FROM jobs) WHERE id = ?", "i"}, id);
}

/* Subtracting each position from the sum of the two exchanges them. Nothing changes if either job is missing. */
bool database_swap_jobs(database *db, int64_t id, int64_t other, scree_error *error)
{
    static const query swap = {
        "UPDATE jobs SET position = pair.sum - position"
        " FROM (SELECT sum(position) AS sum, count(*) AS size FROM jobs WHERE id IN (?1, ?2)) AS pair"
        " WHERE id IN (?1, ?2) AND pair.size = 2",
        "ii"};
    return execute(db, error, swap, id, other);
}

bool database_append_log(database *db, int64_t id, const char *note, scree_error *error)
{
    return execute(db, error, (query){"INSERT INTO log SELECT id, strftime('%s'), ? FROM jobs WHERE id = ?", "ti"},
                   note, id);
}

bool database_read_log(database *db, int64_t id, scree_buffer *text, scree_error *error)
{
    static const char sql[] = "SELECT datetime(time, 'unixepoch', 'localtime') || '  ' || note || char(10) FROM log "
                              "WHERE job = ? ORDER BY rowid";
    return execute(db, error, (query){sql, "i", read_bytes, text}, id);
}
