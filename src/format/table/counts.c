/* A table of counts, with a row for each way to spread the players over the actions. */
#include "base/limits.h"
#include "base/memory.h"
#include "format/cell/snap.h"
#include "format/detect/propose.h"
#include "format/table/tables.h"
#include "game/symmetric/symmetric.h"

enum { SPELLED_COUNTS = 12 };

typedef struct {
    sheet *s;
    const reading *r;
    uint32_t actions;
    uint32_t *order;  /* the position among the columns of each of the game's actions */
    uint32_t *counts; /* of the row in hand */
    count_layout layout;
    cells rewards;
    size_t *lines; /* that gave each reward, or 0 */
} counts_file;

static size_t column_of(const counts_file *f, column_role role, uint32_t action) {
    return f->r->columns[role].items[f->order[action]];
}

/* They are numbers from 1 where no heading gives them, and one that is C comes first. */
static char **name_actions(counts_file *f) {
    char **names = mem_new(f->actions, sizeof *names);
    for (uint32_t a = 0; a < f->actions; a++) {
        const char *heading = sheet_heading(f->s, f->r->columns[ROLE_COUNT].items[a]);
        char *name = f->r->why[ROLE_COUNT] == BY_HEADING ? mem_string(counts_suffix(heading, 'n'))
                                                         : text_format("%u", a + 1);
        uint32_t at = a;
        for (; at > 0 && game_role(name) == COOPERATE && game_role(names[0]) != COOPERATE; at--) {
            names[at] = names[at - 1];
            f->order[at] = f->order[at - 1];
        }
        names[at] = name;
        f->order[at] = a;
    }
    game_name_distinctly(names, f->actions);
    return names;
}

/* Returns their sum, or 0 after an error. */
static size_t read_row_counts(counts_file *f, const sheet_row *row) {
    size_t sum = 0;
    for (uint32_t a = 0; a < f->actions; a++) {
        const char *cell = sheet_cell(f->s, row, column_of(f, ROLE_COUNT, a));
        const size_t count = sheet_whole_number(cell);
        if (count > LIMIT_PLAYERS)
            return source_refuse(
                f->s->source, row->line,
                "'%.40s' is not a count of players; give whole numbers, and not shares", cell);
        f->counts[a] = (uint32_t)count;
        sum += count;
    }
    return sum ? sum : source_refuse(f->s->source, row->line, "this row counts nobody; remove it");
}

static bool read_row(counts_file *f, const sheet_row *row) {
    source *s = f->s->source;
    const size_t sum = read_row_counts(f, row);
    if (sum && sum != f->layout.players)
        return source_refuse(s, row->line,
                             "this row counts %zu players, and the first %u; give one size of "
                             "group, and a column n_ACTION and u_ACTION for every action",
                             sum, f->layout.players);
    for (uint32_t a = 0; a < f->actions && task_ok(s->t); a++) {
        if (!f->counts[a])
            continue;
        const size_t cell = counts_cell(&f->layout, a, f->counts);
        const size_t column = column_of(f, ROLE_PAYOFF, a);
        if (f->lines[cell])
            return source_refuse(
                s, row->line, "line %zu already gives these counts; keep one row, with the means",
                f->lines[cell]);
        f->lines[cell] = row->line;
        sheet_put_payoff(f->s, &f->rewards, cell, sheet_cell(f->s, row, column), row, column);
    }
    return task_ok(s->t);
}

static bool has_row(const counts_file *f, const uint32_t *counts) {
    uint32_t taken = 0;
    while (!counts[taken])
        taken++;
    return f->lines[counts_cell(&f->layout, taken, counts)] > 0;
}

static bool check_whole(const counts_file *f, char *const *names) {
    uint32_t *counts = counts_first(f->layout.players, f->actions);
    bool whole = true;
    while ((whole = has_row(f, counts)) && counts_next(counts, f->actions))
        continue;
    text_buffer text = {0};
    for (uint32_t a = 0, said = 0; !whole && a < f->actions && said < SPELLED_COUNTS; a++)
        if (counts[a])
            text_printf(&text, "%s%u at %.20s", said++ ? " and " : "", counts[a], names[a]);
    if (!whole)
        source_refuse(f->s->source, f->s->rows[f->s->count - 1].line,
                      "the table ends here, with no row for %s; add every way to spread the "
                      "players, or state the rule with --payoff",
                      text.data);
    mem_free(text.data);
    mem_free(counts);
    return whole;
}

static bool read_rows(counts_file *f, char *const *names) {
    const sheet *s = f->s;
    task *t = s->source->t;
    const size_t players = read_row_counts(f, &s->rows[s->body]);
    if (!players)
        return false;
    if (!symmetric_fits(t, players, f->actions))
        return task_locate(t, s->source->name, s->rows[s->body].line);
    f->layout = counts_layout(players, f->actions);
    const size_t count = f->layout.rows * f->actions;
    if (!task_afford(t, count * (CELL_BYTES + sizeof *f->lines)) ||
        !cells_init(t, &f->rewards, count))
        return false;
    f->lines = mem_new(count, sizeof *f->lines);
    for (size_t r = s->body; r < s->count; r++)
        if (!read_row(f, &s->rows[r]))
            return false;
    source_account(s->source, "a table of counts for %zu players with %u actions", players,
                   f->actions);
    return check_whole(f, names) && snap_payoffs(s->source, &f->rewards);
}

bool read_counts(input *in, rtmx_game **game) {
    const reading *r = in->chosen;
    const uint32_t actions = (uint32_t)r->columns[ROLE_COUNT].count;
    counts_file f = {.s = r->s,
                     .r = r,
                     .actions = actions,
                     .order = mem_new(actions, sizeof *f.order),
                     .counts = mem_new(actions, sizeof *f.counts)};
    char **names = name_actions(&f);
    if (sheet_fits_header(f.s) && read_rows(&f, names)) {
        *game = symmetric_new(&f.rewards, f.layout.players, actions);
        (*game)->shared_actions = names;
        names = NULL;
        if (actions > 2)
            symmetric_prefer_alike(*game);
    }
    mem_free_strings(names, actions);
    cells_clear(&f.rewards);
    counts_layout_clear(&f.layout);
    mem_free(f.lines);
    mem_free(f.order);
    mem_free(f.counts);
    return task_ok(in->source->t);
}
