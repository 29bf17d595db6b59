/* A row for each profile or episode. The options give the roles of the columns, or else the
 * headings do, or else their order does, as far as no heading speaks against it. */
#include <math.h>

#include "base/limits.h"
#include "base/memory.h"
#include "format/detect/propose.h"

enum {
    MOST_EXAMINED =
        LIMIT_TABLE_PLAYERS, /* columns of each sort, which is all that a table can have */
    LEAST_ROUNDS =
        4, /* so many rounds of two players have the shape of a game with as many actions */
    FEW_ACTIONS =
        3 /* actions are few, or their profiles are all there; names of nodes are neither */
};

#define ACTIONS(r) (&(r)->columns[ROLE_ACTION])
#define PAYOFFS(r) (&(r)->columns[ROLE_PAYOFF])

static void add(column_list *list, size_t column) {
    *MEM_PUSH(list->items, list->count) = column;
}

static double rows_of(const sheet *s) {
    return (double)(s->count - s->body);
}

/* What is doubted is not recommended, so this offers nothing. */
static bool refuse_column(const sheet *s, size_t column, const char *reason) {
    return sheet_refuse(s, "%s %s; name the columns with --actions and --payoffs%s",
                        sheet_list_columns(s, &column, 1), reason,
                        s->header ? "" : ", or the ends of a network's edges with --edges");
}

static void assume_columns(const reading *r) {
    source_assume(
        r->s->source, sheet_top_line(r->s),
        "the file does not say so, but the actions are taken from %s, and the payoffs from %s",
        reading_words(r, ROLE_ACTION), reading_words(r, ROLE_PAYOFF));
    reading_offer(r);
}

/* ---- Columns that need no role ---- */

/* A total beside the players' own payoffs, or words about them: it follows from a play. */
static bool is_consequence(const sheet *s, size_t column) {
    if (column_tags(s, column) & TAG(REMARK))
        return column_kind(s, column) != HEADING_PAYOFF && !column_is_numeric(s, column) &&
               (column_kind(s, column) == HEADING_UNKNOWN || column_cells(s, column)->prose);
    size_t payoffs = 0;
    for (size_t k = 0; k < s->used && payoffs < 2 && (column_tags(s, column) & TAG(SUM)); k++)
        payoffs += column_kind(s, s->columns[k]) == HEADING_PAYOFF &&
                   !(column_tags(s, s->columns[k]) & TAG(SUM));
    return payoffs == 2 || column_is_summary(s, column);
}

static bool is_bare_opponent(const sheet *s, size_t column) {
    return (column_tags(s, column) & TAG(OTHER)) &&
           heading_is_all(sheet_heading(s, column), TAG(OTHER));
}

/* It is known to be no part of the game, or it cannot tell two episodes apart. */
static bool is_aside(const sheet *s, size_t column) {
    if ((s->indexed && column == s->columns[0]) || column_kind(s, column) >= HEADING_CLOCK ||
        is_consequence(s, column))
        return true;
    const column_profile *seen = column_cells(s, column);
    /* Beside "opponent action", the column "opponent" says only who that was. */
    for (size_t k = 0; k < s->used && is_bare_opponent(s, column); k++)
        if ((column_tags(s, s->columns[k]) & TAG(OTHER)) &&
            column_kind(s, s->columns[k]) == HEADING_ACTION && !is_bare_opponent(s, s->columns[k]))
            return true;
    return (column_tags(s, column) & TAG(LAGGED) && s->used > 6) ||
           (s->header && !*sheet_heading(s, column) && column_is_clock(s, column, LEAST_ROUNDS)) ||
           (seen->constant && column_kind(s, column) == HEADING_UNKNOWN && !seen->numeric) ||
           (seen->constant && !*sheet_cell(s, &s->rows[s->body], column));
}

static column_list columns_in_play(const sheet *s) {
    column_list list = {0};
    for (size_t k = 0; k < s->used; k++)
        if (!is_aside(s, s->columns[k]))
            add(&list, s->columns[k]);
    return list;
}

/* How many profiles the actions make. Where those are far more than the rows, it may be too few. */
static double count_profiles(const reading *r) {
    const double most = 4 + 4 * rows_of(r->s);
    double profiles = 1;
    for (size_t i = 0; i < LESSER(ACTIONS(r)->count, MOST_EXAMINED); i++) {
        const double enough = PAYOFFS(r)->count == 1 ? sqrt(most) : most / profiles;
        profiles *=
            (double)columns_count_values(r->s, &ACTIONS(r)->items[i], 1, 4 + (size_t)enough);
    }
    return profiles;
}

