/* A Schelling diagram: the reward to a cooperator and to a defector, by how many cooperate. */
#include <string.h>

#include "base/memory.h"
#include "format/read.h"
#include "game/schelling.h"

#define NO_COLUMN SIZE_MAX
enum { MOST_COLUMNS = 32 };

typedef struct {
    size_t count, reward[2]; /* columns; without one for the count, the rows are in order */
    bool named;              /* the headings say which reward is which */
} diagram;

/* NumPy writes its header as a comment. */
static const char *heading(const sheet *s, size_t column) {
    const bool commented =
        !s->header && s->body == 0 && s->comment.width == s->columns[s->used - 1] + 1;
    return column == NO_COLUMN ? ""
           : commented         ? sheet_cell(s, &s->comment, column)
                               : sheet_heading(s, column);
}

static bool mentions(const char *text, const char *stem, const char *words) {
    char *folded = text_fold(text);
    bool found = stem && strstr(folded, stem);
    size_t count = 0;
    char **parts = text_split(&count, folded, " _-.()[]:/");
    for (size_t k = 0; k < count; k++)
        found = found || (words && text_choice(parts[k], words) >= 0);
    mem_free_strings(parts, count);
    mem_free(folded);
    return found;
}

static bool is_absent(const char *cell) {
    return text_choice(cell, "|nan|na|n/a|#n/a|null|none|-|\xE2\x80\x93|\xE2\x80\x94") >= 0;
}

/* Reads 3 or 3.0 or 3.000e+00. SIZE_MAX for anything else. */
static size_t whole_number(const char *cell) {
    uint64_t number = 0;
    if (text_count(&number, cell, strlen(cell)))
        return (size_t)LESSER(number, SIZE_MAX);
    char *copy = mem_string(cell);
    char *comma = strchr(copy, ',');
    if (comma)
        *comma = '.';
    mpq_t value;
    mpq_init(value);
    const bool whole = strlen(copy) < 32 &&
                       number_parse(value, copy, strlen(copy), 32) == NUMBER_OK &&
                       number_is_integer(value) && mpz_fits_uint_p(mpq_numref(value));
    const size_t result = whole ? mpz_get_ui(mpq_numref(value)) : SIZE_MAX;
    mpq_clear(value);
    mem_free(copy);
    return result;
}

/* Sets order[k] to the row whose count is k. Returns a row that does not fit, or SIZE_MAX. */
static size_t sort_rows(size_t *order, const sheet *s, size_t column) {
    const size_t rows = s->count - s->body;
    memset(order, 0xFF, rows * sizeof *order);
    for (size_t r = s->body; r < s->count; r++) {
        const size_t k =
            column == NO_COLUMN ? r - s->body : whole_number(sheet_cell(s, &s->rows[r], column));
        if (k >= rows || order[k] != SIZE_MAX)
            return r;
        order[k] = r;
    }
    return SIZE_MAX;
}

static bool counts_rows(const sheet *s, size_t column) {
    size_t *order = mem_new(s->count, sizeof *order);
    const bool counts = sort_rows(order, s, column) == SIZE_MAX;
    mem_free(order);
    return counts;
}

static size_t find_count(const sheet *s) {
    for (size_t k = s->indexed; k < s->used; k++)
        if (mentions(heading(s, s->columns[k]), NULL,
                     "n|k|num|number|count|no|other|others|total|nc|cooperators|defectors") &&
            !mentions(heading(s, s->columns[k]), "reward", "payoff|payoffs|return|returns|mean") &&
            s->used > 2 && counts_rows(s, s->columns[k]))
            return s->columns[k];
    return s->used > 2 ? s->columns[s->indexed && s->used > 3] : NO_COLUMN;
}

/* False unless two columns stand out, by their headings or as all that there is. */
static bool find_diagram(diagram *d, const sheet *s) {
    *d = (diagram){.count = NO_COLUMN};
    if (s->used > MOST_COLUMNS)
        return false;
    d->count = find_count(s);
    size_t found[2] = {0, 0};
    size_t rest[MOST_COLUMNS];
    size_t others = 0;
    for (size_t k = s->indexed; k < s->used; k++) {
        const char *name = heading(s, s->columns[k]);
        if (s->columns[k] == d->count)
            continue;
        rest[others++] = s->columns[k];
        const bool says[2] = {mentions(name, "coop", "c|rc"), mentions(name, "defect", "d|rd")};
        if (says[0] != says[1] &&
            !mentions(name, "std", "sd|se|sem|err|error|var|ci|min|max|low|high|n|num")) {
            found[says[DEFECT]]++;
            d->reward[says[DEFECT]] = s->columns[k];
        }
    }
    d->named = found[0] == 1 && found[1] == 1;
    if (!d->named && others == 2)
        memcpy(d->reward, rest, sizeof d->reward);
    return d->named || others == 2;
}

static bool absent_at(const sheet *s, size_t row, size_t column) {
    return is_absent(sheet_cell(s, &s->rows[row], column));
}

