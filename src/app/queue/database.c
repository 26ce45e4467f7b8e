/* The file keeps SQLite's rollback journal: WAL works neither on the network file systems where clusters have their
 * home folders, nor for reading on a full disk. */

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

enum { APPLICATION_ID = 0x73637265 /* "scre" */, PATIENCE_MS = 30000 };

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

struct store {
    sqlite3 *database;
    char *path;
};

static bool fail(const store *s, scree_error *error)
{
    int code = sqlite3_errcode(s->database), cause = sqlite3_system_errno(s->database);
    if (code == SQLITE_BUSY)
        return scree_fail(error, "another scree has held the queue %s for %d s, perhaps waiting for Slurm; try again",
                          s->path, PATIENCE_MS / 1000);
    bool from_system = cause && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN);
    return scree_fail(error, "cannot use the queue %s: %s", s->path,
                      from_system ? strerror(cause) : sqlite3_errmsg(s->database));
}

/* Takes one row. Returns false only when memory is short. */
typedef bool row_reader(sqlite3_stmt *row, void *data);

typedef struct {
    const char *sql;
    const char *types; /* of the parameters: i is int64_t, r double, t text and b a scree_buffer */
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

bool store_is_gone(const store *s)
{
    int moved = 0;
    return sqlite3_file_control(s->database, "main", SQLITE_FCNTL_HAS_MOVED, &moved) == SQLITE_OK && moved;
}

/* A file that has been deleted would take the journal of its successor for its own, and undo that. */
static bool ask(const store *s, scree_error *error, query q, ...)
{
    if (store_is_gone(s))
        return scree_fail(error, "the queue %s has been deleted or moved", s->path);
    sqlite3_stmt *statement;
    int status = sqlite3_prepare_v2(s->database, q.sql, -1, &statement, NULL);
    va_list values;
    va_start(values, q);
    for (int i = 0; status == SQLITE_OK && q.types && q.types[i]; i++)
        status = bind(statement, i + 1, q.types[i], &values);
    va_end(values);
    bool read = true;
    while (read && (status == SQLITE_OK || status == SQLITE_ROW) && (status = sqlite3_step(statement)) == SQLITE_ROW)
        read = !q.read || q.read(statement, q.data);
    bool done = !read ? scree_no_memory(error) : status == SQLITE_DONE || fail(s, error);
    sqlite3_finalize(statement);
    return done;
}

bool store_begin(store *s, scree_error *error)
{
    return ask(s, error, (query){"BEGIN IMMEDIATE"});
}

bool store_end(store *s, bool done, scree_error *error)
{
    done = done && ask(s, error, (query){"COMMIT"});
    if (!done)
        ask(s, NULL, (query){"ROLLBACK"});
    return done;
}

void store_wait_without_limit(store *s)
{
    sqlite3_busy_timeout(s->database, INT_MAX);
}

static bool set_version(store *s, scree_error *error)
{
    return ask(s, error, (query){scree_short_printf("PRAGMA user_version = %d", STORE_VERSION).text});
}

/* A journal holds the old pages of what changes: at most the whole file, or the few rows that hold a profile. */
bool store_probe(store *s, scree_error *error)
{
    enum { LARGEST_JOURNAL = 4 << 20, GROWTH = 64 << 10 };
    struct stat status;
    const int64_t journal = stat(s->path, &status) == 0 ? scree_min(status.st_size, LARGEST_JOURNAL) : 0;
    scree_error why;
    return set_version(s, error) &&
           (machine_has_disk(s->path, (double)(journal + GROWTH), &why) || scree_fail(error, "%s", why.message));
}

typedef struct {
    int application, version, tables;
} identity;

static bool read_identity(sqlite3_stmt *row, void *data)
{
    *(identity *)data = (identity){sqlite3_column_int(row, 0), sqlite3_column_int(row, 1), sqlite3_column_int(row, 2)};
    return true;
}

static bool identify(const store *s, identity *found, scree_error *error)
{
    return ask(s, error,
               (query){"SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version",
                       "", read_identity, found});
}

static bool furnish(store *s, identity *found, scree_error *error)
{
    if (!store_begin(s, error))
        return false;
    bool done = identify(s, found, error); /* another process may have been first */
    if (done && !found->tables && !found->version)
        done = (sqlite3_exec(s->database, SCHEMA, NULL, NULL, NULL) == SQLITE_OK || fail(s, error)) &&
               ask(s, error, (query){scree_short_printf("PRAGMA application_id = %d", APPLICATION_ID).text}) &&
               set_version(s, error) && identify(s, found, error);
    return store_end(s, done, error);
}

static bool check(store *s, scree_error *error)
{
    identity found = {0};
    if (!identify(s, &found, error) || (!found.tables && !found.version && !furnish(s, &found, error)))
        return false;
    if (found.version > STORE_VERSION)
        return scree_refuse(error, "%s is a queue of format %d, and scree %s reads up to %d; upgrade it", s->path,
                            found.version, SCREE_VERSION, STORE_VERSION);
    return found.application == APPLICATION_ID || scree_refuse(error, "%s is not a queue that scree wrote", s->path);
}

/* Closing any descriptor of a file drops the process's locks on it, so SQLite's are the only ones once it has content.
 */
static bool make_private(const char *path, scree_error *error)
{
    struct stat status;
    if (lstat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_uid == geteuid())
        return true;
    int descriptor = state_open(path, error);
    return descriptor >= 0 && close(descriptor) == 0;
}

store *store_open(const char *path, scree_error *error)
{
    store *s = calloc(1, sizeof *s);
    if (((s && (s->path = strdup(path))) || scree_no_memory(error)) && make_private(path, error) &&
        (sqlite3_open_v2(path, &s->database, SQLITE_OPEN_READWRITE, NULL) == SQLITE_OK || fail(s, error)) &&
        sqlite3_busy_timeout(s->database, PATIENCE_MS) == SQLITE_OK && check(s, error))
        return s;
    store_close(s);
    return NULL;
}

void store_close(store *s)
{
    if (!s)
        return;
    sqlite3_close(s->database);
    free(s->path);
    free(s);
}

static const char *text_at(sqlite3_stmt *row, int column)
{
    const char *text = (const char *)sqlite3_column_text(row, column);
    return text ? text : "";
}

static bool read_job(sqlite3_stmt *row, void *data)
{
    jobs *list = data;
    if (!scree_grow(&list->at, list->count, sizeof *list->at))
        return false;
    job *j = &list->at[list->count++];
    int state = scree_word_find(JOB_STATES, text_at(row, 1)), column = 2;
    *j = (job){sqlite3_column_int64(row, 0), state < 0 ? JOB_FAILED : (job_state)state, .progress.left = -1};
    const char **texts[] = {&j->name, &j->run, &j->remark};
    for (size_t i = 0; i < SCREE_COUNT(texts); i++)
        *texts[i] = scree_arena_own(&list->arena, strdup(text_at(row, column++)), free);
    j->progress.share = sqlite3_column_double(row, column++);
    j->progress.seconds = sqlite3_column_double(row, column++);
    j->progress.frames = sqlite3_column_int64(row, column++);
    j->progress.total = sqlite3_column_int64(row, column++);
    j->memory = sqlite3_column_double(row, column++);
    int64_t *numbers[] = {&j->threads, &j->submitted, &j->started, &j->finished, &j->shards,
                          &j->array,   &j->gather,    &j->deaths,  &j->mark};
    for (size_t i = 0; i < SCREE_COUNT(numbers); i++)
        *numbers[i] = sqlite3_column_int64(row, column++);
    return j->name && j->run && j->remark;
}

bool store_read(store *s, int64_t which, jobs *list, scree_error *error)
{
    const char *sql = which == STORE_ALL      ? SELECT_JOBS "ORDER BY position"
                      : which == STORE_ACTIVE ? SELECT_JOBS "WHERE state IN ('queued', 'running') ORDER BY position"
                                              : SELECT_JOBS "WHERE id = ?";
    return ask(s, error, (query){sql, which > 0 ? "i" : "", read_job, list}, which);
}

bool store_add(store *s, job *j, const scree_buffer *text, const scree_buffer *options, scree_error *error)
{
    static const query add = {
        "INSERT INTO jobs (position, state, name, run, total, memory, threads, submitted, shards, slurm_array,"
        " slurm_gather, profile, options)"
        " VALUES ((SELECT coalesce(max(position), 0) + 1 FROM jobs), 'queued', ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        "ttiriiiiibb"};
    if (!ask(s, error, add, j->name, j->run, j->progress.total, j->memory, j->threads, j->submitted, j->shards,
             j->array, j->gather, text, options))
        return false;
    j->id = sqlite3_last_insert_rowid(s->database);
    return true;
}

static bool read_bytes(sqlite3_stmt *row, void *data)
{
    scree_buffer *bytes = data;
    const void *blob = sqlite3_column_blob(row, 0);
    if (blob)
        scree_buffer_add(bytes, blob, (size_t)sqlite3_column_bytes(row, 0));
    return !bytes->failed;
}

bool store_read_frozen(store *s, int64_t id, scree_buffer *text, scree_buffer *options, scree_error *error)
{
    return ask(s, error, (query){"SELECT profile FROM jobs WHERE id = ?", "i", read_bytes, text}, id) &&
           (!options || ask(s, error, (query){"SELECT options FROM jobs WHERE id = ?", "i", read_bytes, options}, id));
}

bool store_update(store *s, const job *j, const char *note, scree_error *error)
{
    static const query update = {
        "UPDATE jobs SET state = ?, remark = ?, share = ?, seconds = ?, frames = ?, total = ?, started = ?,"
        " finished = ?, slurm_array = ?, slurm_gather = ?, deaths = ?, mark = ? WHERE id = ?",
        "ttrriiiiiiiii"};
    const run_progress *p = &j->progress;
    return ask(s, error, update, scree_word_at(JOB_STATES, (int)j->state).text, j->remark, p->share, p->seconds,
               p->frames, p->total, j->started, j->finished, j->array, j->gather, j->deaths, j->mark, j->id) &&
           (!note || store_note(s, j->id, note, error));
}

bool store_remove(store *s, int64_t id, scree_error *error)
{
    return ask(s, error, (query){"DELETE FROM jobs WHERE id = ?", "i"}, id) &&
           ask(s, error, (query){"DELETE FROM log WHERE job = ?", "i"}, id);
}

bool store_top(store *s, int64_t id, scree_error *error)
{
    return ask(s, error, (query){"UPDATE jobs SET position = (SELECT min(position) - 1 FROM jobs) WHERE id = ?", "i"},
               id);
}

bool store_swap(store *s, int64_t id, int64_t other, scree_error *error)
{
    static const query swap = {
        "UPDATE jobs SET position = pair.sum - position"
        " FROM (SELECT sum(position) AS sum, count(*) AS size FROM jobs WHERE id IN (?1, ?2)) AS pair"
        " WHERE id IN (?1, ?2) AND pair.size = 2",
        "ii"};
    return ask(s, error, swap, id, other);
}

bool store_note(store *s, int64_t id, const char *note, scree_error *error)
{
    return ask(s, error, (query){"INSERT INTO log SELECT id, strftime('%s'), ? FROM jobs WHERE id = ?", "ti"}, note,
               id);
}

bool store_read_log(store *s, int64_t id, scree_buffer *text, scree_error *error)
{
    static const char sql[] = "SELECT datetime(time, 'unixepoch', 'localtime') || '  ' || note || char(10) FROM log "
                              "WHERE job = ? ORDER BY rowid";
    return ask(s, error, (query){sql, "i", read_bytes, text}, id);
}