/* Rows are averaged over a column that is left out. The reader checks whether that matters. But a
 * treatment always does, and where position gave the roles, the column may be one of the game's. */
static bool check_rest(const reading *r) {
    const sheet *s = r->s;
    const bool pooled = options_pool_players(sheet_options(s));
    const bool guessed = r->why[ROLE_PAYOFF] == BY_POSITION;
    bool opponent = false; /* beside a column that says whose row this is, it may say the same */
    for (size_t i = 0; i < ACTIONS(r)->count; i++)
        opponent |= is_bare_opponent(s, ACTIONS(r)->items[i]);
    const column_role *roles = reading_roles(r);
    size_t odd = NO_COLUMN;
    for (size_t k = 0; k < s->used && odd == NO_COLUMN; k++) {
        const size_t c = s->columns[k];
        if (roles[c] != ALL_ROLES)
            continue;
        const bool matters = column_names_a_seat(s, c) ? opponent || (guessed && !pooled)
                             : guessed                 ? !is_aside(s, c)
                                                       : column_tags(s, c) & TAG(TREATMENT);
        odd = matters && !column_cells(s, c)->constant ? c : NO_COLUMN;
        /* "round, x, y, z" may have a row for each player x. */
        if (guessed && PAYOFFS(r)->count == 1 && column_kind(s, c) == HEADING_CLOCK)
            odd = ACTIONS(r)->items[0];
    }
    if (odd == NO_COLUMN || (!pooled && rows_of(s) <= count_profiles(r)))
        return true;
    if (guessed || !(column_tags(s, odd) & TAG(TREATMENT)))
        return refuse_column(s, odd,
                             "is not clearly an action or a payoff, and may tell rows apart");
    sheet_refuse(s, "%.40s may tell several games apart; keep the rows of one, or average them all",
                 sheet_heading(s, odd));
    return reading_offer(r);
}

/* ---- What speaks against columns that nobody has named ---- */

/* A column whose heading has another role, or lacks what the others in the list have. */
static size_t odd_one_out(const sheet *s, const column_list *list, heading_kind kind) {
    const uint64_t measures = TAG(MEASURE) | TAG(SUM) | TAG(MEAN) | TAG(LAGGED);
    bool named =
        false; /* in "player, opponent" the first is an action; in "player, action" it is not */
    for (size_t k = 0; k < list->count; k++)
        named |= column_kind(s, list->items[k]) == kind &&
                 (kind == HEADING_PAYOFF || !(column_tags(s, list->items[k]) & TAG(OTHER)));
    char *first = heading_only(sheet_heading(s, list->items[0]), measures);
    size_t odd = NO_COLUMN;
    for (size_t k = 0; k < list->count; k++) {
        const size_t c = list->items[k];
        const uint64_t tags = column_tags(s, c);
        char *own = heading_only(sheet_heading(s, c), measures);
        if (column_kind(s, c) == HEADING_UNKNOWN ? named && !(tags & (TAG(OTHER) | TAG(DEED)))
                                                 : column_kind(s, c) != kind)
            odd = c;
        if (kind == HEADING_PAYOFF &&
            ((tags & (TAG(SHARED) | TAG(QUANTILE))) || strcmp(own, first) != 0))
            odd = *own || !*first ? c : list->items[0];
        /* Nothing in "move, strategy" says that they belong to two players. */
        if (kind == HEADING_ACTION &&
            ((tags & TAG(LAGGED)) ||
             (k && (tags & TAG(ACTION)) && !(tags & TAG(OTHER)) &&
              heading_is_all(sheet_heading(s, c), TAG(ACTION)) &&
              heading_is_all(sheet_heading(s, list->items[0]), TAG(ACTION)) &&
              !text_same(sheet_heading(s, c), sheet_heading(s, list->items[0])))))
            odd = c;
        mem_free(own);
    }
    mem_free(first);
    return odd;
}

/* Payoffs may well be sorted, so any heading speaks for them. Actions need one that says so. */
static size_t find_clock(const sheet *s, const column_list *list, heading_kind kind) {
    for (size_t k = 0; k < LESSER(list->count, MOST_EXAMINED); k++) {
        const size_t c = list->items[k];
        const char *heading = sheet_heading(s, c);
        if (kind == HEADING_ACTION
                ? column_kind(s, c) != kind && column_is_clock(s, c, LEAST_ROUNDS)
                : (!*heading || sheet_looks_numeric(heading)) &&
                      column_is_clock(s, c, LEAST_ROUNDS + 1))
            return c;
    }
    return NO_COLUMN;
}

