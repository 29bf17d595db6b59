/* Transfers as a graph, for Graphviz. */
#include <string.h>

#include "base/memory.h"
#include "report/report.h"

/* A short fraction, or else three places. */
static char *spell_label(const page *p, const mpq_t share) {
    char *text = number_fraction(share);
    if (strlen(text) <= 7 && !p->approximate && !p->t->options->digits)
        return text;
    mem_free(text);
    return number_fixed(share, write_places(p->t, 3));
}

/* A node keeps the number that its player has in JSON, whatever its place in the listing. */
static void write_dot_player(const page *p, const listing *l, uint32_t from, const runs *row) {
    const uint32_t node = listing_player(l, from) + 1;
    name_buffer buffer;
    mpq_t kept;
    mpq_init(kept);
    runs_get(kept, row, from);
    char *text = spell_label(p, kept);
    fprintf(p->out, "  p%u [label=\"", node);
    write_dot_text(p->out, listing_name(&buffer, l, from));
    fprintf(p->out, "\\nkeeps %s\"];\n", text);
    mem_free(text);
    mpq_clear(kept);
    for (size_t k = 0; k < row->count; k++) {
        const run *r = &row->items[k];
        const uint32_t tenths = 8 + (uint32_t)(LESSER(number_rough(r->value), 1) * 40);
        text = spell_label(p, r->value);
        for (uint32_t to = r->first; to < r->first + r->count; to++)
            if (to != from)
                fprintf(p->out, "  p%u -> p%u [label=\" %s \", penwidth=%u.%u];\n", node,
                        listing_player(l, to) + 1, text, tenths / 10, tenths % 10);
        mem_free(text);
    }
}

void write_dot(const page *p, const rtmx_result *result) {
    const uint32_t n = result->question.game->players;
    fputs("digraph transfers {\n", p->out);
    say_reading(p, &result->question.game->account);
    fprintf(p->out,
            "  graph [%sfontname=\"sans-serif\", label=\"%s\"];\n"
            "  node [shape=box, style=\"rounded,filled\", fillcolor=\"#e8f1fa\", "
            "fontname=\"sans-serif\"];\n"
            "  edge [color=\"#0072b2\", fontname=\"sans-serif\", fontsize=11];\n",
            n > 12 ? "layout=neato, overlap=false, sep=\"+14\", " : "",
            result->shares ? "Each arrow is the share of a reward that its owner pays"
                           : "No transfer matrix exists");
    listing l = listing_of(result->question.game);
    runs row = {0};
    for (uint32_t from = 0; result->shares && from < n && !ferror(p->out); from++) {
        listing_row(&row, &l, result->shares, from);
        write_dot_player(p, &l, from, &row);
    }
    runs_clear(&row);
    listing_clear(&l);
    fputs("}\n", p->out);
}
