/* z-Tree writes all its tables to one file. Each row starts with the session, the number of the
 * treatment and the name of its table, and each period repeats the headers. */
#include <string.h>

#include "base/index.h"
#include "base/memory.h"
#include "format/detect/dialect.h"

enum { TABLE = 2, PERIOD = 3 };

static bool cell_is(const sheet *s, const sheet_row *row, size_t column, const char *text) {
    return strcmp(sheet_cell(s, row, column), text) == 0;
}

static size_t find_header(const sheet *s) {
    if (!cell_is(s, s->rows, PERIOD, "Period") ||
        text_choice(sheet_cell(s, s->rows, TABLE), "globals|subjects") < 0)
        return s->count;
    size_t r = 0;
    while (r < s->count && !cell_is(s, &s->rows[r], TABLE, "subjects"))
        r++;
    return r < s->count && cell_is(s, &s->rows[r], PERIOD, "Period") ? r : s->count;
}

/* A period's header may have more variables than the one before, in any place. So each heading gets
 * one column for the whole file, and `place` says which that is for each cell of this header. */
static void merge_header(sheet *s, const sheet_row *row, key_index *known, char ***headings,
                         size_t **place) {
    *place = mem_reserve(*place, row->width, sizeof **place);
    for (size_t c = 0; c < row->width; c++) {
        static char first[PERIOD][sizeof "treatment"] = {"session", "treatment", "kind"};
        char *heading = c < PERIOD ? first[c] : s->cells[row->first + c];
        size_t count = known->count;
        if (((*place)[c] = index_add(known, heading, strlen(heading))) == count)
            *MEM_PUSH(*headings, count) = heading;
    }
}

static void move_cells(sheet *s, sheet_row *row, const size_t *place) {
    static char blank[] = "";
    const sheet_row old = *row;
    *row = (sheet_row){.first = s->cell_count, .line = old.line};
    for (size_t c = 0; c < old.width; c++) {
        for (; row->width <= place[c]; row->width++)
            *MEM_PUSH(s->cells, s->cell_count) = blank;
        s->cells[row->first + place[c]] = s->cells[old.first + c];
    }
}

bool sheet_keep_subjects(sheet *s) {
    const size_t first = find_header(s);
    if (first == s->count)
        return true;
    const sheet_row top = s->rows[first];
    key_index known = {0};
    char **headings = NULL;
    size_t *place = NULL;
    size_t kept = 1;
    for (size_t r = first, width = 0; r < s->count && task_ok(s->source->t); r++) {
        sheet_row row = s->rows[r];
        if (!cell_is(s, &row, TABLE, "subjects"))
            continue;
        if (!cell_is(s, &row, 1, sheet_cell(s, &top, 1))) {
            source_refuse(s->source, row.line,
                          "another z-Tree treatment starts here, which may be another game; keep "
                          "the rows of one");
        } else if (cell_is(s, &row, PERIOD, "Period")) {
            merge_header(s, &row, &known, &headings, &place);
            width = row.width;
        } else if (row.width > width) {
            source_refuse(s->source, row.line,
                          "this row has more cells than its header; correct it");
        } else {
            move_cells(s, &row, place);
            s->rows[kept++] = row;
        }
    }
    s->count = kept;
    s->rows[0] = (sheet_row){.first = s->cell_count, .width = known.count, .line = top.line};
    for (size_t c = 0; c < known.count; c++)
        *MEM_PUSH(s->cells, s->cell_count) = headings[c];
    index_clear(&known);
    mem_free(headings);
    mem_free(place);
    source_note(s->source, "of z-Tree's tables, only that of the subjects is read");
    return task_ok(s->source->t);
}