static bool check_payoffs(const reading *r) {
    const sheet *s = r->s;
    const size_t first = PAYOFFS(r)->items[0];
    const size_t odd = odd_one_out(s, PAYOFFS(r), HEADING_PAYOFF);
    uint64_t actions = 0;
    for (size_t i = 0; i < ACTIONS(r)->count; i++)
        actions |= column_tags(s, ACTIONS(r)->items[i]);
    if (odd != NO_COLUMN)
        return refuse_column(s, odd, "does not look like a player's payoff");
    /* A lone total is one player's, over many turns, only if the headings single that player out.
     */
    if (PAYOFFS(r)->count == 1 && !(actions & TAG(OTHER)) &&
        (column_tags(s, first) & (TAG(SUM) | TAG(TEAM))) && !(column_tags(s, first) & TAG(RUNNING)))
        return refuse_column(s, first,
                             "may be what all players earn together, and not the first alone");
    if (column_kind(s, first) != HEADING_UNKNOWN || !(column_tags(s, first) & TAG(COST)) ||
        column_cells(s, first)->negative || sheet_options(s)->costs)
        return true;
    sheet_refuse(s, "%.40s looks like a cost, of which less is better", sheet_heading(s, first));
    source_offer(s->source, OPTION_COSTS, "yes");
    return reading_offer(r);
}

static bool check_unnamed(reading *r, bool actions, bool payoffs) {
    const sheet *s = r->s;
    size_t odd = NO_COLUMN;
    if (payoffs && !check_payoffs(r))
        return false;
    if (actions && (odd = odd_one_out(s, ACTIONS(r), HEADING_ACTION)) != NO_COLUMN)
        return refuse_column(s, odd, "does not look like a player's action");
    if ((actions && (odd = find_clock(s, ACTIONS(r), HEADING_ACTION)) != NO_COLUMN) ||
        (payoffs && (odd = find_clock(s, PAYOFFS(r), HEADING_PAYOFF)) != NO_COLUMN))
        return refuse_column(s, odd, "only rises, like a clock, a row counter or a running total");
    return (!payoffs && PAYOFFS(r)->count > 1) || owners_align(r) ||
           refuse_column(s, PAYOFFS(r)->items[0],
                         "and the other payoffs cannot be matched with actions");
}

static bool could_be_payoffs(const sheet *s, size_t column) {
    return column_kind(s, column) == HEADING_UNKNOWN && column_is_numeric(s, column) &&
           !column_could_name_play(s, column);
}

static bool refuse_no_payoffs(const sheet *s) {
    return sheet_refuse(s, "there are actions here, but no payoffs; add a column for each player, "
                           "name those that hold them with --payoffs, or leave the file out and "
                           "state the rule with --payoff or --cooperator");
}

/* ---- By option ---- */

/* The list that no option gives: the columns whose headings have its role, or all that could. */
static void take_the_rest(reading *r, column_role role, const column_list *other) {
    const heading_kind kind = role == ROLE_ACTION ? HEADING_ACTION : HEADING_PAYOFF;
    column_list rest = columns_in_play(r->s);
    size_t headed = 0;
    size_t possible = 0;
    for (size_t pass = 0; pass < 2; pass++) {
        const bool any = headed != other->count &&
                         (possible == other->count || headed < (role == ROLE_ACTION ? 2 : 1));
        for (const size_t *c = rest.items; rest.count && c < rest.items + rest.count; c++) {
            const bool named = column_kind(r->s, *c) == kind;
            if (column_list_has(other, *c) ||
                (role == ROLE_PAYOFF && !named && !could_be_payoffs(r->s, *c)))
                continue;
            headed += !pass && named;
            possible += !pass;
            if (pass && (named || any))
                reading_add(r, role, *c, any ? BY_POSITION : BY_HEADING);
        }
    }
    mem_free(rest.items);
}

