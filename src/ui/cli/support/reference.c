#include "cli/support/reference.h"

#include "graph/keys.h"
#include "output/format_list.h"
#include "profile/comparison.h"
#include "profile/profile.h"

#include <stdio.h>

/* Prints a table's cell, escaping the characters that Markdown would interpret. */
static void print_cell(const char *text)
{
    putchar(' ');
    for (; *text; text++)
        printf("%s%c", *text == '|' || *text == '*' ? "\\" : "", *text);
    fputs(" |", stdout);
}

static void print_rows(const char *prefix, const scree_param *params)
{
    for (const scree_param *p = params; p && p->name; p++) {
        scree_buffer accepted = {0};
        if (p->type != SCREE_TREE)
            scree_param_accepts(p, &accepted);
        printf("| `%s%s` |", prefix, p->name);
        print_cell(p->initial && *p->initial ? scree_short_printf("`%s`", p->initial).text : "");
        print_cell(scree_buffer_text(&accepted));
        print_cell(p->help);
        puts("");
        scree_buffer_free(&accepted);
        if (p->rows)
            print_rows(scree_short_printf("%s%s.N.", prefix, p->name).text, p->rows->params);
    }
}

static void print_heading(void)
{
    puts("\n| Key | Default | Takes | Meaning |\n|---|---|---|---|");
}

static void print_section(const char *name, const char *help, const scree_param *params)
{
    printf("\n### `%s`\n\n%c%s.\n", name, *help >= 'a' && *help <= 'z' ? *help - 'a' + 'A' : *help, help + 1);
    if (params && params->name)
        print_heading();
    print_rows("", params);
}

void reference_profile_keys(void (*print)(const char *prefix, const scree_param *params))
{
    print("", scree_plan_keys);
    print("", profile_keys);
    print("compare.", comparison_keys);
    print("field.", scree_method_key);
    print("field.", scree_field_keys);
    print("view.", scree_kind_key);
    print("view.", scree_view_keys);
}

void reference_print(void)
{
    static const char *const titles[SCREE_ROLES] = {"Methods", "Steps", "Views"};
    puts("# Key reference\n\nThis page is the output of `scree help reference`. `make reference` writes it again.\n\n"
         "## Profile");
    print_heading();
    reference_profile_keys(print_rows);
    for (scree_role role = 0; role < SCREE_ROLES; role++) {
        printf("\n## %s\n", titles[role]);
        for (const scree_op *const *op = scree_ops(role); *op; op++) {
            print_section((*op)->name, (*op)->help, (*op)->table.params);
            if ((*op)->products)
                printf("\nBy-products: `%s`.\n", (*op)->products);
        }
    }
    puts("\n## Outputs");
    for (size_t i = 0; output_format_at(i); i++)
        print_section(output_format_at(i)->name, output_format_at(i)->help, output_format_at(i)->table.params);
}
