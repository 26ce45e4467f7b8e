#include "rundir/newest_frame.h"

#include "host/filesystem.h"
#include "rundir/record_index.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { TAIL_BYTES = 1 << 16 }; /* how much of a journal's end is searched */

/* Searches backwards for a frame's record. The first and last lines may be incomplete, and then do not parse. */
static json_t *last_frame_in_text(const char *lines, size_t size)
{
    while (size) {
        const char *before = memrchr(lines, '\n', size - 1), *line = before ? before + 1 : lines;
        json_t *record = json_loadb(line, (size_t)(lines + size - line), 0, NULL);
        if (record_get_integer(record, "frame") >= 0)
            return record;
        json_decref(record);
        size = (size_t)(line - lines);
    }
    return NULL;
}

static json_t *last_frame_in_journal(const char *journal, off_t size)
{
    int descriptor = open(journal, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return NULL;
    char *tail = malloc(TAIL_BYTES);
    ssize_t count = tail ? pread(descriptor, tail, TAIL_BYTES, scree_max(size - TAIL_BYTES, 0)) : 0;
    json_t *record = count > 0 ? last_frame_in_text(tail, (size_t)count) : NULL;
    free(tail);
    close(descriptor);
    return record;
}

static json_t *last_frame_in_newest_journal(const char *run)
{
    glob_t found;
    if (!filesystem_glob(run, RUN_PRIVATE_FOLDER "/journal-*", &found))
        return NULL;
    const char *newest = NULL;
    struct stat best = {0}, status;
    for (size_t i = 0; i < found.gl_pathc; i++)
        if (stat(found.gl_pathv[i], &status) == 0 && status.st_mtime >= best.st_mtime) {
            newest = found.gl_pathv[i];
            best = status;
        }
    json_t *record = newest ? last_frame_in_journal(newest, best.st_size) : NULL;
    globfree(&found);
    return record;
}

json_t *newest_frame(const char *run)
{
    json_t *record = last_frame_in_newest_journal(run);
    if (record)
        return record;
    record_index records;
    size_t count = record_index_read(&records, run, NULL) ? records.count : 0;
    for (size_t i = count; !record && i-- > 0;)
        if (records.entries[i].frame != POINT_RECORD)
            record = record_index_load(&records, &records.entries[i]);
    record_index_free(&records);
    return record;
}