static bool follow_options(reading *r) {
    const sheet *s = r->s;
    const rtmx_options *options = sheet_options(s);
    r->why[ROLE_ACTION] = r->why[ROLE_PAYOFF] = BY_OPTION;
    if ((options->actions && !sheet_pick(s, ACTIONS(r), OPTION_ACTIONS, options->actions)) ||
        (options->payoffs && !sheet_pick(s, PAYOFFS(r), OPTION_PAYOFFS, options->payoffs)))
        return false;
    if (!options->actions)
        take_the_rest(r, ROLE_ACTION, PAYOFFS(r));
    if (!options->payoffs)
        take_the_rest(r, ROLE_PAYOFF, ACTIONS(r));
    const size_t players = ACTIONS(r)->count;
    if (!PAYOFFS(r)->count)
        return refuse_no_payoffs(s);
    if (players == 1 && PAYOFFS(r)->count == 1)
        return sheet_refuse(s, "that is the action and the payoff of one player; for a log with a "
                               "row for each player, add --episode and --player");
    if (players < 2 || (players != PAYOFFS(r)->count && PAYOFFS(r)->count != 1))
        return sheet_refuse(s,
                            "that makes %zu columns of actions and %zu of payoffs; name one for "
                            "each player with both --actions and --payoffs",
                            players, PAYOFFS(r)->count);
    bool *acts = mem_new(s->columns[s->used - 1] + 1, sizeof *acts);
    for (size_t k = 0; k < players + PAYOFFS(r)->count; k++) {
        const size_t c = k < players ? ACTIONS(r)->items[k] : PAYOFFS(r)->items[k - players];
        if (acts[c])
            sheet_refuse(s, "column %zu is named as an action and again; give each column one role",
                         c + 1);
        acts[c] = k < players;
    }
    mem_free(acts);
    if (!task_ok(s->source->t) || (options->actions && options->payoffs))
        return task_ok(s->source->t);
    if (check_unnamed(r, !options->actions, !options->payoffs) &&
        r->why[ROLE_PAYOFF] == BY_POSITION)
        assume_columns(r);
    return task_ok(s->source->t);
}

/* ---- By heading ---- */

/* The Axelrod library's file of interactions has a row for each side of each match. */
static bool match_axelrod(reading *r) {
    const sheet *s = r->s;
    const size_t own = sheet_column_headed(s, "Player name");
    const size_t other = sheet_column_headed(s, "Opponent name");
    const size_t score = sheet_column_headed(s, "Score");
    const size_t turns = sheet_column_headed(s, "Turns");
    const size_t mean = sheet_column_headed(s, "Score per turn");
    if (own == NO_COLUMN || other == NO_COLUMN || score == NO_COLUMN ||
        sheet_column_headed(s, "Interaction index") == NO_COLUMN)
        return false;
    const bool uneven =
        turns != NO_COLUMN && mean != NO_COLUMN && !column_cells(s, turns)->constant;
    reading_add(r, ROLE_ACTION, own, BY_HEADING);
    reading_add(r, ROLE_ACTION, other, BY_HEADING);
    reading_add(r, ROLE_PAYOFF, uneven ? mean : score, BY_HEADING);
    return true;
}

static bool match_owners(reading *r) {
    const sheet *s = r->s;
    column_list among = {0};
    for (size_t k = s->indexed; s->header && k < s->used; k++) {
        const size_t c = s->columns[k];
        if (*sheet_heading(s, c) && !(column_tags(s, c) & (TAG(LAGGED) | TAG(TIME))) &&
            column_kind(s, c) != HEADING_STATISTIC && !is_consequence(s, c))
            add(&among, c);
    }
    const bool matched = owners_match(r, &among);
    mem_free(among.items);
    return matched;
}

static bool has_a_payoff_each(const reading *r) {
    return ACTIONS(r)->count >= 2 &&
           (PAYOFFS(r)->count == ACTIONS(r)->count || PAYOFFS(r)->count == 1);
}

/* Payoffs are what the headings call so. So are actions, or failing those the deeds that headings
 * name, such as "cooperated", or failing those the columns of words. */
static bool sort_by_heading(reading *r, const column_list *columns) {
    const sheet *s = r->s;
    for (size_t pass = 0; pass < 3 && !has_a_payoff_each(r); pass++) {
        reading_drop(r, ROLE_ACTION);
        for (size_t k = 0; k < columns->count; k++) {
            const size_t c = columns->items[k];
            if (column_kind(s, c) == HEADING_PAYOFF && pass == 0 && !column_cells(s, c)->prose)
                reading_add(r, ROLE_PAYOFF, c, BY_HEADING);
            else if (column_kind(s, c) == HEADING_ACTION ||
                     (column_kind(s, c) == HEADING_UNKNOWN &&
                      (pass == 1 ? (column_tags(s, c) & TAG(DEED)) != 0
                                 : pass && !column_is_numeric(s, c))))
                reading_add(r, ROLE_ACTION, c, pass == 2 ? BY_CELLS : BY_HEADING);
        }
    }
    return has_a_payoff_each(r);
}

