/* A result, for a person at a terminal. */
#include "base/memory.h"
#include "format/result_json.h"
#include "game/network.h"
#include "proof/facts.h"
#include "report/report.h"

enum {
    GRID_PLAYERS = 8,
    LISTED_PLAYERS = 30,
    WHOLE_LIST = 150,
    MOST_TRANSFERS = 30,
    MOST_REWARDS = 10,
    MOST_DEVIATIONS = 8
};

static void say_question(page *p, const rtmx_result *result) {
    static const char *const dilemmas[] = {"not defined, since not every player has two actions",
                                           "none; rtmx classify says why", "partial", "strict"};
    static const char *const standings[] = {
        "", ", the only welfare optimum",
        ", one of several welfare optima; --target chooses another",
        ", which is not a welfare optimum"};
    const problem *q = &result->question;
    char *target = words_profile(q->game, q->target);
    char *margin = page_exact(p, q->margin);
    say_game(p, q->game);
    page_say(p, "Dilemma", "%s", dilemmas[result->said.dilemma]);
    page_say(p, "Target", "%s%s", target, standings[result->said.optimum]);
    if (q->aim.nash || mpq_sgn(q->margin) != 0)
        page_say(p, "Concept", "the target is to be %s%s%s", words_concept(&q->aim),
                 mpq_sgn(q->margin) ? ", by a margin of " : "", mpq_sgn(q->margin) ? margin : "");
    mem_free(target);
    mem_free(margin);
}

static void say_level(page *p, const char *label, const optional *level, const char *meaning,
                      const char *absence) {
    char *text = level->exists ? page_both(p, level->value) : NULL;
    if (text)
        page_say(p, label, "%s, %s", text, meaning);
    else if (absence)
        page_say(p, label, "none: %s", absence);
    mem_free(text);
}

static void say_kappa(page *p, const rtmx_result *result) {
    mpq_t alpha, beta;
    mpq_inits(alpha, beta, NULL);
    const optional *kappa = &result->said.level[RTMX_KAPPA];
    if (kappa->exists) {
        const int32_t base = network_base(result->question.game)->name;
        char *k = page_exact(p, kappa->value);
        page_say(p, "kappa",
                 base == BASE_PD ? "%s, so on this graph g* = c/(c + %s d)"
                 : base >= 0
                     ? "%s, so on this graph g* = (c - d)/(c - d + %s d)"
                     : "%s, so on this graph g* = b/(b + %s a), where a = max(T - R, P - S) "
                       "and b = min(R - S, T - P)",
                 k, k);
        mem_free(k);
    } else if (result->shares && facts_kappa_applies(alpha, beta, &result->question)) {
        page_say(p, "kappa", "infinite, since a player who earns something affects nobody");
    }
    mpq_clears(alpha, beta, NULL);
}

static void say_levels(page *p, const rtmx_result *result) {
    const optional *level = result->said.level;
    say_level(p, "s*", &level[RTMX_S_STAR], "the most that all can keep by equal exchange",
              "no equal exchange will do");
    say_level(p, "Selfishness", &level[RTMX_SELFISHNESS_LEVEL], "the level of Apt and Schaefer",
              NULL);
    p->approximate = result->status == RTMX_APPROXIMATE;
    say_level(p, "g*", &level[RTMX_G_STAR], "the most that all can keep by any transfers",
              "no transfer matrix exists that will do");
    say_kappa(p, result);
}

static void add_player(grid *g, const rtmx_game *game, size_t player) {
    name_buffer buffer;
    char *name = text_label(game_player(&buffer, game, player), 18);
    grid_text(g, "%s", name);
    mem_free(name);
}

/* False if it would not fit. */
static bool say_square(page *p, const rtmx_game *game, const matrix *shares) {
    const uint32_t n = game->players;
    const bool shortened = p->shortened;
    grid g = {.p = p, .alignment = "lr", .columns = 2 * n + 1};
    grid_text(&g, "%s", "");
    for (uint32_t to = 0; to < n; to++) {
        grid_text(&g, "%s", "");
        add_player(&g, game, to);
    }
    mpq_t share;
    mpq_init(share);
    for (uint32_t from = 0; from < n; from++) {
        add_player(&g, game, from);
        for (uint32_t to = 0; to < n; to++) {
            matrix_get(share, shares, from, to);
            grid_both(&g, share);
        }
    }
    mpq_clear(share);
    const bool fits = grid_width(&g) <= PAGE_WIDTH;
    if (fits) {
        page_say(p, NULL, "Transfers: the share of each row's reward that goes to each column");
        grid_write(&g);
    }
    p->shortened = fits ? p->shortened : shortened;
    grid_clear(&g);
    return fits;
}

