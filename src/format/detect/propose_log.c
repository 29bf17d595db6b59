/* A log with a row for each player. Only oTree's says what an episode is; any other needs the
 * user's word, since two groups in one round would pass for one group of twice the size. */
#include <strings.h>

#include "base/memory.h"
#include "format/detect/propose.h"

bool column_names_a_seat(const sheet *s, size_t column) {
    return (column_tags(s, column) & TAG(PERSON)) &&
           heading_is_all(sheet_heading(s, column), TAG(PERSON) | TAG(NAME) | TAG(SEAT));
}

bool column_could_name_play(const sheet *s, size_t column) {
    const uint64_t tags = column_tags(s, column);
    const heading_kind kind = kind_of_tags(tags);
    return !(tags & (TAG(PERSON) | TAG(TIME) | TAG(OTHER))) &&
           (tags & (TAG(PLAY) | TAG(ROUND) | TAG(TREATMENT))) &&
           (kind == HEADING_UNKNOWN || kind == HEADING_CLOCK || kind == HEADING_KEY) &&
           !(tags & (TAG(DEED) | TAG(SUM) | TAG(MEASURE) | TAG(LAGGED)));
}

/* Its columns are headed APP.ROUND.player.FIELD. */
bool is_wide_otree(const sheet *s) {
    for (size_t k = 0; k < s->used && !sheet_options(s)->actions && !sheet_options(s)->episode; k++)
        if (strstr(sheet_heading(s, s->columns[k]), ".1.player.payoff"))
            return true;
    return false;
}

/* oTree heads each column with the name of the model that it comes from. */
static bool find_otree(reading *r) {
    static const char *const keys[] = {"session.code", "subsession.round_number",
                                       "group.id_in_subsession"};
    reading_add(r, ROLE_SEAT, sheet_column_headed(r->s, "player.id_in_group"), BY_HEADING);
    if (!r->columns[ROLE_SEAT].count || sheet_column_headed(r->s, keys[2]) == NO_COLUMN)
        return false;
    for (size_t k = 0; k < LENGTH(keys); k++)
        reading_add(r, ROLE_EPISODE, sheet_column_headed(r->s, keys[k]), BY_HEADING);
    reading_add(r, ROLE_PAYOFF, sheet_column_headed(r->s, "player.payoff"), BY_HEADING);
    return true;
}

/* The columns that could have a role, as the player's own and of this round. */
typedef struct {
    column_list actions, deeds, payoffs, seats, roles;
} suspects;

static suspects find_suspects(const sheet *s, bool otree) {
    suspects all = {0};
    for (size_t k = 0; k < s->used; k++) {
        const size_t c = s->columns[k];
        const uint64_t tags = column_tags(s, c);
        column_list *list = NULL;
        if (column_names_a_seat(s, c))
            list = tags & TAG(SEAT) ? &all.roles : &all.seats;
        else if ((tags & (TAG(OTHER) | TAG(SUM) | TAG(LAGGED) | TAG(TEAM))) ||
                 (otree && strncasecmp(sheet_heading(s, c), "player", strlen("player")) != 0))
            continue;
        else if (column_kind(s, c) == HEADING_ACTION)
            list = &all.actions;
        else if (column_kind(s, c) == HEADING_PAYOFF && !(tags & TAG(ACTION)))
            list = &all.payoffs;
        else if (column_kind(s, c) == HEADING_UNKNOWN && /* any field of an oTree app will do */
                 (otree ? !column_cells(s, c)->constant : (tags & TAG(DEED)) != 0))
            list = &all.deeds;
        if (list)
            *MEM_PUSH(list->items, list->count) = c;
    }
    return all;
}

static size_t only(const column_list *list) {
    return list->count == 1 ? list->items[0] : NO_COLUMN;
}

/* Beside a column such as "cooperated", a strategy may only be the rule that was followed. */
static size_t find_action(const sheet *s, const suspects *all, bool otree) {
    const size_t action = only(&all->actions);
    if (action == NO_COLUMN)
        return only(&all->deeds);
    return !otree && (column_tags(s, action) & TAG(RULE)) && all->deeds.count == 1 ? NO_COLUMN
                                                                                   : action;
}

static bool follow_option(reading *r, column_role role, option_id id) {
    const char *asked = sheet_options(r->s)->given[id];
    if (!asked)
        return true;
    reading_drop(r, role);
    r->why[role] = BY_OPTION;
    return sheet_pick(r->s, &r->columns[role], id, asked) &&
           (role == ROLE_EPISODE || r->columns[role].count == 1 ||
            source_refuse(r->s->source, r->s->rows[r->s->body].line,
                          "%s names %zu columns; with a row for each player, name one",
                          option_flag(id), r->columns[role].count));
}

