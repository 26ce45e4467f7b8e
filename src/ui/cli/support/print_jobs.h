/* Prints the queue's jobs on standard output, as a table or as JSON. */

#ifndef CLI_SUPPORT_PRINT_JOBS_H
#define CLI_SUPPORT_PRINT_JOBS_H

#include "queue/job.h"

void print_jobs(const job_list *list);
bool print_jobs_json(const job_list *list, scree_error *error);

#endif
