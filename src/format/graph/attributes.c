/* Keeps the attributes of edges until all are known, and then picks the weights from them. */
#include "format/graph/attributes.h"

#include <stdlib.h>

#include "base/memory.h"
#include "format/detect/reading.h"

enum { LONGEST_NAME = 100, LISTED = 6, SETTLED = 100 };

#define NO_ATTRIBUTE UINT32_MAX

/* ---- Collecting ---- */

uint32_t attribute_named(attributes *a, slice name) {
    char key[LONGEST_NAME];
    const size_t length = LESSER(name.length, sizeof key);
    for (size_t k = 0; k < length; k++)
        key[k] = text_lower(name.text[k]);
    size_t known = a->index.count;
    const uint32_t which = index_add(&a->index, key, length);
    if (which == known)
        *MEM_PUSH(a->all, known) = (attribute){.name = mem_text(name.text, length)};
    return which;
}

/* A long lead settles whether the attribute is a number. */
static void notice(attribute *one, const char *value) {
    if (labs(one->numbers) < SETTLED && !sheet_is_absent(value))
        one->numbers += sheet_looks_numeric(value) ? 1 : -1;
}

void attribute_set(attributes *a, uint32_t which, size_t edge, slice value) {
    const size_t offset = a->texts.length;
    value = slice_trim(value);
    text_add(&a->texts, value.text, value.length);
    text_add(&a->texts, "", 1);
    notice(&a->all[which], a->texts.data + offset);
    *MEM_PUSH(a->values, a->count) = (attribute_value){(uint32_t)edge, which, offset};
}

void attribute_set_default(attributes *a, uint32_t which, slice value) {
    attribute *one = &a->all[which];
    value = slice_trim(value);
    mem_free(one->fallback);
    one->fallback = value.length ? mem_text(value.text, value.length) : NULL;
    notice(one, one->fallback ? one->fallback : "");
}

void attributes_clear(attributes *a) {
    for (size_t k = 0; k < a->index.count; k++) {
        mem_free(a->all[k].name);
        mem_free(a->all[k].fallback);
    }
    index_clear(&a->index);
    mem_free(a->all);
    mem_free(a->values);
    mem_free(a->texts.data);
}

/* ---- Python's dictionaries ---- */

/* The first of the marks that is outside quotes and brackets, or the end of the text. */
static const char *find_outside(const char *at, const char *marks) {
    char quote = '\0';
    for (size_t depth = 0; *at && (quote || depth || !strchr(marks, *at)); at++) {
        if (quote && *at == '\\' && at[1])
            at++;
        else if (quote)
            quote = (char)(*at == quote ? '\0' : quote);
        else if (*at == '\'' || *at == '"')
            quote = *at;
        else if (*at == '(' || *at == '[' || *at == '{')
            depth++;
        else if (depth && (*at == ')' || *at == ']' || *at == '}'))
            depth--;
    }
    return at;
}

/* Without quotes, or a call around it as in np.float64(0.5). */
static slice unwrap(const char *start, const char *end) {
    slice word = slice_trim((slice){start, (size_t)(end - start)});
    const char *opening = memchr(word.text, '(', word.length);
    if (opening && opening > word.text && word.text[word.length - 1] == ')')
        word = (slice){opening + 1, (size_t)(word.text + word.length - opening - 2)};
    const bool quoted = word.length > 1 && (*word.text == '\'' || *word.text == '"');
    return quoted ? (slice){word.text + 1, word.length - 2} : word;
}

bool attributes_read_dictionary(attributes *a, const graph *g, const char *text) {
    const char *at = text + 1;
    for (const char *colon = NULL; *(colon = find_outside(at, ":}")) == ':'; at += *at == ',') {
        const uint32_t which = attribute_named(a, unwrap(at, colon));
        at = find_outside(colon + 1, ",}");
        attribute_set(a, which, g->count - 1, unwrap(colon + 1, at));
    }
    return strcmp(at + strspn(at, " "), "}") == 0 ||
           source_refuse(g->source, g->edges[g->count - 1].line,
                         "'%.40s' is not a whole dictionary; write it as {'weight': 2}", text);
}

/* ---- Choosing ---- */

bool attributes_check_option(const source *s) {
    const char *asked = s->t->options->edges;
    size_t count = 0;
    char **words = asked ? text_split(&count, asked, ",") : NULL;
    const bool fine = !asked || ((count == 2 || (count == 3 && !sheet_looks_numeric(words[2]))) &&
                                 text_same(words[0], "source") && text_same(words[1], "target"));
    mem_free_strings(words, count);
    return fine || source_refuse(s, 0,
                                 "this file has no columns; give --edges source,target for no "
                                 "weights, or add the name of the attribute that holds them");
}

