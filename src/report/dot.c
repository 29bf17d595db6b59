/* Transfers as a graph, for Graphviz. */
#include <string.h>

#include "base/memory.h"
#include "report/report.h"

/* Graphviz's usual layout keeps room for each label, but is slow for more shares than this. A
 * larger graph gets a quick layout, in which labels would collide, so it has tooltips instead. */
enum { MOST_LABELLED = 250 };

/* A short fraction, or else three places. */
static char *spell_label(const page *p, const mpq_t share) {
    char *text = number_fraction(share);
    if (strlen(text) <= 7 && !p->approximate && !p->t->options->digits)
        return text;
    mem_free(text);
    return number_fixed(share, write_places(p->t, 3));
}

/* A node keeps the number that its player has in JSON, whatever its place in the listing. */
static void write_dot_player(const page *p, const listing *l, uint32_t from, const runs *row,
                             const bottleneck *b, bool labelled) {
    const uint32_t node = listing_player(l, from) + 1;
    name_buffer buffer;
    mpq_t kept;
    mpq_init(kept);
    runs_get(kept, row, from);
    char *text = spell_label(p, kept);
    fprintf(p->out, "  p%u [label=\"", node);
    write_dot_text(p->out, listing_name(&buffer, l, from));
    fprintf(p->out, "\\nkeeps %s\"%s%s];\n", text,
            b->tempted && b->tempted[node - 1] ? ", fillcolor=\"#f5b041\"" : "",
            b->paying && b->paying[node - 1] ? ", penwidth=3" : "");
    mem_free(text);
    mpq_clear(kept);
    for (size_t k = 0; k < row->count; k++) {
        const run *r = &row->items[k];
        const uint32_t tenths = 8 + (uint32_t)(LESSER(number_rough(r->value), 1) * 40);
        text = spell_label(p, r->value);
        for (uint32_t to = r->first; to < r->first + r->count; to++)
            if (to != from)
                fprintf(p->out, "  p%u -> p%u [%s=\" %s \", penwidth=%u.%u];\n", node,
                        listing_player(l, to) + 1, labelled ? "label" : "tooltip", text,
                        tenths / 10, tenths % 10);
        mem_free(text);
    }
}

void write_dot(const page *p, const rtmx_result *result) {
    const uint32_t n = result->question.game->players;
    const bool labelled = !result->shares || matrix_transfers(result->shares) <= MOST_LABELLED;
    bottleneck b = bottleneck_of(result);
    fputs("digraph transfers {\n", p->out);
    say_reading(p, &result->question.game->account);
    fprintf(p->out,
            "  graph [%sfontname=\"sans-serif\", label=\"%s%s\"];\n"
            "  node [shape=box, style=\"rounded,filled\", fillcolor=\"#e8f1fa\", "
            "fontname=\"sans-serif\"];\n"
            "  edge [color=\"#0072b2\", fontname=\"sans-serif\", fontsize=11];\n",
            !labelled ? "layout=neato, overlap=false, sep=\"+14\", "
            : n > 12  ? "rankdir=LR, "
                      : "",
            result->shares ? "Each arrow is the share of a reward that its owner pays"
                           : "No transfer matrix exists",
            b.tempted ? "\\nThe bottleneck: orange players are to be persuaded, and "
                        "those with a thick border can pay them"
                      : "");
    listing l = listing_of(result->question.game);
    runs row = {0};
    for (uint32_t from = 0; result->shares && from < n && !ferror(p->out); from++) {
        listing_row(&row, &l, result->shares, from);
        write_dot_player(p, &l, from, &row, &b, labelled);
    }
    runs_clear(&row);
    listing_clear(&l);
    bottleneck_clear(&b);
    fputs("}\n", p->out);
}
