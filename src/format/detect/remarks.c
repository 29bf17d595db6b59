/* KONECT opens with "% asym posweighted" and then perhaps "% EDGES NODES NODES". SNAP has
 * "# Directed graph" and "# Nodes: 3 Edges: 2". People write "# directed". */
#include "format/detect/remarks.h"

#include "base/memory.h"
#include "format/detect/vocabulary.h"
#include "format/input/scan.h"

enum { MOST_REMARKS = 200, LONGEST_REMARK = 300 };

static const char AFTER_DIRECTED[] = "graph|multigraph|network|edge|edges|edgelist|links|acyclic|"
                                     "weighted|unweighted|true|yes|1";

typedef struct {
    char **words;
    size_t count, line;
} remark;

static const char *word_at(const remark *r, size_t k) {
    return k < r->count ? r->words[k] : "";
}

static bool word_is(const remark *r, size_t k, const char *choices) {
    return text_choice(word_at(r, k), choices) >= 0;
}

static bool count_at(uint64_t *count, const remark *r, size_t k) {
    return text_count(count, word_at(r, k), strlen(word_at(r, k)));
}

static bool hear_konect(remarks *said, const remark *r) {
    const int32_t shape = text_choice(word_at(r, 0), "sym|asym|bip");
    const konect_kind kind =
        word_is(r, 1, "positive")                                     ? KONECT_COUNTED
        : word_is(r, 1, "dynamic")                                    ? KONECT_DYNAMIC
        : word_is(r, 1, "multisigned|multiweighted|multiposweighted") ? KONECT_MULTIPLE
        : word_is(r, 1, "|unweighted|posweighted|signed|weighted")    ? KONECT_PLAIN
                                                                      : KONECT_NOT;
    if (shape < 0 || kind == KONECT_NOT)
        return false;
    said->konect = kind;
    said->way = shape == 1 ? DIRECTION_ONE_WAY : DIRECTION_BOTH_WAYS;
    said->bipartite = shape == 2;
    return true;
}

static void hear_konect_size(remarks *said, const remark *r) {
    graph_size size = {.line = r->line};
    if (!said->size.line && r->count == 3 && count_at(&size.edges, r, 0) &&
        count_at(&size.nodes[0], r, 1) && count_at(&size.nodes[1], r, 2))
        said->size = size;
}

static void hear_snap_size(remarks *said, const remark *r) {
    graph_size size = {.line = r->line};
    if (word_is(r, 0, "nodes") && count_at(&size.nodes[0], r, 1) && word_is(r, 2, "edges") &&
        count_at(&size.edges, r, 3))
        said->size = size;
}

/* The first word on direction counts. */
static void hear_direction(remarks *said, const remark *r) {
    bool denied = false;
    for (size_t k = 0; k < r->count && said->way == DIRECTION_UNSAID; k++) {
        denied |= word_is(r, k, "not|non|un");
        if (word_is(r, k, "if|from|originally")) /* what follows is about another graph */
            return;
        if (word_is(r, k, "undirected"))
            said->way = DIRECTION_BOTH_WAYS;
        if (!word_is(r, k, "directed"))
            continue;
        if (word_is(r, k + 1, "false|no|0") || denied)
            said->way = DIRECTION_BOTH_WAYS;
        else if (k + 1 == r->count || word_is(r, k + 1, AFTER_DIRECTED))
            said->way = DIRECTION_ONE_WAY;
    }
}

static void hear(remarks *said, slice line, size_t number) {
    char *text = mem_text(line.text, LESSER(line.length, LONGEST_REMARK));
    remark r = {.line = number};
    r.words = heading_words(&r.count, text);
    if (said->konect) {
        hear_konect_size(said, &r);
    } else if (*text != '%' || !hear_konect(said, &r)) {
        hear_snap_size(said, &r);
        hear_direction(said, &r);
        said->networkx |= strncmp(text, "# GMT ", 6) == 0;
    }
    mem_free_strings(r.words, r.count);
    mem_free(text);
}

remarks remarks_above(source *s, size_t line) {
    remarks said = {0};
    scanner p = {s, s->data, s->data + s->size, 1};
    for (size_t k = 0; k < MOST_REMARKS && scan_skip(&p, "") && p.line < line; k++) {
        p.at += *p.at == '"';
        const char *start = p.at;
        scan_rest(&p);
        if (p.at > start && strchr("#%/", *start))
            hear(&said, (slice){start, (size_t)(p.at - start)}, p.line);
    }
    return said;
}