static void say_list(page *p, const rtmx_game *game, const matrix *shares) {
    const uint64_t all = matrix_transfers(shares);
    const uint64_t shown =
        game->players <= LISTED_PLAYERS || all <= WHOLE_LIST ? all : MOST_TRANSFERS;
    grid g = {.p = p, .alignment = "llr", .columns = 4};
    grid_text(&g, "from");
    grid_text(&g, "to");
    grid_text(&g, "share");
    grid_text(&g, "%s", "");
    runs row = {0};
    for (uint32_t from = 0; g.count / g.columns <= shown; from++) {
        matrix_row(&row, shares, from);
        for (size_t k = 0; k < row.count; k++)
            for (uint32_t j = 0; j < row.items[k].count && g.count / g.columns <= shown; j++) {
                add_player(&g, game, from);
                add_player(&g, game, row.items[k].first + j);
                grid_both(&g, row.items[k].value);
            }
    }
    runs_clear(&row);
    page_say(p, NULL, "Transfers: the %llu shares that are not 0", (unsigned long long)all);
    grid_write(&g);
    if (shown < all)
        fprintf(p->out, "  ... and %llu more; --format json lists them all\n",
                (unsigned long long)(all - shown));
}

static void say_symmetric(page *p, const rtmx_game *game, const matrix *shares) {
    const orbits *o = &shares->symmetry;
    grid g = {.p = p, .alignment = "llr", .columns = 4};
    for (size_t k = 0; k < LESSER(shares->count, MOST_TRANSFERS); k++) {
        const matrix_entry *e = &shares->entries[k];
        const uint32_t receivers = orbits_receivers(o, e->row, e->slot);
        if (o->label)
            grid_text(&g, "each of %u at %s", orbits_size(o, e->row),
                      rtmx_game_action_name(game, 0, o->label[orbits_leader(o, e->row)]));
        else
            grid_text(&g, "each player");
        if (e->slot == SLOT_SELF)
            grid_text(&g, "keeps");
        else if (o->kind == ORBITS_ROTATION)
            grid_text(&g, "gives the one %u %s", LESSER(e->slot, o->players - e->slot),
                      2 * e->slot <= o->players ? "ahead" : "behind");
        else
            grid_text(&g, "gives each of %u %s", receivers,
                      !o->label                   ? "others"
                      : e->slot == SLOT_OWN_GROUP ? "alike"
                                                  : "unlike");
        grid_both(&g, e->value);
    }
    page_say(p, NULL, "Transfers");
    grid_write(&g);
    if (shares->count > MOST_TRANSFERS)
        fprintf(p->out, "  ... and %zu more; --format json lists them all\n",
                shares->count - MOST_TRANSFERS);
}

void say_transfers(page *p, const rtmx_game *game, const matrix *shares) {
    fputc('\n', p->out);
    if (game->players <= GRID_PLAYERS && say_square(p, game, shares))
        return;
    (shares->symmetry.kind == ORBITS_NONE ? say_list : say_symmetric)(p, game, shares);
}

static void fill_amounts(grid *g, const problem *q, mpq_t *const *columns,
                         const char *const *headings, size_t count) {
    const size_t n = q->game->players;
    g->columns = 1 + 2 * count;
    grid_text(g, "%s", "");
    for (size_t k = 0; k < count; k++) {
        grid_text(g, "%s", "");
        grid_text(g, "%s", headings[k]);
    }
    for (size_t i = 0; i < (n <= LISTED_PLAYERS ? n : MOST_REWARDS); i++) {
        add_player(g, q->game, i);
        for (size_t k = 0; k < count; k++)
            grid_both(g, columns[k][i]);
    }
}

/* Two amounts side by side, or one after the other where they do not fit. */
static void say_amounts(page *p, const problem *q, const char *title, mpq_t *const *columns,
                        const char *const *headings, size_t count) {
    grid g = {.p = p, .alignment = "lr"};
    fprintf(p->out, "\n%s\n", title);
    fill_amounts(&g, q, columns, headings, count);
    for (size_t k = 0; count > 1 && k < count && (k || grid_width(&g) > PAGE_WIDTH); k++) {
        grid_clear(&g);
        fill_amounts(&g, q, columns + k, headings + k, 1);
        if (k + 1 < count)
            grid_write(&g);
    }
    grid_write(&g);
    if (q->game->players > LISTED_PLAYERS)
        fprintf(p->out, "  ... and %u more\n", q->game->players - MOST_REWARDS);
}

