/* A table with a row for each profile, or a log with a row for each episode. */
#include "base/limits.h"
#include "base/memory.h"
#include "format/table/plays.h"
#include "format/table/tables.h"

static char **name_players(const input *in) {
    const sheet *s = in->chosen->s;
    const column_list *actions = &in->chosen->columns[ROLE_ACTION];
    if (!s->header || s != &in->rows) /* the parts of a tuple have no names of their own */
        return NULL;
    char **names = mem_new(actions->count, sizeof *names);
    for (size_t i = 0; i < actions->count; i++)
        names[i] = mem_string(sheet_heading(s, actions->items[i]));
    return names;
}

/* Gives the sheet's body each row as often as its tally says. The rows are for mem_free. */
static bool repeat_rows(sheet *s, size_t column) {
    const sheet_row *rows = s->rows;
    const size_t count = s->count;
    s->rows = mem_copy(rows, s->count = s->body, sizeof *rows);
    for (size_t r = s->body; r < count && task_ok(s->source->t); r++) {
        const bool none = sheet_whole_number(sheet_cell(s, &rows[r], column)) == 0;
        size_t times = none ? 0 : summary_count(s, &rows[r], column);
        if (s->count + times > LIMIT_TALLIED_EPISODES)
            return source_refuse(
                s->source, rows[r].line,
                "the tallies are past the limit of %d episodes; give each profile's mean instead",
                LIMIT_TALLIED_EPISODES);
        if (task_afford(s->source->t,
                        mem_bytes(s->count + times, 4 * sizeof *rows + s->used * sizeof(uint32_t))))
            while (times--)
                *MEM_PUSH(s->rows, s->count) = rows[r];
    }
    return task_ok(s->source->t) &&
           (s->count > s->body ||
            source_refuse(s->source, sheet_top_line(s), "every tally is 0; give some episodes"));
}

bool read_profiles(input *in, rtmx_game **game) {
    const reading *r = in->chosen;
    sheet *s = r->s;
    sheet_row *const rows = s->rows;
    const size_t count = s->count;
    if (sheet_fits_header(s) && (input_options(in)->tally != TALLY_REPEATS ||
                                 repeat_rows(s, reading_column(r, ROLE_TALLY)))) {
        const plays all = {.s = s,
                           .r = r,
                           .episodes = s->count - s->body,
                           .players = r->columns[ROLE_ACTION].count,
                           .paid = r->columns[ROLE_PAYOFF].count,
                           .action = r->columns[ROLE_ACTION].items,
                           .payoff = r->columns[ROLE_PAYOFF].items};
        source_account(s->source, "a table or log of %zu episode%s%s", all.episodes,
                       text_plural(all.episodes), s->rows == rows ? ", one to a row" : "");
        plays_game(&all, name_players(in), game);
    }
    if (s->rows != rows)
        mem_free(s->rows);
    s->rows = rows;
    s->count = count;
    return task_ok(s->source->t);
}