static char *list_others(const attributes *a, uint32_t except) {
    text_buffer list = {0};
    size_t listed = 0;
    for (uint32_t k = 0; k < a->index.count; k++)
        if (k != except && listed++ < LISTED)
            text_printf(&list, "%s%.30s", list.length ? ", " : "", a->all[k].name);
    if (listed > LISTED)
        text_printf(&list, " and %zu more", listed - LISTED);
    return text_take(&list);
}

static size_t first_line_with(const attributes *a, const graph *g, uint32_t which) {
    for (size_t k = 0; k < a->count; k++)
        if (a->values[k].attribute == which)
            return g->edges[a->values[k].edge].line;
    return g->edges[0].line;
}

static uint32_t choose_by_rank(const attributes *a, const graph *g, const char *ends) {
    weight_rank best = WEIGHT_NEVER;
    uint32_t chosen = NO_ATTRIBUTE;
    size_t equals = 0;
    for (uint32_t k = 0; k < a->index.count; k++) {
        const weight_rank rank = weight_rank_of(a->all[k].name, a->all[k].numbers > 0);
        equals = rank > best ? 1 : equals + (rank == best);
        chosen = rank > best ? k : chosen;
        best = GREATER(best, rank);
    }
    if (chosen == NO_ATTRIBUTE || (best >= WEIGHT_LIKELY && equals == 1))
        return chosen;
    const size_t line = first_line_with(a, g, chosen);
    char *with = text_format("%s,%s", ends, a->all[chosen].name);
    if (a->unweighted)
        source_assume(g->source, line, "'%.40s' is not taken for the weights", a->all[chosen].name);
    else
        source_refuse(g->source, line, "cannot tell whether '%.40s' holds the weights",
                      a->all[chosen].name);
    source_offer_either(g->source, OPTION_EDGES, ends, with);
    mem_free(with);
    return NO_ATTRIBUTE;
}

static uint32_t choose_by_name(const attributes *a, const graph *g, const char *name) {
    for (uint32_t k = 0; k < a->index.count; k++)
        if (text_same(name, a->all[k].name))
            return k;
    char *known = list_others(a, NO_ATTRIBUTE);
    source_refuse(g->source, g->edges[0].line, "--edges: no edge has '%.40s'; %s%s", name,
                  *known ? "give one of " : "leave it out", known);
    mem_free(known);
    return NO_ATTRIBUTE;
}

/* The third word of --edges may pick the column of the dictionaries, and so name no attribute. */
static uint32_t choose(const attributes *a, const graph *g, const char *ends) {
    const char *asked = g->source->t->options->edges;
    size_t count = 0;
    char **words = asked ? text_split(&count, asked, ",") : NULL;
    uint32_t chosen = NO_ATTRIBUTE;
    if (count == 3 && !sheet_looks_numeric(words[2]) &&
        !(a->column && text_same(words[2], a->column)))
        chosen = choose_by_name(a, g, words[2]);
    else if (count != 2)
        chosen = choose_by_rank(a, g, ends);
    mem_free_strings(words, count);
    return chosen;
}

static bool weigh_by(const attributes *a, graph *g, uint32_t which) {
    for (const attribute_value *v = a->values; v && v < a->values + a->count; v++) {
        const char *text = a->texts.data + v->offset;
        if (v->attribute != which || !*text)
            continue;
        if (g->edges[v->edge].weighted)
            return source_refuse(g->source, g->edges[v->edge].line,
                                 "this edge has '%.40s' twice; keep one", a->all[which].name);
        if (!graph_weigh(g, v->edge, text, strlen(text)))
            return false;
    }
    const char *fallback = a->all[which].fallback;
    for (size_t edge = 0; fallback && edge < g->count; edge++)
        if (!g->edges[edge].weighted && !graph_weigh(g, edge, fallback, strlen(fallback)))
            return false;
    source_account(g->source, "weights: %.30s", a->all[which].name);
    return true;
}

bool attributes_weigh(const attributes *a, graph *g, const char *ends) {
    const uint32_t chosen = g->count ? choose(a, g, ends) : NO_ATTRIBUTE;
    if (!task_ok(g->source->t) || (chosen != NO_ATTRIBUTE && !weigh_by(a, g, chosen)))
        return false;
    char *others = list_others(a, chosen);
    if (*others)
        source_account(g->source, "ignored on edges: %s", others);
    mem_free(others);
    return true;
}
