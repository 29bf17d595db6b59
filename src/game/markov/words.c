/* What reports ask of a Markov game. */
#include "game/markov/words.h"

enum {
    MOST_ROWS = 30, /* of values; a longer list gives way to the first few states */
    SHORT_ROWS = 8,
    POLICY_STATES = 6,
    TEMPTING_STATES = 5,
    LONGEST_NAME = 18
};

static char *spell_size(const rtmx_game *game) {
    return text_format(", %u state%s", game->states, text_plural(game->states));
}

static char *spell_policy(const rtmx_game *game, const uint32_t *target) {
    if (!policy_is_uniform(game, target))
        return mem_string("the policy");
    char *profile = words_profile(game, target);
    char *text = text_format("%s%s", profile, game->states > 1 ? " in every state" : "");
    mem_free(profile);
    return text;
}

static void say_discount(page *p, const rtmx_game *game) {
    char *text = page_both(p, game->kind->dynamics->discount(game));
    page_say(p, "Discount", "%s", text);
    mem_free(text);
}

static void say_policy(const page *p, const rtmx_game *game, const uint32_t *target) {
    if (policy_is_uniform(game, target))
        return;
    text_buffer text = {0};
    for (size_t state = 0; state < LESSER(game->states, POLICY_STATES); state++) {
        char *profile = words_profile(game, target + state * game->players);
        text_printf(&text, "%s%s in ", state ? "; " : "", profile);
        words_add_state(&text, game, state);
        mem_free(profile);
    }
    if (game->states > POLICY_STATES)
        text_printf(&text, "; and %u more in " JSON_OUTPUT, game->states - POLICY_STATES);
    page_say(p, "Policy", "%s", text.data);
    mem_free(text.data);
}

static void say_standing(const page *p, const rtmx_result *result) {
    const facts *said = &result->said;
    const problem *q = &result->question;
    const char *below = policy_is_uniform(q->game, q->target) ? "" : " below";
    char *target = spell_policy(q->game, q->target);
    if (said->optimum == STANDING_TIED)
        page_say(p, "Target",
                 "%s%s, of greatest welfare but tied in %zu of the %u states; the levels may "
                 "differ for another, which --policy chooses",
                 target, below, said->tied_states, q->game->states);
    else
        page_say(p, "Target", "%s%s%s", target, below,
                 said->optimum == STANDING_UNIQUE ? ", of greatest welfare and tied in no state"
                 : said->optimum == STANDING_BELOW
                     ? ", which is not of greatest welfare from every state"
                     : "");
    mem_free(target);
}

/* ---- Values ---- */

static void grid_name(grid *g, const char *name) {
    char *label = text_label(name, LONGEST_NAME);
    grid_text(g, "%s", label);
    mem_free(label);
}

static grid grid_of_values(page *p, const listing *l, const rtmx_result *result, size_t rows,
                           bool fractions) {
    static const char *const headings[ALL_VALUES] = {"before", "after"};
    const rtmx_game *game = l->game;
    const size_t lists = result->shares ? ALL_VALUES : 1;
    grid g = {.p = p, .alignment = "lllr", .columns = 3 + 2 * lists};
    name_buffer buffer;
    grid_text(&g, "state");
    grid_text(&g, "player");
    grid_text(&g, "target");
    for (size_t k = 0; k < 2 * lists; k++)
        grid_text(&g, "%s", k % 2 ? headings[k / 2] : "");
    for (size_t k = 0; k < rows; k++) {
        const uint32_t i = (uint32_t)(k % game->players);
        grid_name(&g, i ? "" : game->state_names[k / game->players]);
        grid_player(&g, l, i);
        grid_name(&g, game_action(&buffer, game, i, result->question.target[k]));
        p->approximate |= !fractions;
        for (size_t when = 0; when < lists; when++)
            grid_both(&g, result->said.values[when][k]);
    }
    return g;
}

static void say_values(page *p, const listing *l, const rtmx_result *result) {
    const size_t n = l->game->players;
    const size_t all = game_target_size(l->game);
    const size_t states = all <= MOST_ROWS ? all / n : GREATER(SHORT_ROWS / n, 1);
    const bool approximate = p->approximate;
    const bool are_short = goal_error(&result->question.own) != NULL;
    fputs("\nValues under the target: the discounted rewards from each state on\n", p->out);
    grid g = grid_of_values(p, l, result, states * n, true);
    if (are_short || grid_width(&g) > PAGE_WIDTH) {
        grid_clear(&g);
        g = grid_of_values(p, l, result, states * n, false);
        p->approximate = approximate;
        p->rounded |= !are_short;
    }
    grid_write(&g);
    page_more(p, l->game->states - states, JSON_OUTPUT);
}

