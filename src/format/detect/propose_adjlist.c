/* An adjacency list: each line has a node and then its neighbours. It has no header. */
#include "base/memory.h"
#include "format/cell/lookup.h"
#include "format/detect/adjlist.h"
#include "format/detect/propose.h"

static void add_word(line_words *line, slice word) {
    word = slice_trim(word);
    word.length -= line->marked && word.length && word.text[word.length - 1] == ',';
    if (word.length)
        *MEM_PUSH(line->words, line->count) = word;
}

void adjlist_split(line_words *line, const sheet *s, size_t r) {
    const sheet_row *row = &s->rows[r];
    const char *head = sheet_name(sheet_cell(s, row, 0));
    const char *colon = strchr(head, ':');
    const bool arrow = text_choice(sheet_cell(s, row, 1), ":|->") >= 0;
    const bool parted = colon && (!colon[1] || colon[1] == ' ');
    line->count = 0;
    line->marked = parted || arrow;
    add_word(line, parted ? (slice){head, (size_t)(colon - head)} : slice_of(head));
    if (parted)
        add_word(line, slice_of(colon + 1));
    for (size_t c = 1 + (size_t)arrow; c < row->width; c++)
        add_word(line, slice_of(sheet_name(sheet_cell(s, row, c))));
}

size_t adjlist_announced(const sheet *s, size_t r) {
    return s->rows[r].width == 2 ? sheet_whole_number(sheet_cell(s, &s->rows[r], 1)) : SIZE_MAX;
}

static bool is_multiline(const sheet *s, bool stamped) {
    size_t r = 0;
    while (r + 1 < s->count && adjlist_announced(s, r) == 0)
        r++;
    if (r + 1 == s->count)
        return false;
    const sheet_row *row = &s->rows[r];
    const sheet_row *next = row + 1;
    return row->width > 1 && sheet_whole_number(sheet_cell(s, row, row->width - 1)) != SIZE_MAX &&
           next->width > 1 && sheet_is_dictionary(sheet_cell(s, next, next->width - 1)) &&
           (next->width == 2 || stamped);
}

typedef struct {
    bool marked;   /* every line, as in "a: b c" */
    bool closed;   /* every neighbour has a line of its own, and is listed once and not by itself */
    bool mutual;   /* each node is listed as often as it lists */
    bool ragged;   /* the lines differ in length */
    bool unlike;   /* some line is no edge with a weight */
    size_t widest; /* in words */
} list_shape;

/* Gives the first word of each row the number of that row, plus 1. False if one comes again. */
static bool index_heads(lookup *heads, line_words *line, const sheet *s) {
    for (size_t r = 0; r < s->count; r++) {
        adjlist_split(line, s, r);
        if (!line->count || !*sheet_cell(s, &s->rows[r], 0))
            return false;
        uint32_t *place = lookup_place(heads, line->words[0].text, line->words[0].length);
        if (*place)
            return false;
        *place = (uint32_t)r + 1;
    }
    return true;
}

static void measure(list_shape *shape, const lookup *heads, line_words *line, const sheet *s) {
    size_t *listed_by = mem_new(s->count, sizeof *listed_by); /* the last row to do so, plus 1 */
    ptrdiff_t *balance = mem_new(s->count, sizeof *balance);
    *shape = (list_shape){.marked = true, .closed = true, .mutual = true};
    for (size_t r = 0; r < s->count; r++) {
        adjlist_split(line, s, r);
        shape->marked &= line->marked;
        shape->ragged |= r && line->count != shape->widest;
        shape->widest = GREATER(shape->widest, line->count);
        shape->unlike |= line->count > 3 ||
                         (line->count == 3 && !sheet_looks_numeric(sheet_cell(s, &s->rows[r], 2)));
        for (size_t k = 1; k < line->count && shape->closed; k++) {
            const uint32_t node = lookup_get(heads, line->words[k].text, line->words[k].length) - 1;
            shape->closed = node < s->count && node != r && listed_by[node] != r + 1;
            if (shape->closed) {
                listed_by[node] = r + 1;
                balance[node]++;
                balance[r]--;
            }
        }
    }
    for (size_t r = 0; r < s->count; r++)
        shape->mutual &= balance[r] == 0;
    mem_free(listed_by);
    mem_free(balance);
}

/* In "1 2 3" above "2 4", the 3 is a weight unless it is a node elsewhere. */
static bool thirds_are_nodes(const sheet *s) {
    lookup nodes = lookup_for(s->source->size);
    bool all = true;
    for (size_t k = 0; k < 2 * s->count; k++) {
        const char *cell = sheet_cell(s, &s->rows[k / 2], k % 2);
        *lookup_place(&nodes, cell, strlen(cell)) = 1;
    }
    for (size_t r = 0; r < s->count && all; r++) {
        const char *cell = sheet_cell(s, &s->rows[r], 2);
        all = !*cell || (lookup_get(&nodes, cell, strlen(cell)) &&
                         strcmp(cell, sheet_cell(s, &s->rows[r], 0)) != 0 &&
                         strcmp(cell, sheet_cell(s, &s->rows[r], 1)) != 0);
    }
    lookup_clear(&nodes);
    return all;
}

static fit fit_of(const list_shape *shape, const sheet *s) {
    if (shape->marked && shape->widest > 1)
        return FIT_SHOWN;
    if (shape->widest < 3)
        return FIT_NO;
    if (shape->closed && (shape->ragged || shape->mutual))
        return shape->unlike && (shape->ragged || s->count > shape->widest) ? FIT_SHOWN
                                                                            : FIT_POSSIBLE;
    size_t ends[2] = {0, 0};
    const bool headed = row_find_ends(ends, s, s->rows) != ENDS_UNKNOWN;
    return shape->ragged && !shape->unlike && !headed && thirds_are_nodes(s) ? FIT_POSSIBLE
                                                                             : FIT_NO;
}

fit propose_adjlist(reading *r, const sheet *s) {
    const char *dot = strrchr(s->source->name, '.');
    const bool named =
        sheet_options(s)->input == INPUT_ADJLIST || (dot && text_same(dot, ".adjlist"));
    r->said = remarks_above(s->source, s->rows[0].line);
    r->multiline = is_multiline(s, r->said.networkx);
    lookup heads = lookup_for(s->source->size);
    line_words line = {0};
    list_shape shape = {0};
    if (!s->bracketed && index_heads(&heads, &line, s))
        measure(&shape, &heads, &line, s);
    lookup_clear(&heads);
    mem_free(line.words);
    const fit found = r->multiline || r->said.networkx
                          ? FIT_TOLD
                          : GREATER(fit_of(&shape, s), named ? FIT_ASSUMED : FIT_NO);
    if (found == FIT_NO)
        return FIT_NO;
    *(r->s = &r->views[0]) = sheet_view(s, 0, s->count);
    sheet_set_header(r->s, NULL, 0);
    for (size_t k = 0; k < r->s->used; k++)
        reading_add(r, k ? ROLE_ENTRY : ROLE_LABEL, r->s->columns[k], BY_POSITION);
    return found;
}