void say_rewards(page *p, const problem *q, mpq_t *const *amounts) {
    mpq_t *before = game_rewards(q->game, q->target);
    say_amounts(p, q, "Rewards at the target", (mpq_t *const[]){before, amounts[RTMX_REWARD]},
                (const char *const[]){"before", "after"}, 2);
    mem_free_rationals(before, q->game->players);
    if (amounts[RTMX_EXCESS])
        say_amounts(p, q, "Excess: the share of each reward that nobody needs",
                    amounts + RTMX_EXCESS, (const char *const[]){"excess", "lawyer pays"},
                    amounts[RTMX_LAWYER] ? 2 : 1);
}

static void say_worse_off(const page *p, const rtmx_result *result) {
    if (!result->said.worse_off)
        return;
    char *who = words_players(result->question.game, result->said.worse_off);
    page_say(p, NULL, "Left with less than under mutual defection: %s.", who);
    mem_free(who);
}

static void say_bottleneck(const page *p, const rtmx_result *result) {
    const rtmx_game *game = result->question.game;
    const proof *level = &result->proofs[PROOF_LEVEL];
    if (!network_base(game) || result->folded || level->count == 0)
        return;
    bool *tempted = mem_new(game->players, sizeof *tempted);
    bool *paying = mem_new(game->players, sizeof *paying);
    runs vector = {0};
    for (size_t k = 0; k < level->count; k++) {
        tempted[level->items[k].d.player] = true;
        game_vector(&vector, &result->question.aim, &level->items[k].d);
        for (size_t r = 0; r < vector.count; r++)
            paying[vector.items[r].first] |= mpq_sgn(vector.items[r].value) > 0;
    }
    char *payers = words_players(game, paying);
    char *paid = words_players(game, tempted);
    fputc('\n', p->out);
    page_say(p, "Bottleneck", "to be persuaded: %s", paid);
    page_say(p, "", "able to pay them: %s", payers);
    mem_free(payers);
    mem_free(paid);
    runs_clear(&vector);
    mem_free(tempted);
    mem_free(paying);
}

static int compare_weights(const void *a, const void *b) {
    const weighted *x = *(const weighted *const *)a;
    const weighted *y = *(const weighted *const *)b;
    const int order = mpq_equal(x->weight, y->weight) ? 0 : mpq_cmp(y->weight, x->weight);
    return order                        ? order
           : x->d.player != y->d.player ? ORDER(x->d.player, y->d.player)
                                        : ORDER(x, y);
}

static void say_deviations(const page *p, const rtmx_result *result) {
    const proof *level = &result->proofs[PROOF_LEVEL];
    const weighted **order = mem_new(level->count, sizeof(const weighted *));
    for (size_t k = 0; k < level->count; k++)
        order[k] = &level->items[k];
    mem_sort(order, level->count, sizeof(const weighted *), compare_weights);
    fputc('\n', p->out);
    page_say(p, NULL, "%s",
             !result->shares
                 ? "These temptations conflict: no transfers can remove them all at once."
             : level->count ? "These temptations set the level, the weightiest first."
                            : "No temptation sets the level: everyone can keep everything.");
    for (size_t k = 0; k < LESSER(level->count, MOST_DEVIATIONS); k++) {
        char *text = words_deviation(&result->question.aim, &order[k]->d);
        page_say(p, "  - ", "%s%s", text,
                 result->folded ? ", and likewise for every player like it" : "");
        mem_free(text);
    }
    if (level->count > MOST_DEVIATIONS)
        fprintf(p->out, "  ... and %zu more; --format json lists them all\n",
                level->count - MOST_DEVIATIONS);
    mem_free(order);
}

void say_result(page *p, const rtmx_result *result) {
    const problem *q = &result->question;
    say_question(p, result);
    say_levels(p, result);
    page_say(p, "Proof", "%s",
             p->approximate ? "none: this is approximate, from MPFR alone"
                            : "checked exactly against the whole game");
    if (result->shares) {
        say_transfers(p, q->game, result->shares);
        say_rewards(p, q, result->said.amount);
        say_worse_off(p, result);
    }
    if (!p->approximate) {
        say_bottleneck(p, result);
        say_deviations(p, result);
    }
    if (!result->shares && !q->aim.nash) {
        fputc('\n', p->out);
        page_say(
            p, NULL,
            "Dominance asks much. --concept nash asks only that the target be an equilibrium.");
    }
    page_end(p);
}
