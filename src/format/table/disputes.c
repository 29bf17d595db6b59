/* What the rows of a log say against averaging them. Nothing is decided here, so doubles will do.
 */
#include <math.h>

#include "base/limits.h"
#include "base/memory.h"
#include "format/detect/header.h"
#include "format/table/plays.h"

enum {
    LEAST_TOTALLED = 6,
    MOST_TOTALLED = 2000,
    SAMPLED_EPISODES = 2000,
    MOST_TREATMENTS = 12,
    MOST_COLUMNS = 200
};

/* Fisher's ratio that chance seldom passes, once there are a few episodes to a group. */
static const double PLAIN_RATIO = 8;

/* A total moves one way on most rows, and the other way only when a new match starts it again. */
static bool is_running_total(const plays *p, size_t player) {
    const size_t count = LESSER(p->episodes, MOST_TOTALLED);
    size_t rises = 0;
    size_t falls = 0;
    double before = 0;
    for (size_t e = 0; e < count; e++) {
        const double size = fabs(sheet_rough_number(plays_payoff(p, e, player)));
        rises += e && size > before;
        falls += e && size < before;
        before = size;
    }
    return count >= LEAST_TOTALLED && 2 * rises >= count &&
           (falls == 0 || (count > 4 * LEAST_TOTALLED && 5 * falls <= rises));
}

#define RUNNING_TOTAL "%s looks like a running total, but is averaged as each episode's own payoff"

static bool dispute_running_totals(const plays *p) {
    source *s = p->s->source;
    size_t i = 0;
    while (i < LESSER(p->paid, LIMIT_TABLE_PLAYERS) &&
           !(column_tags(p->s, plays_payoff_column(p, i)) & TAG(RUNNING)) &&
           !is_running_total(p, i))
        i++;
    if (i == LESSER(p->paid, LIMIT_TABLE_PLAYERS))
        return false;
    const char *name = sheet_list_columns(p->s, &(size_t){plays_payoff_column(p, i)}, 1);
    if (p->r && !s->t->options->payoffs) {
        source_assume(s, sheet_top_line(p->s), RUNNING_TOTAL, name);
        reading_offer(p->r);
    } else {
        source_remark(s, RUNNING_TOTAL, name);
    }
    return true;
}

/* Some of the episodes, sorted into groups by their profiles and by one column. */
typedef struct {
    size_t episodes, groups, values;
    double squares; /* of the first and the last player's payoffs, about their groups' means */
} grouping;

static grouping group_by(const plays *p, const labels *actions, size_t column) {
    key_index groups = {0};
    key_index values = {0};
    text_buffer key = {0};
    grouping g = {0};
    double(*sums)[3] = mem_new(SAMPLED_EPISODES, sizeof *sums); /* a count, and two means */
    for (; g.episodes < LESSER(p->episodes, SAMPLED_EPISODES) && values.count <= MOST_TREATMENTS;
         g.episodes++) {
        const size_t e = g.episodes * GREATER(p->episodes, SAMPLED_EPISODES) / SAMPLED_EPISODES;
        const char *cell = sheet_cell(p->s, plays_row(p, e, 0), column);
        key.length = 0;
        text_add(&key, (const char *)(actions->chosen + e * p->players),
                 p->players * sizeof(uint32_t));
        text_add_string(&key, cell);
        index_add(&values, cell, strlen(cell));
        double *sum = sums[index_add(&groups, key.data, key.length)];
        sum[0]++;
        for (size_t k = 1; k <= 2; k++) {
            const double payoff = sheet_rough_number(plays_payoff(p, e, k == 1 ? 0 : p->paid - 1));
            const double step = payoff - sum[k];
            sum[k] += step / sum[0];
            g.squares += step * (payoff - sum[k]);
        }
    }
    g.groups = groups.count;
    g.values = values.count;
    index_clear(&groups);
    index_clear(&values);
    mem_free(key.data);
    mem_free(sums);
    return g;
}

/* Whether payoffs at one profile differ by the column, by an analysis of variance. */
static bool tells_games_apart(const plays *p, const labels *actions, size_t column,
                              const grouping *all) {
    const uint64_t tags = column_tags(p->s, column);
    const heading_kind kind = kind_of_tags(tags);
    if (kind == HEADING_PAYOFF || kind == HEADING_STATISTIC ||
        (tags & (TAG(SUM) | TAG(REMARK) | TAG(COST))))
        return false;
    const grouping own = group_by(p, actions, column);
    if (own.values > MOST_TREATMENTS || own.groups == all->groups || (tags & TAG(TREATMENT)))
        return (tags & TAG(TREATMENT)) && own.values > 1;
    if (own.episodes < own.groups + 4)
        return kind == HEADING_UNKNOWN && 4 * own.values <= own.episodes &&
               2 * own.squares < all->squares;
    return (all->squares - own.squares) * (double)(own.episodes - own.groups) >
           PLAIN_RATIO * own.squares * (double)(own.groups - all->groups);
}

void plays_dispute(const plays *p, const labels *actions) {
    const sheet *s = p->s;
    if (dispute_running_totals(p) || !p->r)
        return;
    const grouping all = group_by(p, actions, NO_COLUMN);
    const column_role *roles = reading_roles(p->r);
    for (size_t k = 0; k < LESSER(s->used, MOST_COLUMNS) && all.squares > 0; k++) {
        const size_t c = s->columns[k];
        if ((roles[c] != ALL_ROLES && roles[c] != ROLE_EPISODE) ||
            !tells_games_apart(p, actions, c, &all))
            continue;
        const char *name = sheet_list_columns(s, &c, 1);
        source_assume(s->source, sheet_top_line(s),
                      "the payoffs at one profile seem to depend on %s, but all its values are "
                      "averaged into one game",
                      name);
        reading_offer(p->r);
        break;
    }
}