static void offer_each(const sheet *s, option_id id, const column_list *columns) {
    for (size_t k = 0; k < LESSER(columns->count, 3); k++)
        source_offer(s->source, id, sheet_option_for(s, &columns->items[k], 1));
}

/* Offers the seats apart, and pooled. */
static void offer_groupings(reading *r, const suspects *all) {
    const sheet *s = r->s;
    const bool told = r->columns[ROLE_EPISODE].count > 0;
    for (size_t k = 0; !told && k < s->used; k++)
        if (column_could_name_play(s, s->columns[k]))
            reading_add(r, ROLE_EPISODE, s->columns[k], BY_HEADING);
    size_t seat = r->columns[ROLE_SEAT].count ? reading_column(r, ROLE_SEAT) : only(&all->roles);
    seat = seat == NO_COLUMN ? only(&all->seats) : seat;
    const char *episode = reading_option(r, ROLE_EPISODE);
    const char *player = seat == NO_COLUMN ? NULL : sheet_option_for(s, &seat, 1);
    for (size_t pooled = !player; pooled < 2 && *episode; pooled++) {
        source_offer(s->source, pooled ? OPTION_SYMMETRIC : OPTION_PLAYER, pooled ? "yes" : player);
        source_offer_also(s->source, OPTION_EPISODE, told ? NULL : episode);
        if (options_pool_players(sheet_options(s)))
            break;
    }
}

static void ask_for_the_rest(reading *r, const suspects *all) {
    const sheet *s = r->s;
    if (is_wide_otree(s)) {
        sheet_refuse(s, "this is oTree's wide export, with columns for each round; use the export "
                        "of one app, or for one round name its columns with --episode, --player, "
                        "--actions and --payoffs");
    } else if (!r->columns[ROLE_ACTION].count) {
        sheet_refuse(s,
                     "cannot tell which column holds the player's action; name it with --actions");
        offer_each(s, OPTION_ACTIONS, &all->actions);
        offer_each(s, OPTION_ACTIONS, &all->deeds);
    } else if (!r->columns[ROLE_PAYOFF].count) {
        sheet_refuse(
            s,
            "cannot tell which column holds the player's payoff; name it with --payoffs, or if "
            "there is none, leave the file out and state the rule with --payoff or --cooperator");
        offer_each(s, OPTION_PAYOFFS, &all->payoffs);
    } else if (!r->columns[ROLE_EPISODE].count) {
        sheet_refuse(s, "this log has a row for each player, so --episode must name the columns "
                        "that tell one play from another");
        offer_groupings(r, all);
    } else if (!r->columns[ROLE_SEAT].count && !options_pool_players(sheet_options(s))) {
        sheet_refuse(s, "the seats are not known; name their column with --player, or pool the "
                        "players with --symmetric");
        offer_groupings(r, all);
    }
}

fit propose_log(reading *r, const sheet *s) {
    const bool told = sheet_options(s)->episode != NULL;
    if (!s->header && !told)
        return FIT_NO;
    const bool otree = find_otree(r);
    suspects all = find_suspects(s, otree);
    reading_add(r, ROLE_ACTION, find_action(s, &all, otree), BY_HEADING);
    if (!r->columns[ROLE_PAYOFF].count)
        reading_add(r, ROLE_PAYOFF, only(&all.payoffs), BY_HEADING);
    const bool picked = follow_option(r, ROLE_EPISODE, OPTION_EPISODE) &&
                        follow_option(r, ROLE_SEAT, OPTION_PLAYER) &&
                        follow_option(r, ROLE_ACTION, OPTION_ACTIONS) &&
                        follow_option(r, ROLE_PAYOFF, OPTION_PAYOFFS);
    const bool own = r->columns[ROLE_ACTION].count && r->columns[ROLE_PAYOFF].count;
    const bool seated = all.seats.count + all.roles.count > 0;
    bool keyed = false;
    for (size_t k = 0; k < s->used && own; k++)
        keyed |= column_could_name_play(s, s->columns[k]);
    fit found = picked && own && (seated || keyed) ? FIT_SHOWN : FIT_NO;
    if (picked && !own && seated && all.actions.count + all.deeds.count && all.payoffs.count)
        found = FIT_POSSIBLE;
    found = told ? FIT_TOLD : picked && (otree || is_wide_otree(s)) ? FIT_SHOWN : found;
    if (picked)
        ask_for_the_rest(r, &all);
    if (task_ok(s->source->t))
        summaries_find(r, &r->columns[ROLE_PAYOFF]);
    column_list *const lists[] = {&all.actions, &all.deeds, &all.payoffs, &all.seats, &all.roles};
    for (size_t k = 0; k < LENGTH(lists); k++)
        mem_free(lists[k]->items);
    return found;
}
