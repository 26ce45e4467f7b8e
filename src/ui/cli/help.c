#include "cli/help.h"

#include "cli/support/reference.h"
#include "core/words.h"
#include "graph/keys.h"
#include "output/format_list.h"
#include "profile/bundled.h"
#include "profile/comparison.h"
#include "term/mode.h"
#include "term/text.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* In columns. An explanation starts at INDENT, and at least GAP after its term. */
enum { INDENT = 22, GAP = 2, MIN_COLUMNS = INDENT + 20, MAX_COLUMNS = 110 };

/* Prints a term, and its explanation wrapped in a column beside it. */
static void print_entry(const char *term, const char *text)
{
    int columns, rows, used = printf("  %s", term);
    term_size(STDOUT_FILENO, &columns, &rows);
    int room =
        (int)scree_clamp_int(isatty(STDOUT_FILENO) ? columns - 1 : MAX_COLUMNS, MIN_COLUMNS, MAX_COLUMNS) - INDENT;
    if (used > INDENT - GAP) {
        putchar('\n');
        used = 0;
    }
    scree_buffer line = {0};
    do {
        scree_buffer_cut(&line, 0);
        text = term_wrap(text, room, &line);
        printf("%*s%s\n", INDENT - used, "", scree_buffer_text(&line));
        used = 0;
    } while (*text);
    scree_buffer_free(&line);
}

static void print_keys(const char *prefix, const scree_param *params)
{
    for (const scree_param *p = params; p && p->name; p++) {
        scree_buffer text = {0};
        scree_buffer_puts(&text, p->help);
        if (p->type != SCREE_TREE) {
            scree_buffer_puts(&text, "\n");
            scree_param_accepts(p, &text);
            scree_buffer_printf(&text, "; default %s", *p->initial ? p->initial : "none");
        }
        print_entry(scree_short_printf("%s%s", prefix, p->name).text, scree_buffer_text(&text));
        scree_buffer_free(&text);
        if (p->rows)
            print_keys(scree_short_printf("%s%s.N.", prefix, p->name).text, p->rows->params);
    }
}

/* A flag as the help shows it, such as "-j, --jobs N". */
static scree_short_text flag_synopsis(const flag *f)
{
    scree_short_text letter = f->letter ? scree_short_printf("-%c, ", f->letter) : (scree_short_text){""};
    if (f->value)
        return scree_short_printf("%s--%s %s", letter.text, f->name, f->value);
    return scree_short_printf("%s--%s", letter.text, f->name);
}

static void print_command(const command *c)
{
    printf("usage: scree %s\n\n%c%s.\n", c->usage, c->summary[0] - 'a' + 'A', c->summary + 1);
    if (c->details)
        printf("\n%s\n", c->details);
    puts("\nFlags:");
    for (const flag *f = flags; f->name; f++)
        if (command_takes_flag(c, f))
            print_entry(flag_synopsis(f).text, f->help);
}

static void print_op(scree_role role, const scree_op *op)
{
    printf("%s (%s): %s\n\nKeys:\n", op->name, scree_role_name(role), op->help);
    print_keys("", op->table.params);
    if (role == SCREE_METHOD)
        print_keys("", scree_field_keys);
    else if (role == SCREE_VIEW)
        print_keys("", scree_view_keys);
    if (op->products)
        printf("\nBy-products, named as in field:%s: %s\n", scree_word_at(op->products, 0).text, op->products);
}

static void print_ops(scree_role role)
{
    for (const scree_op *const *op = scree_ops(role); *op; op++)
        print_entry((*op)->name, (*op)->help);
}

static void print_methods(void)
{
    print_ops(SCREE_METHOD);
}

static void print_steps(void)
{
    print_ops(SCREE_STEP);
}

static void print_views(void)
{
    print_ops(SCREE_VIEW);
}

static void print_outputs(void)
{
    for (size_t i = 0; output_format_at(i); i++)
        print_entry(output_format_at(i)->name, output_format_at(i)->help);
}

static void print_profile_keys(void)
{
    reference_profile_keys(print_keys);
}

static void print_bundled(void)
{
    for (const bundled_profile *b = bundled_profiles; b->name; b++) {
        profile *p = profile_read(b->name, NULL, b->text, strlen(b->text), NULL);
        print_entry(b->name, scree_spec_text(p ? scree_spec_get(p->spec, "description") : NULL, ""));
        profile_free(p);
    }
}

