/* A Schelling diagram: the reward to a cooperator and to a defector, by how many cooperate. */
#include "base/memory.h"
#include "format/detect/propose.h"

enum { MOST_COLUMNS = 32 };

typedef struct {
    size_t count, reward[2]; /* columns; without one for the count, the rows are in order */
    bool named;              /* the headings say which reward is which */
} diagram;

static int32_t stance_of(const sheet *s, size_t column) {
    return stance_of_tags(column_tags(s, column));
}

/* Whether it holds each number from 0 up once, in any order. */
static bool counts_rows(const sheet *s, size_t column) {
    const size_t rows = s->count - s->body;
    if (!column_cells(s, column)->whole)
        return false;
    bool *seen = mem_new(rows, sizeof *seen);
    size_t r = s->body;
    for (size_t k = 0; r < s->count; seen[k] = true, r++)
        if ((k = sheet_whole_number(sheet_cell(s, &s->rows[r], column))) >= rows || seen[k])
            break;
    mem_free(seen);
    return r == s->count;
}

static size_t find_count(const sheet *s, const column_list *columns) {
    for (size_t k = s->indexed; k < columns->count && columns->count > 2; k++) {
        const size_t c = columns->items[k];
        if ((column_tags(s, c) & TAG(PLAYERS)) && column_kind(s, c) != HEADING_PAYOFF &&
            counts_rows(s, c))
            return c;
    }
    return columns->count > 2 ? columns->items[s->indexed && columns->count > 3] : NO_COLUMN;
}

/* False unless two columns stand out, by their headings or as all that there is. */
static bool find_diagram(diagram *d, const sheet *s) {
    size_t items[MOST_COLUMNS];
    column_list columns = {items, 0};
    for (size_t k = 0; k < s->used && s->used <= MOST_COLUMNS; k++)
        if (column_kind(s, s->columns[k]) >= HEADING_CLOCK || !column_is_summary(s, s->columns[k]))
            items[columns.count++] = s->columns[k];
    *d = (diagram){.count = find_count(s, &columns)};
    size_t found[2] = {0, 0};
    size_t rest[MOST_COLUMNS];
    size_t others = 0;
    for (size_t k = s->indexed; k < columns.count; k++) {
        const size_t c = items[k];
        const int32_t stance = stance_of(s, c);
        const uint64_t derived =
            TAG(QUANTILE) | TAG(COUNT) | TAG(SHARED) | (stance < 0 ? TAG(SUM) : 0);
        if (c == d->count || column_kind(s, c) >= HEADING_CLOCK || (column_tags(s, c) & derived))
            continue;
        rest[others++] = c;
        if (stance >= 0) {
            found[stance]++;
            d->reward[stance] = c;
        }
    }
    d->named = found[COOPERATE] == 1 && found[DEFECT] == 1;
    if (!d->named && others == 2) { /* one heading is enough to tell two apart */
        const size_t cooperator =
            stance_of(s, rest[0]) == DEFECT || stance_of(s, rest[1]) == COOPERATE;
        d->named = found[COOPERATE] + found[DEFECT] == 1;
        d->reward[COOPERATE] = rest[cooperator];
        d->reward[DEFECT] = rest[1 - cooperator];
    }
    return d->named || others == 2;
}

/* By a known word, or as "other hawks" does if the defector's column is "hawk". */
static bool counts_defectors(const sheet *s, const diagram *d) {
    char *counted = text_fold(sheet_heading(s, d->count));
    char *cooperator = text_fold(sheet_heading(s, d->reward[COOPERATE]));
    size_t count = 0;
    char **words = heading_words(&count, sheet_heading(s, d->reward[DEFECT]));
    bool echoed = false;
    for (size_t k = 0; k < count && d->named; k++)
        echoed |= strlen(words[k]) > 2 && !(heading_tags(words[k]) & TAG(OTHER)) &&
                  strstr(counted, words[k]) && !strstr(cooperator, words[k]);
    mem_free_strings(words, count);
    mem_free(counted);
    mem_free(cooperator);
    return stance_of(s, d->count) < 0 ? echoed : stance_of(s, d->count) == DEFECT;
}

/* Whether the reward is missing where so many cooperate. */
static bool is_blank_at(const reading *r, const diagram *d, size_t cooperators, size_t column) {
    const sheet *s = r->s;
    const size_t rows = s->count - s->body;
    const size_t count = r->counts_defectors ? rows - 1 - cooperators : cooperators;
    size_t row = d->count == NO_COLUMN ? s->body + count : s->body;
    while (d->count != NO_COLUMN && row < s->count &&
           sheet_whole_number(sheet_cell(s, &s->rows[row], d->count)) != count)
        row++;
    return row < s->count && sheet_is_absent(sheet_cell(s, &s->rows[row], column));
}