/* ---- By position ---- */

/* Half the columns are headed as payoffs, or as actions; or words and numbers come in equal parts;
 * or else actions come first, and then a payoff for each, or a single one. Numbered actions are
 * whole, and what never changes is rather a remark. */
static bool sort_by_position(reading *r, const column_list *columns) {
    const sheet *s = r->s;
    size_t words = 0;
    const heading_kind half =
        2 * PAYOFFS(r)->count == columns->count ? HEADING_PAYOFF : HEADING_ACTION;
    size_t headed = 0;
    reading_drop(r, ROLE_ACTION);
    reading_drop(r, ROLE_PAYOFF);
    for (size_t k = 0; k < columns->count; k++) {
        words += !column_is_numeric(s, columns->items[k]);
        headed += column_kind(s, columns->items[k]) == half;
    }
    const bool by_cells = 2 * words == columns->count || (words > 1 && words + 1 == columns->count);
    const size_t n = columns->count == 3 ? 2 : columns->count / 2;
    bool fits = columns->count >= 3 && (by_cells || columns->count == 3 || columns->count % 2 == 0);
    for (size_t k = 0; k < columns->count && fits; k++) {
        const column_profile *seen = column_cells(s, columns->items[k]);
        const bool action =
            by_cells ? !seen->numeric
            : 2 * headed == columns->count
                ? (column_kind(s, columns->items[k]) == half) == (half == HEADING_ACTION)
                : k < n;
        fits = action ? !seen->constant && !(seen->numeric && seen->fractions) && !seen->prose
                      : seen->numeric && !column_could_name_play(s, columns->items[k]);
        reading_add(r, action ? ROLE_ACTION : ROLE_PAYOFF, columns->items[k],
                    by_cells && action ? BY_CELLS : BY_POSITION);
    }
    return fits;
}

static bool refuse_unknown(const sheet *s, const column_list *columns) {
    size_t kinds[HEADING_STATISTIC + 1] = {0};
    size_t numbers = 0;
    for (size_t k = 0; k < columns->count; k++) {
        kinds[column_kind(s, columns->items[k])]++;
        numbers += could_be_payoffs(s, columns->items[k]);
    }
    if (kinds[HEADING_ACTION] > 1 && !kinds[HEADING_PAYOFF] && !numbers)
        return refuse_no_payoffs(s);
    /* A row with more cells than the rest usually has decimal commas, or a stray separator. */
    const sheet_row *row = &s->rows[s->body];
    const size_t usual = s->header ? s->header->width + s->header_shift : row->width;
    while (row < &s->rows[s->count - 1] && row->width <= usual)
        row++;
    if (row->width > usual)
        return source_refuse(s->source, row->line,
                             "this row has %zu cells, not %zu; quote any cell that holds the "
                             "separator, or name the columns with --actions and --payoffs",
                             row->width, usual);
    return sheet_refuse(s,
                        "these %zu columns are not an action for each player and then a payoff for "
                        "each; name them with --actions and --payoffs, adding --episode if each "
                        "row is one player's, or name a network's --edges",
                        s->used - s->indexed);
}

/* Where only position speaks, the rows must look like a table. A square of numbers is rather one
 * player's matrix, and pairs of numbers a grid, unless they list each profile once. */
static fit judge_positions(reading *r, bool spread) {
    sheet *s = r->s;
    const double profiles = count_profiles(r);
    const double players = (double)LESSER(ACTIONS(r)->count, MOST_EXAMINED);
    const bool lone = PAYOFFS(r)->count == 1;
    const bool once =
        profiles == rows_of(s) &&
        (double)columns_count_values(s, ACTIONS(r)->items, ACTIONS(r)->count, SIZE_MAX) == profiles;
    matrix_block b;
    const bool square = block_find(&b, s) && b.rows == b.columns;
    if (column_is_numeric(s, ACTIONS(r)->items[1]) && (spread || square) && !once)
        return FIT_NO;
    /* Only a table that could be whole stands in the way of a network. */
    if ((lone && rows_of(s) < 4) ||
        (sheet_options(s)->given[OPTION_BASE] && profiles > rows_of(s)) ||
        (profiles > 2 * rows_of(s) && (players == 2 || profiles > pow(FEW_ACTIONS, players))))
        return lone ? FIT_NO : FIT_POSSIBLE;
    if (s->header || !once || r->why[ROLE_ACTION] == BY_POSITION) {
        assume_columns(r);
        if (square && !s->header)
            source_offer(s->source, OPTION_SYMMETRIC, "yes");
    }
    return spread ? FIT_SHOWN : FIT_ASSUMED;
}

