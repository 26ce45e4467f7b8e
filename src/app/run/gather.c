#include "run/gather.h"

#include "compare/report.h"
#include "run/run_sheets.h"

/* A report's pictures are made side by side only if a point needs less than this many bytes. */
static const double LIGHT_POINT_MEMORY = 256e6;

static bool is_up_to_date(const run_folder *f)
{
    const bool has_journals = f->records.file_count > 1;
    return !has_journals && record_is(f->records.head, "state", "done") && folder_holds(f, f->records.head, NULL);
}

static bool keep_profile(const run_folder *f, json_t *head, scree_error *error)
{
    return folder_holds_file(f, "profile.yaml", record_file(head, "profile.yaml"), NULL) ||
           folder_put(f, head, "profile.yaml", f->run.profile, error);
}

static bool write_overview(const run_state *run, json_t *head, scree_error *error)
{
    if (sweep_compares(&run->batch->sweep))
        return report_write(&run->folder, run->batch->total.memory < LIGHT_POINT_MEMORY, head, error);
    return run_sweep_sheet(&run->folder, head, error);
}

/* Returns false only when memory is short. */
static bool set_state(json_t *head, point_counts counts, bool ended)
{
    const char *state = ended ? "done" : "partial";
    if (counts.failed)
        state = "failed";
    return record_set(head, "state", json_string(state)) &&
           record_set(head, "finished", record_time(ended ? time(NULL) : 0));
}

static bool write_run_files(run_state *run, point_counts *counts, scree_error *error)
{
    const run_folder *f = &run->folder;
    json_t *head = f->records.head;
    if (!keep_profile(f, head, error) || !run_json_write_results(f, head, counts, error))
        return false;
    const bool ended = counts->done + counts->failed == run->batch->sweep.points;
    if (ended && !write_overview(run, head, error))
        return false;
    if (!set_state(head, *counts, ended))
        return scree_no_memory(error);
    return run_json_write(f, head, error);
}

bool gather_run(run_state *run, point_counts *counts, scree_error *error)
{
    const int64_t points = run->batch->sweep.points;
    *counts = (point_counts){0};
    if (is_up_to_date(&run->folder))
        counts->done = points;
    else if (!write_run_files(run, counts, error))
        return false;
    folder_clean_up(&run->folder, counts->done == points);
    return true;
}
