/* The queue's jobs on standard output. */

#ifndef CLI_SUPPORT_PRINT_JOBS_H
#define CLI_SUPPORT_PRINT_JOBS_H

#include "queue/job.h"

void jobs_print(const jobs *list);
bool jobs_print_json(const jobs *list, scree_error *error);

#endif
