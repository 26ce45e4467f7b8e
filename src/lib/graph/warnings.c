#include "graph/warnings.h"

#include "core/words.h"

#include <string.h>

/* A field that is built on several grids would give the same line several times. */
static void add_line(scree_buffer *lines, const char *line)
{
    if (!strstr(scree_buffer_text(lines), line))
        scree_buffer_printf(lines, "%s\n", line);
}

static bool has_product(const scree_port *port, const char *name)
{
    const scree_port *forest = scree_port_forest(port);
    return scree_port_product(port, name) || (forest && scree_same_word(forest->name, name));
}

/* Only a file can have lost a by-product, so such a field begins with one. */
static const char *file_behind(const scree_port *port)
{
    while (port->node->input)
        port = port->node->input;
    return port->node->source->name;
}

static void warn_of_lost_products(const scree_node *node, scree_buffer *lines)
{
    for (int i = 0; i < scree_word_count(node->op->uses); i++) {
        const scree_short_text name = scree_word_at(node->op->uses, i);
        if (scree_word_find(node->input->description.lost.text, name.text) < 0 || has_product(node->input, name.text))
            continue;
        scree_buffer line = {0};
        scree_buffer_printf(&line, "%s does not hold the field's by-product \"%s\", so %s goes without it",
                            file_behind(node->input), name.text, node->op->name);
        add_line(lines, scree_buffer_text(&line));
        scree_buffer_free(&line);
    }
}

void scree_plan_warnings(const scree_plan *plan, bool with_view, scree_buffer *lines)
{
    for (size_t i = 0; i < plan->node_count; i++) {
        const scree_node *node = plan->nodes[i];
        if (node->source && node->source->warning)
            add_line(lines, node->source->warning);
        if (node->input && (with_view || node != plan->view))
            warn_of_lost_products(node, lines);
    }
}