static fit infer(reading *r, bool spread) {
    const sheet *s = r->s;
    column_list columns = columns_in_play(s);
    const bool headed = sort_by_heading(r, &columns);
    const bool found = headed || sort_by_position(r, &columns) || refuse_unknown(s, &columns);
    mem_free(columns.items);
    if (!found)
        return s->used >= 4 ? FIT_POSSIBLE : FIT_NO;
    if (!check_unnamed(r, true, true) || !check_rest(r))
        return FIT_POSSIBLE;
    return headed ? FIT_SHOWN : judge_positions(r, spread);
}

static fit find_columns(reading *r, bool spread) {
    const sheet *s = r->s;
    if (sheet_options(s)->actions || sheet_options(s)->payoffs)
        return follow_options(r) && sheet_options(s)->actions ? FIT_TOLD : FIT_POSSIBLE;
    if (owners_are_as_written(s)) {
        for (size_t k = 0; k < s->used; k++)
            reading_add(r, 2 * k < s->used ? ROLE_ACTION : ROLE_PAYOFF, s->columns[k], BY_HEADING);
        return FIT_SHOWN;
    }
    if (match_axelrod(r))
        return FIT_SHOWN;
    if (!match_owners(r))
        return infer(r, spread);
    if (task_ok(s->source->t))
        check_rest(r);
    return FIT_SHOWN;
}

/* ---- The whole ---- */

/* "Ann actions" and "Bob actions" that each hold a list have a part for each round. */
static bool has_one_tuple_of_actions(const reading *r) {
    const char *first = sheet_heading(r->s, ACTIONS(r)->items[0]);
    const char *last = sheet_heading(r->s, ACTIONS(r)->items[ACTIONS(r)->count - 1]);
    return !strstr(first, "[1]") || !strchr(last, '[') ||
           strncmp(first, last, strcspn(first, "[") + 1) == 0 ||
           sheet_refuse(r->s, "each player's actions are a list, as of several rounds; give each "
                              "round a row of its own, as pandas' explode does");
}

/* Names, names and numbers are more often edges, unless each name also meets itself. */
static fit ask_to_pool(const reading *r, fit found) {
    const sheet *s = r->s;
    const size_t *actions = ACTIONS(r)->items;
    const size_t loops = columns_count_loops(s, actions[0], actions[1]);
    const bool named = (column_tags(s, actions[0]) | column_tags(s, actions[1])) & TAG(ACTION);
    const bool tabled = loops > 1 && loops == columns_count_values(s, actions, 1, loops + 1) &&
                        !(column_tags(s, PAYOFFS(r)->items[0]) & TAG(WEIGHT));
    sheet_refuse(s,
                 "there is one column of payoffs for %zu players, so they must be interchangeable",
                 ACTIONS(r)->count);
    source_offer(s->source, OPTION_SYMMETRIC, "yes");
    return named || tabled
               ? found
               : LESSER(found, columns_overlap(s, actions[0], actions[1], 1) > 0 ? FIT_POSSIBLE
                                                                                 : FIT_ALLOWED);
}

fit propose_profiles(reading *r, const sheet *s) {
    const bool told = sheet_options(s)->actions || sheet_options(s)->payoffs;
    const bool spread = sheet_spread_tuples(&r->views[0], s);
    if (is_wide_otree(s) || (spread && !told && is_named_grid(s)))
        return FIT_NO;
    if (spread)
        sheet_find_header(r->s = &r->views[0]);
    const fit found = find_columns(r, spread);
    if (found == FIT_NO || !task_ok(s->source->t) || (spread && !has_one_tuple_of_actions(r)))
        return found;
    if (PAYOFFS(r)->count == 1 && !options_pool_players(sheet_options(s)))
        return ask_to_pool(r, found);
    summaries_find(r, PAYOFFS(r));
    tally_find(r);
    return found;
}
