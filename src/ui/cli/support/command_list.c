#include "cli/support/command_list.h"

extern const command run_command, compare_command, submit_command, queue_command, check_command, verify_command,
    gen_command, apply_command, render_command, show_command, measure_command, convert_command, runner_command,
    complete_command, help_command;

const command *const commands[] = {
    &run_command,    &compare_command,  &submit_command, &queue_command, &check_command,   &verify_command,
    &gen_command,    &apply_command,    &render_command, &show_command,  &measure_command, &convert_command,
    &runner_command, &complete_command, &help_command,   NULL,
};
