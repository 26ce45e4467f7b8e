/* The table of flags, and looking up commands and their flags. */

#include "cli/support/command.h"

#include "core/words.h"

#include <string.h>

const flag flags[] = {
    {"output", 'o', "PATH", "where to write"},
    {"format", 0, "FORMAT", "the kind of file, if its name does not say; see `scree help outputs`"},
    {"sweep", 0, "KEY=VALUES", "try each of a,b,c or 1..100 or 0.2..1.0:0.1; it may be repeated"},
    {"shard", 0, "I/N", "make only part I of N, from 0; shards may share the folder at the same time"},
    {"gather", 0, NULL, "make nothing, but wait for the shards and write run.json and results.csv"},
    {"dry-run", 0, NULL, "list the points with the memory and disk they need, and write nothing"},
    {"slurm", 0, NULL, "run it as a Slurm job array; words after -- go to sbatch, and -j is its --cpus-per-task"},
    {"shards", 0, "N", "the tasks in Slurm's array; by default a number that suits the work"},
    {"detach", 0, NULL, "leave the terminal, and go on in the background"},
    {"mode", 0, "MODE", "auto, truecolor, 256, 16 or ascii"},
    {"cells", 0, "COLSxROWS", "the room for the picture; the terminal's size by default"},
    {"fps", 0, "N", "frames a second; 12 by default"},
    {"loop", 0, NULL, "play a sequence again and again, until Ctrl-C"},
    {"json", 0, NULL, "report in JSON"},
    {"jobs", 'j', "N", "threads; by default the CPUs that affinity, the cgroup and Slurm allow"},
    {"help", 'h', NULL, "show this help"},
    {0},
};

bool command_takes_flag(const command *c, const flag *f)
{
    return f->letter == 'h' || scree_word_find(c->flags, f->name) >= 0;
}

const command *command_find(const command *const *list, const char *name)
{
    while (*list && strcmp((*list)->name, name) != 0)
        list++;
    return *list;
}