bool looks_like_schelling(const sheet *s) {
    diagram d;
    if (s->count - s->body < 2 || !find_diagram(&d, s))
        return false;
    const bool blank = absent_at(s, s->body, d.reward[0]) || absent_at(s, s->body, d.reward[1]);
    if (d.count == NO_COLUMN)
        return blank || (d.named && s->count - s->body > 2);
    return sheet_column_is_numeric(s, d.count) &&
           (blank || (d.named && s->used - s->indexed <= 3) ||
            (counts_rows(s, d.count) && (d.named || s->header || s->count - s->body != 3)));
}

static void reverse(size_t *order, size_t count) {
    for (size_t k = 0; k < count / 2; k++) {
        const size_t row = order[k];
        order[k] = order[count - 1 - k];
        order[count - 1 - k] = row;
    }
}

/* Decides whether the count is of all cooperators, and says why. */
static bool choose_count(const sheet *s, diagram *d, const size_t *order, bool *total) {
    const size_t first = order[0];
    const size_t last = order[s->count - s->body - 1];
    if (!d->named && absent_at(s, first, d->reward[1]) && absent_at(s, last, d->reward[0]))
        reverse(d->reward, 2);
    const bool corners =
        absent_at(s, first, d->reward[COOPERATE]) && absent_at(s, last, d->reward[DEFECT]);
    const char *name = heading(s, d->count);
    const bool says_others = mentions(name, "other", "coplayer|coplayers|opponents|peers") ||
                             (mentions(name, NULL, "co") && mentions(name, "player", NULL));
    const int32_t asked = option_choice(s->source->t->options, OPTION_COUNT, -1);
    if (asked < 0 && !corners && !says_others && !mentions(name, "total", NULL))
        return source_refuse(
            s->source, s->rows[s->body].line,
            "this Schelling diagram does not show whether it counts all cooperators "
            "or only the co-players; add --count total or --count others");
    *total = asked >= 0 ? asked == 0 : corners || !says_others;
    source_note(s->source, "a Schelling diagram of %zu players that counts %s, as %s%s%s",
                s->count - s->body - *total,
                *total ? "all cooperators (total)" : "only the co-players (others)",
                asked >= 0 ? "--count says"
                : corners  ? "its blank corners show"
                           : "its header says",
                *total && !corners ? "; the two corners where nobody earns are ignored" : "",
                d->named || corners ? "" : "; the first reward is taken as the cooperator's");
    return true;
}

static bool build(sheet *s, rtmx_game **game, diagram *d, size_t *order) {
    const size_t rows = s->count - s->body;
    const size_t misfit = sort_rows(order, s, d->count);
    if (misfit != SIZE_MAX)
        return source_refuse(
            s->source, s->rows[misfit].line,
            "the count '%.20s' is out of place; give one row for each count from 0 up",
            sheet_cell(s, &s->rows[misfit], d->count));
    if (mentions(heading(s, d->count), "defect", "nd|d"))
        reverse(order, rows);
    bool total = false;
    if (!choose_count(s, d, order, &total))
        return false;
    const size_t n = rows - total;
    if (n < 2 || n > LIMIT_PLAYERS)
        return source_refuse(s->source, s->rows[s->body].line,
                             "that makes %zu players; give rows for 2 to the limit of %d", n,
                             LIMIT_PLAYERS);
    cells rewards;
    if (!cells_init(s->source->t, &rewards, 2 * n))
        return false;
    sheet_settle_decimals(s, s->body, d->reward, 2);
    for (size_t i = 0; i < 2 * n && task_ok(s->source->t); i++) {
        const sheet_row *row = &s->rows[order[i / 2 + (total && i % 2 == COOPERATE)]];
        if (s->header && row->width > s->header->width)
            source_refuse(s->source, row->line,
                          "this row has more cells than the header; quote any cell "
                          "that holds the separator");
        else
            sheet_put(s, &rewards, i, sheet_cell(s, row, d->reward[i % 2]), row, d->reward[i % 2]);
    }
    if (task_ok(s->source->t) && snap_cells(s->source, &rewards))
        *game = schelling_new(&rewards);
    cells_clear(&rewards);
    return task_ok(s->source->t);
}

bool read_schelling(sheet *s, rtmx_game **game) {
    if (!source_allow(s->source, SHEET_OPTIONS | BIT(OPTION_COUNT) | BIT(OPTION_PAYOFFS),
                      "a Schelling diagram"))
        return false;
    diagram d;
    bool found = find_diagram(&d, s);
    if (s->source->t->options->text[OPTION_PAYOFFS]) {
        size_t *picked = NULL;
        size_t count = 0;
        found = d.named = sheet_pick(s, &picked, &count, OPTION_PAYOFFS) && count == 2;
        if (found)
            memcpy(d.reward, picked, sizeof d.reward);
        mem_free(picked);
    }
    if (!found)
        return source_refuse(s->source, s->rows[s->body].line,
                             "cannot tell which two columns hold the rewards to a cooperator and a "
                             "defector; name them in that order with --payoffs");
    size_t *order = mem_new(s->count, sizeof *order);
    build(s, game, &d, order);
    mem_free(order);
    return task_ok(s->source->t);
}