/* Decides whom the count is of, and which reward is the cooperator's. */
static void settle(reading *r, diagram *d) {
    const sheet *s = r->s;
    const size_t last = s->count - s->body - 1;
    r->counts_defectors = counts_defectors(s, d);
    if (!d->named && is_blank_at(r, d, 0, d->reward[1]) && is_blank_at(r, d, last, d->reward[0]))
        memcpy(d->reward, (size_t[]){d->reward[1], d->reward[0]}, sizeof d->reward);
    const bool corners =
        is_blank_at(r, d, 0, d->reward[COOPERATE]) && is_blank_at(r, d, last, d->reward[DEFECT]);
    const uint64_t said = column_tags(s, d->count) & (TAG(OTHER) | TAG(SUM));
    const count_choice asked = sheet_options(s)->count;
    const role_evidence why = sheet_options(s)->payoffs ? BY_OPTION
                              : d->named                ? BY_HEADING
                              : corners                 ? BY_CELLS
                                                        : BY_POSITION;
    reading_add(r, ROLE_COUNT, d->count, corners ? BY_CELLS : said ? BY_HEADING : BY_POSITION);
    reading_add(r, ROLE_COOPERATOR, d->reward[COOPERATE], why);
    reading_add(r, ROLE_DEFECTOR, d->reward[DEFECT], why);
    r->counts_all = asked != COUNT_NONE ? asked == COUNT_TOTAL : corners || !(said & TAG(OTHER));
    arguments_put(&s->source->found.pins, OPTION_COUNT, r->counts_all ? "total" : "others");
    const char *first = sheet_heading(s, d->reward[0]);
    if (column_kind(s, d->count) == HEADING_CLOCK) {
        sheet_refuse(s,
                     "'%.30s' is a time, and not how many cooperate; give that number in a "
                     "column headed cooperators",
                     sheet_heading(s, d->count));
    } else if (asked == COUNT_NONE && !corners && !said) {
        sheet_refuse(s, "this Schelling diagram does not show whether it counts all cooperators or "
                        "only the co-players");
        source_offer_either(s->source, OPTION_COUNT, "total", "others");
    } else if (why == BY_POSITION) {
        if (*first && !sheet_looks_numeric(first))
            sheet_refuse(
                s, "cannot tell whether '%.30s' or '%.30s' is the reward to those who are counted",
                first, sheet_heading(s, d->reward[1]));
        else
            source_assume(s->source, sheet_top_line(s),
                          "the first reward is taken for the cooperator's");
        source_offer_either(s->source, OPTION_PAYOFFS, sheet_option_for(s, d->reward, 2),
                            sheet_option_for(s, (size_t[]){d->reward[1], d->reward[0]}, 2));
    }
    summaries_find(r, &(column_list){d->reward, 2});
}

/* The counts run along the first row from 0, above a row for each of the two rewards. */
static bool lies_on_its_side(const sheet *s) {
    if (s->count != 3 || s->rows[0].width < 3)
        return false;
    const sheet_row counts = {.first = s->rows->first + 1, .width = s->rows->width - 1};
    return row_counts_from(s, &counts, 0) &&
           (heading_tags(sheet_cell(s, s->rows, 0)) & (TAG(OTHER) | TAG(PLAYERS))) &&
           stance_of_tags(heading_tags(sheet_cell(s, &s->rows[1], 0))) +
                   stance_of_tags(heading_tags(sheet_cell(s, &s->rows[2], 0))) ==
               COOPERATE + DEFECT;
}

static void turn(sheet *turned, const sheet *s) {
    *turned = (sheet){.source = s->source, .separator = s->separator};
    turned->count = GREATER(s->rows[0].width, GREATER(s->rows[1].width, s->rows[2].width));
    turned->rows = mem_new(turned->count, sizeof *turned->rows);
    for (size_t c = 0; c < turned->count; c++) {
        static char blank[] = "";
        turned->rows[c] = (sheet_row){.first = 3 * c, .width = 3, .line = s->rows[0].line};
        for (const sheet_row *row = s->rows; row < s->rows + 3; row++)
            *MEM_PUSH(turned->cells, turned->cell_count) =
                c < row->width ? s->cells[row->first + c] : blank;
    }
    sheet_set_header(turned, turned->rows, 1);
}

static fit judge(const sheet *s, const diagram *d) {
    const size_t rows = s->count - s->body;
    if (rows < 2 || (d->count != NO_COLUMN && !column_is_numeric(s, d->count)) ||
        !column_is_numeric(s, d->reward[0]) || !column_is_numeric(s, d->reward[1]))
        return FIT_ALLOWED;
    const bool counted = d->count == NO_COLUMN ? d->named && rows > 2 : counts_rows(s, d->count);
    const bool blank = sheet_is_absent(sheet_cell(s, &s->rows[s->body], d->reward[0])) ||
                       sheet_is_absent(sheet_cell(s, &s->rows[s->body], d->reward[1]));
    const bool said = column_tags(s, d->count) & (TAG(OTHER) | TAG(SUM));
    const bool both = stance_of(s, d->reward[0]) >= 0 && stance_of(s, d->reward[1]) >= 0;
    if (d->named &&
        (blank || (said && (counted || stance_of(s, d->count) >= 0)) || (both && counted)))
        return FIT_SHOWN;
    if (d->count == NO_COLUMN ? blank && s->rows[s->body].width > 1 : (blank || said) && counted)
        return FIT_ASSUMED;
    const bool matrix_like = !d->named && s->header && !*sheet_heading(s, d->count);
    return !matrix_like && (counted || (d->named && s->used - s->indexed == 3)) ? FIT_POSSIBLE
                                                                                : FIT_ALLOWED;
}

fit propose_schelling(reading *r, const sheet *s) {
    if (lies_on_its_side(s))
        turn(r->s = &r->views[0], s);
    s = r->s;
    diagram d;
    bool found = find_diagram(&d, s);
    if (sheet_options(s)->payoffs) {
        column_list picked = {0};
        found = d.named =
            sheet_pick(s, &picked, OPTION_PAYOFFS, sheet_options(s)->payoffs) && picked.count == 2;
        if (found)
            memcpy(d.reward, picked.items, sizeof d.reward);
        mem_free(picked.items);
    }
    if (!found) {
        sheet_refuse(s, "cannot tell which two columns hold the rewards to a cooperator and a "
                        "defector; name them in that order with --payoffs");
        return FIT_NO;
    }
    const fit judged = judge(s, &d);
    if (judged > FIT_ALLOWED || sheet_options(s)->count != COUNT_NONE ||
        sheet_options(s)->input == INPUT_SCHELLING)
        settle(r, &d);
    return judged;
}
