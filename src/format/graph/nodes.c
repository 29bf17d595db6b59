/* The players of a graph: which spellings are one name, and what each player is called. */
#include "base/limits.h"
#include "base/memory.h"
#include "format/graph/builder.h"

enum { LONGEST_NUMBER = 40 };

static const char DIGITS[] = "0123456789";

bool graph_add_nodes(graph *g, uint64_t count, size_t line) {
    if (count > LIMIT_PLAYERS - g->nodes)
        return source_refuse(g->source, line,
                             "the graph is past the limit of %d players; use a part of it",
                             LIMIT_PLAYERS);
    g->nodes += (size_t)count;
    return g->nodes % GRAPH_STRIDE >= count || graph_afford(g);
}

bool graph_may_declare(const graph *g, uint64_t count, size_t line) {
    return count <= (uint64_t)g->source->size + LIMIT_UNLISTED_PLAYERS ||
           source_refuse(g->source, line,
                         "so small a file has nothing about most of these nodes, which is past the "
                         "limit of %d unlisted players; correct the number",
                         LIMIT_UNLISTED_PLAYERS);
}

static void set_name(graph *g, uint32_t node, char *name) {
    while (g->named <= node)
        *MEM_PUSH(g->names, g->named) = NULL;
    mem_free(g->names[node]);
    g->names[node] = name;
}

void graph_label(graph *g, uint32_t node, char *label) {
    g->labelled = true;
    set_name(g, node, label);
}

/* ---- Names ---- */

/* 007 or +7. */
static bool is_padded(const char *name) {
    return (*name == '0' || *name == '+') && name[1] && !name[1 + strspn(name + 1, DIGITS)];
}

/* The digits of a whole number that was written as a float, such as 7.0, 7,0 or 7.00e+00; or NULL.
 */
static char *digits_of_float(const char *name) {
    const size_t whole = strspn(name, DIGITS);
    if (whole && strcmp(name + whole, ",0") == 0)
        return mem_text(name, whole);
    const size_t length = whole && name[whole] == '.' ? strlen(name) : 0;
    if (!length || length > LONGEST_NUMBER || length - strcspn(name, "eE") > 4)
        return NULL;
    mpq_t value;
    mpq_init(value);
    const bool parsed = number_parse(value, name, length, LONGEST_NUMBER) == NUMBER_OK;
    char *digits = parsed && number_is_integer(value) ? number_fraction(value) : NULL;
    mpq_clear(value);
    return digits;
}

/* The usual name, which key_of would only copy: ASCII with no capital, decimal mark or padding. */
static bool is_own_key(const char *name) {
    const char *at = name;
    while ((int8_t)*at > 0 && *at != '.' && *at != ',' && text_lower(*at) == *at)
        at++;
    return !*at && !is_padded(name);
}

/* What all the spellings of a name have in common. */
static char *key_of(const graph *g, const char *name) {
    char *digits = digits_of_float(name);
    if (digits)
        return digits;
    if (g->source->t->options->letter_case == CASE_KEEP)
        return text_decompose(name);
    while (is_padded(name))
        name++;
    return text_fold(name);
}

static bool is_composed_alike(const char *a, const char *b) {
    char *x = text_decompose(a);
    char *y = text_decompose(b);
    const bool alike = strcmp(x, y) == 0;
    mem_free(x);
    mem_free(y);
    return alike;
}

static bool accept_spelling(graph *g, const char *known, const char *name, size_t line) {
    if (is_padded(known) || is_padded(name))
        return source_refuse(g->source, line,
                             "'%.40s' and '%.40s' could be one player or two; spell them alike, or "
                             "hold them apart",
                             known, name) ||
               source_offer(g->source, OPTION_CASE, "keep");
    if (!text_same(known, name)) {
        if (!g->noted_number)
            source_note(g->source, "'%.40s' and '%.40s' are one number, and so one player", known,
                        name);
        g->noted_number = true;
    } else if (!g->noted_case && !is_composed_alike(known, name)) {
        source_assume(g->source, line,
                      "'%.40s' and '%.40s' are taken for one player, as are any other names that "
                      "differ only in case",
                      known, name);
        source_offer_either(g->source, OPTION_CASE, "ignore", "keep");
        g->noted_case = true;
    }
    return true;
}

static uint32_t node_of_key(graph *g, const char *key, const char *name, size_t line) {
    const size_t length = strlen(key);
    uint32_t *place = lookup_place(&g->keys, key, length);
    if (*place)
        return accept_spelling(g, g->names[*place - 1], name, line) ? *place - 1 : NO_NODE;
    const uint32_t node = (uint32_t)g->nodes;
    if (!graph_add_nodes(g, 1, line))
        return NO_NODE;
    *place = node + 1;
    set_name(g, node, mem_string(name));
    if (length > 1 && strchr(".,;:", key[length - 1]))
        *MEM_PUSH(g->marked, g->marked_count) = node;
    return node;
}

static uint32_t node_of_new_spelling(graph *g, const char *name, size_t line) {
    char *key = is_own_key(name) ? NULL : key_of(g, name);
    const uint32_t node = node_of_key(g, key ? key : name, name, line);
    mem_free(key);
    return node;
}

uint32_t graph_named(graph *g, const char *name, size_t line) {
    uint32_t *place = lookup_place(&g->spellings, name, strlen(name));
    if (!*place)
        *place = node_of_new_spelling(g, name, line) + 1; /* NO_NODE leaves it 0 */
    return *place - 1;
}

static bool has_unmarked_twin(const graph *g, uint32_t node) {
    char *key = key_of(g, g->names[node]);
    const bool has = lookup_get(&g->keys, key, strlen(key) - 1) != 0;
    mem_free(key);
    return has;
}

/* "Ann." and "Ann" may be two players, but are more often a slip. */
static void note_stray_marks(const graph *g) {
    for (size_t k = 0; k < g->marked_count; k++)
        if (has_unmarked_twin(g, g->marked[k])) {
            source_remark(g->source,
                          "'%.40s' is taken for another player than the same name without its last "
                          "mark; if they are one, spell them alike",
                          g->names[g->marked[k]]);
            return;
        }
}

/* ---- Labels ---- */

static bool is_new(lookup *seen, const char *name) {
    char *key = is_own_key(name) ? NULL : text_decompose(name);
    uint32_t *place = lookup_place(seen, key ? key : name, strlen(key ? key : name));
    const bool fresh = !*place;
    *place = 1;
    mem_free(key);
    return fresh;
}

static void name_distinctly(graph *g) {
    lookup seen = lookup_for(g->source->size);
    size_t renamed = 0;
    for (uint32_t node = 0; node < g->nodes; node++) {
        if (node >= g->named || !g->names[node] || !*g->names[node])
            set_name(g, node, text_format("%u", node + 1));
        for (; !is_new(&seen, g->names[node]); renamed++)
            set_name(g, node, text_format("%s (%u)", g->names[node], node + 1));
    }
    if (renamed)
        source_note(g->source, "some nodes have the same label; they are different players, and "
                               "the later ones have their numbers added");
    lookup_clear(&seen);
}

char **graph_take_names(graph *g) {
    note_stray_marks(g);
    if (g->labelled)
        name_distinctly(g);
    char **names = g->names;
    g->names = NULL;
    return names;
}

void graph_clear_nodes(graph *g) {
    mem_free_strings(g->names, g->named);
    lookup_clear(&g->spellings);
    lookup_clear(&g->keys);
    mem_free(g->marked);
}