static void print_environment(void)
{
    print_entry("SCREE_STATE", "the queue's folder; by default scree/HOST under XDG_STATE_HOME or ~/.local/state");
    print_entry("VISUAL, EDITOR", "the workstation's editor");
    print_entry("SCREE_COLOR", "auto, truecolor, 256, 16 or ascii, as --mode");
    print_entry("NO_COLOR", "if set, pictures are drawn in ASCII");
    print_entry("SCREE_CPU", "plain, avx2, avx512 or neon, in place of the best that the CPU runs");
}

/* The topics that list things. */
static const struct {
    const char *name, *help;
    void (*print)(void);
} LISTS[] = {
    {"profile", "the keys of a profile", print_profile_keys},
    {"profiles", "the bundled profiles", print_bundled},
    {"methods", "what makes a field", print_methods},
    {"steps", "what changes a field", print_steps},
    {"views", "what turns fields into a picture", print_views},
    {"outputs", "the files that a run can write", print_outputs},
    {"environment", "the variables that scree reads", print_environment},
    {"reference", "every key, as a page of Markdown", reference_print},
};

static void print_overview(const command *const *all_commands)
{
    puts(
        "scree: a terminal workstation for fractal fields\n\nusage: scree [DIR], scree COMMAND ..., scree --version\n");
    print_entry("scree [DIR]", workstation_command.summary);
    for (const command *const *c = all_commands; *c; c++)
        print_entry(scree_short_printf("scree %s", (*c)->name).text, (*c)->summary);
    puts("\n`scree help TOPIC` explains a command, a method, a step, a view or an output, or lists:\n");
    for (size_t i = 0; i < SCREE_COUNT(LISTS); i++)
        print_entry(LISTS[i].name, LISTS[i].help);
    puts("\nTry: scree show mountain");
}

/* Adds `name` to `names`, and returns whether it is the topic, counting the matches in `found`. A name that two things
 * share gets both texts, so a blank line is printed before any match but the first. */
static bool visit_topic(const char *name, const char *topic, scree_buffer *names, int *found)
{
    scree_word_add(names, name);
    if (!topic || !scree_same_word(name, topic))
        return false;
    if (*found > 0)
        puts("");
    ++*found;
    return true;
}

/* Prints the help on everything named `topic`, which may be NULL, and returns how many things that was. It also appends
 * the names of all topics to `names`. */
static int print_topic(const command *const *all_commands, const char *topic, scree_buffer *names)
{
    int found = 0;
    for (const command *const *c = all_commands; *c; c++)
        if (visit_topic((*c)->name, topic, names, &found))
            print_command(*c);
    for (size_t i = 0; i < SCREE_COUNT(LISTS); i++)
        if (visit_topic(LISTS[i].name, topic, names, &found))
            LISTS[i].print();
    for (scree_role role = 0; role < SCREE_ROLES; role++)
        for (const scree_op *const *op = scree_ops(role); *op; op++)
            if (visit_topic((*op)->name, topic, names, &found))
                print_op(role, *op);
    for (size_t i = 0; output_format_at(i); i++) {
        const scree_format *format = output_format_at(i);
        if (visit_topic(format->name, topic, names, &found)) {
            printf("%s (output): %s\n%s", format->name, format->help, format->table.params ? "\nKeys:\n" : "");
            print_keys("", format->table.params);
        }
    }
    return found;
}

void help_topics(const command *const *all_commands, scree_buffer *names)
{
    print_topic(all_commands, NULL, names);
}

bool help_print(const command *const *all_commands, const char *topic, scree_error *error)
{
    if (!topic) {
        print_overview(all_commands);
        return true;
    }
    scree_buffer names = {0};
    int found = print_topic(all_commands, topic, &names);
    if (!found)
        scree_spec_unknown(NULL, "topic", topic, names.data, error);
    scree_buffer_free(&names);
    return found > 0;
}

static bool help(const arguments *a, scree_error *error)
{
    return help_print(a->all_commands, a->words[0], error);
}

const command help_command = {
    .name = "help",
    .usage = "help [TOPIC]",
    .summary = "explain any command, method, step, view or output, with its keys",
    .most = 1,
    .run = help,
};