/* ---- Temptations ---- */

typedef struct {
    uint32_t state;
    double gain; /* roughly */
    deviation d;
} tempting_state;

static int compare_gains(const void *a, const void *b) {
    const tempting_state *x = a;
    const tempting_state *y = b;
    return x->gain != y->gain ? ORDER(y->gain, x->gain) : ORDER(x->state, y->state);
}

/* Rounded so that gains which are equal nearly always stay so. */
static double gain_of(const temptation_at *one) {
    return -one->cost < 1e30 && -one->cost > 1e-30 ? (float)-one->cost : -one->cost;
}

/* The first player whose gain in the state is greatest, or the number of players. */
static uint32_t most_tempted(temptation_at *const *by_player, uint32_t players, uint32_t state) {
    uint32_t most = players;
    for (uint32_t i = 0; i < players; i++)
        if (by_player[i] && by_player[i][state].found &&
            (most == players || gain_of(&by_player[i][state]) > gain_of(&by_player[most][state])))
            most = i;
    return most;
}

/* The states in which the query admits some deviation, from the greatest gain down, for mem_free.
 * Only the first `shown` have the deviation's key. */
static tempting_state *tempting_states(task *t, size_t *count, const goal *aim, const query *q,
                                       size_t shown) {
    const uint32_t n = aim->game->players;
    temptation_at **by_player = mem_new(n, sizeof(temptation_at *));
    for (uint32_t i = 0; i < n; i++)
        by_player[i] = scan_states(t, aim, i, q);
    tempting_state *list = NULL;
    *count = 0;
    for (uint32_t state = 0; state < aim->game->states; state++) {
        const uint32_t i = most_tempted(by_player, n, state);
        if (i < n)
            *MEM_PUSH(list, *count) =
                (tempting_state){state, gain_of(&by_player[i][state]), {.player = i}};
    }
    mem_sort(list, *count, sizeof *list, compare_gains);
    for (size_t k = 0; k < LESSER(*count, shown); k++)
        list[k].d =
            scan_deviation(aim, list[k].d.player, by_player[list[k].d.player], list[k].state);
    for (uint32_t i = 0; i < n; i++)
        mem_free(by_player[i]);
    mem_free(by_player);
    return list;
}

static void say_gain(page *p, const goal *aim, const matrix *shares, const deviation *d) {
    mpq_t gain;
    mpq_init(gain);
    game_cost(gain, aim, shares, d);
    mpq_neg(gain, gain);
    char *how = words_deviation(aim, d);
    char *much = page_both(p, gain);
    page_say(p, "  - ", "a gain of %s when %s", much, how);
    mem_free(how);
    mem_free(much);
    mpq_clear(gain);
}

static void say_other_states(const page *p, const tempting_state *list, size_t count) {
    size_t equal = 0;
    for (size_t k = TEMPTING_STATES; k < count; k++)
        equal += list[k].gain == list[0].gain;
    if (equal)
        fprintf(p->out, "  ... and in %zu more states, %zu of them as tempting as the first\n",
                count - TEMPTING_STATES, equal);
    else if (count > TEMPTING_STATES)
        fprintf(p->out, "  ... and in %zu more\n", count - TEMPTING_STATES);
}

static void say_tempting_states(page *p, const goal *aim) {
    mpq_t zero, one;
    mpq_inits(zero, one, NULL);
    mpq_set_ui(one, 1, 1);
    matrix *selfish = matrix_exchange(aim->game->players, one);
    size_t count = 0;
    tempting_state *list =
        tempting_states(p->t, &count, aim, &(query){selfish, zero, false}, TEMPTING_STATES);
    if (count)
        fputs("\nWithout transfers, the temptation is greatest in these states.\n", p->out);
    for (size_t k = 0; k < LESSER(count, TEMPTING_STATES); k++) {
        say_gain(p, aim, selfish, &list[k].d);
        deviation_clear(&list[k].d);
    }
    say_other_states(p, list, count);
    mem_free(list);
    matrix_free(selfish);
    mpq_clears(zero, one, NULL);
}

const game_words MARKOV_WORDS = {.deviations = &POLICY_WORDS,
                                 .stores_payoffs = true,
                                 .equilibrium = "a Markov perfect equilibrium",
                                 .has_no_table = true,
                                 .size = spell_size,
                                 .target = spell_policy,
                                 .say_parameters = say_discount,
                                 .say_target = say_policy,
                                 .say_standing = say_standing,
                                 .say_outcome = say_values,
                                 .say_incentives = say_tempting_states};
