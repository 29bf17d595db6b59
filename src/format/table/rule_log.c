/* A log beside a rule. The rule is the game, and the log only has to agree with it. */
#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "expr/parameters.h"
#include "format/table/rule.h"
#include "game/symmetric/symmetric.h"

/* Past so many digits a cell is taken for a float, which is right only to a relative 2^-22. */
enum { FLOAT_DIGITS = 7, FLOAT_BITS = 22 };

enum { FITTED_EPISODES = 2000, TERMS = 3, FINEST_FIT = 9, MOST_SUGGESTED_CHOICES = 1000 };

/* How far a number may be from the cell that prints it: half a unit in its last place, and nothing
 * for a fraction. */
static void find_rounding(mpq_t rounding, const char *cell, const mpq_t printed, char decimal) {
    int64_t places = 0;
    size_t digits = 0;
    bool after_mark = false;
    for (; *cell && text_lower(*cell) != 'e'; cell++) {
        after_mark |= *cell == (decimal ? decimal : '.');
        places += after_mark && text_is_digit(*cell);
        digits += text_is_digit(*cell) && (digits || *cell != '0');
        if (*cell == '/') {
            mpq_set_ui(rounding, 0, 1);
            return;
        }
    }
    number_power_of_ten(rounding, (*cell ? strtol(cell + 1, NULL, 10) : 0) - places);
    mpq_div_2exp(rounding, rounding, 1);
    if (digits <= FLOAT_DIGITS || !after_mark)
        return;
    mpq_t part;
    mpq_init(part);
    mpq_abs(part, printed);
    mpq_div_2exp(part, part, FLOAT_BITS);
    mpq_add(rounding, rounding, part);
    mpq_clear(part);
}

/* ---- Checking ---- */

typedef struct {
    const plays *p;
    const rtmx_game *game;
    labels actions;
    uint32_t *choice_of; /* each label's, plus 1; or 0 until it is known */
    uint32_t *counts;
    mpq_t printed, ruled, gap, rounding;
} log_check;

static bool find_choice(log_check *c, uint32_t label, const sheet_row *row, size_t column) {
    sheet *s = c->p->s;
    const char *cell = sheet_cell(s, row, column);
    char *name = sheet_looks_numeric(cell) && sheet_number(s, c->printed, cell, row, column)
                     ? number_fraction(c->printed)
                     : NULL;
    for (uint32_t a = 0; name && a < c->game->shared_count; a++)
        if (strcmp(name, c->game->shared_actions[a]) == 0)
            c->choice_of[label] = a + 1;
    mem_free(name);
    return c->choice_of[label] ||
           source_refuse(s->source, row->line,
                         "the action '%.40s' is not among --choices %.60s; add it there if it is a "
                         "number, or name the column of choices with --actions",
                         cell, s->source->t->options->choices);
}

static bool refuse_row(const log_check *c, const sheet_row *row, const char *cell,
                       const uint32_t *labelled, size_t player) {
    mpq_t total, choice;
    mpq_inits(total, choice, NULL);
    for (size_t i = 0; i < c->p->players; i++) {
        const char *name = c->game->shared_actions[c->choice_of[labelled[i]] - 1];
        number_parse(choice, name, strlen(name), SIZE_MAX);
        mpq_add(total, total, choice);
    }
    char *sum = number_plain(total);
    char *ruled = number_plain(c->ruled);
    source_refuse(c->p->s->source, row->line,
                  "the log has a payoff of %.40s, but the rule gives %.60s, for x = %.40s and "
                  "total = %.40s; correct --payoff, or keep only the rows of one treatment",
                  cell, ruled, c->game->shared_actions[c->choice_of[labelled[player]] - 1], sum);
    mem_free(sum);
    mem_free(ruled);
    mpq_clears(total, choice, NULL);
    return false;
}

static bool check_payoff(log_check *c, size_t episode, size_t player) {
    const plays *p = c->p;
    const uint32_t *labelled = c->actions.chosen + episode * p->players;
    const sheet_row *row = plays_row(p, episode, player);
    const char *cell = plays_payoff(p, episode, player);
    if (!sheet_number(p->s, c->printed, cell, row, plays_payoff_column(p, player)))
        return false;
    symmetric_reward(c->ruled, c->game, c->choice_of[labelled[player]] - 1, c->counts);
    if (mpq_equal(c->ruled, c->printed))
        return true;
    mpq_sub(c->gap, c->ruled, c->printed);
    mpq_abs(c->gap, c->gap);
    find_rounding(c->rounding, cell, c->printed, p->s->decimal);
    return mpq_cmp(c->gap, c->rounding) <= 0 || refuse_row(c, row, cell, labelled, player);
}

static bool check_episode(log_check *c, size_t episode) {
    const plays *p = c->p;
    const uint32_t *labelled = c->actions.chosen + episode * p->players;
    memset(c->counts, 0, c->game->shared_count * sizeof *c->counts);
    for (size_t i = 0; i < p->players; i++) {
        if (!c->choice_of[labelled[i]] &&
            !find_choice(c, labelled[i], plays_row(p, episode, i), p->action[p->rows ? 0 : i]))
            return false;
        c->counts[c->choice_of[labelled[i]] - 1]++;
    }
    for (size_t i = 0; i < p->paid; i++)
        if (!check_payoff(c, episode, i))
            return false;
    return episode % 65536 || task_tick(p->s->source->t, (double)episode / (double)p->episodes);
}

static bool check_log(const plays *p, const rtmx_game *game) {
    log_check c = {.p = p, .game = game, .counts = mem_new(game->shared_count, sizeof *c.counts)};
    mpq_inits(c.printed, c.ruled, c.gap, c.rounding, NULL);
    if (labels_read(&c.actions, p, true, LABELS_EXACT))
        c.choice_of = mem_new(c.actions.counts[0], sizeof *c.choice_of);
    for (size_t e = 0; c.choice_of && e < p->episodes && check_episode(&c, e);)
        e++;
    mpq_clears(c.printed, c.ruled, c.gap, c.rounding, NULL);
    labels_clear(&c.actions);
    mem_free(c.choice_of);
    mem_free(c.counts);
    return task_ok(p->s->source->t);
}

bool rule_game_of_log(const plays *p, rtmx_game **game) {
    source *s = p->s->source;
    task *t = s->t;
    if (t->parameters->evaluate)
        return source_refuse(s, 0,
                             "a log agrees with the rule at only one value of a parameter; leave "
                             "the file out, and give -n");
    if (!task_forbid(t, BIT(OPTION_COSTS) | BIT(OPTION_SNAP),
                     "with --payoff, which states the rewards exactly") ||
        !rule_game(t, game, p->players) || !check_log(p, *game))
        return false;
    const size_t rows = p->episodes * (p->rows ? p->players : 1);
    text_buffer title = {0};
    rule_add_title(&title, t->options);
    (*game)->title = title.data;
    source_account(s,
                   "the game is the rule, for %zu players with %u choices, and %s%zu row%s with it",
                   p->players, (*game)->shared_count, rows > 1 ? "all " : "", rows,
                   rows > 1 ? "s agree" : " agrees");
    return true;
}

/* ---- Fitting a + b * x + c * total. It only suggests, since an offer is read before it is made.
 * ---- */

typedef struct {
    double terms[TERMS], payoff, rounding;
} observation;

/* NULL unless the cells are all numbers. */
static observation *observe(const plays *p, size_t episodes) {
    observation *all = mem_new(episodes * p->paid, sizeof *all);
    mpq_t printed, rounding;
    mpq_inits(printed, rounding, NULL);
    bool numeric = true;
    for (size_t e = 0; e < episodes && numeric; e++) {
        observation *first = all + e * p->paid;
        double total = 0;
        for (size_t i = 0; i < p->players; i++) {
            const double x = sheet_rough_number(
                sheet_cell(p->s, plays_row(p, e, i), p->action[p->rows ? 0 : i]));
            total += x;
            if (i < p->paid)
                first[i] = (observation){{1, x}, sheet_rough_number(plays_payoff(p, e, i)), 0};
        }
        for (size_t i = 0; i < p->paid && (numeric = isfinite(total + first[i].payoff)); i++) {
            mpq_set_d(printed, first[i].payoff);
            find_rounding(rounding, plays_payoff(p, e, i), printed, p->s->decimal);
            first[i].terms[2] = total;
            first[i].rounding = number_rough(rounding) + 1e-9 * fabs(first[i].payoff);
        }
    }
    mpq_clears(printed, rounding, NULL);
    if (numeric)
        return all;
    mem_free(all);
    return NULL;
}

/* By least squares. False if the rows do not determine it. */
static bool fit_plane(double fitted[TERMS], const observation *all, size_t count) {
    double m[TERMS][TERMS + 1] = {{0}};
    for (const observation *o = all; o < all + count; o++)
        for (size_t i = 0; i < TERMS; i++)
            for (size_t j = 0; j <= TERMS; j++)
                m[i][j] += o->terms[i] * (j < TERMS ? o->terms[j] : o->payoff);
    const double scale = m[0][0] + m[1][1] + m[2][2];
    for (size_t k = 0; k < TERMS; k++) {
        if (!(m[k][k] > 1e-12 * scale))
            return false;
        for (size_t i = 0; i < TERMS; i++) {
            const double factor = i == k ? 0 : m[i][k] / m[k][k];
            for (size_t j = 0; j <= TERMS; j++)
                m[i][j] -= factor * m[k][j];
        }
    }
    for (size_t k = 0; k < TERMS; k++)
        fitted[k] = m[k][TERMS] / m[k][k];
    return isfinite(fitted[0] + fitted[1] + fitted[2]);
}

static bool agrees_with_all(mpq_t *factors, const observation *all, size_t count) {
    const double a = number_rough(factors[0]);
    const double b = number_rough(factors[1]);
    const double c = number_rough(factors[2]);
    for (const observation *o = all; o < all + count; o++)
        if (fabs(a + b * o->terms[1] + c * o->terms[2] - o->payoff) > o->rounding)
            return false;
    return true;
}

static char *spell_plane(mpq_t *factors) {
    static const char *const words[TERMS] = {"", "x", "total"};
    text_buffer text = {0};
    for (size_t k = 0; k < TERMS; k++) {
        const int sign = mpq_sgn(factors[k]);
        mpq_abs(factors[k], factors[k]);
        char *size = number_plain(factors[k]);
        const bool bare = k > 0 && strcmp(size, "1") == 0;
        if (sign)
            text_printf(&text, "%s%s%s%s",
                        text.length ? (sign < 0 ? " - " : " + ") : (sign < 0 ? "0 - " : ""),
                        bare ? "" : size, k > 0 && !bare ? "*" : "", words[k]);
        mem_free(size);
    }
    return text.data;
}

/* The simplest factors that agree with every row, for mem_free; or NULL. */
static char *find_plane(const observation *all, size_t count) {
    double fitted[TERMS];
    if (count <= 2 * (size_t)TERMS || !fit_plane(fitted, all, count))
        return NULL;
    mpq_t *factors = mem_rationals(TERMS);
    mpq_t centre, radius;
    mpq_inits(centre, radius, NULL);
    char *text = NULL;
    for (int64_t places = 0; places <= FINEST_FIT && !text; places++) {
        for (size_t k = 0; k < TERMS; k++) {
            /* The later terms are larger, so their factors are known better. */
            number_power_of_ten(radius, -places - (int64_t)k);
            mpq_div_2exp(radius, radius, 1);
            mpq_set_d(centre, fitted[k]);
            number_simplest(factors[k], centre, radius);
        }
        text = agrees_with_all(factors, all, count) ? spell_plane(factors) : NULL;
    }
    mpq_clears(centre, radius, NULL);
    mem_free_rationals(factors, TERMS);
    return text;
}

/* From the least whole choice in the log to the greatest, for mem_free; or NULL. */
static char *spell_choices(const plays *p) {
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    for (size_t k = 0; k < p->episodes * p->players; k++) {
        const size_t i = k % p->players;
        const double x = sheet_rough_number(
            sheet_cell(p->s, plays_row(p, k / p->players, i), p->action[p->rows ? 0 : i]));
        if (x != floor(x) || fabs(x) > INT32_MAX)
            return NULL;
        least = fmin(least, x);
        most = fmax(most, x);
    }
    return most - least < MOST_SUGGESTED_CHOICES ? text_format("%ld..%ld", (long)least, (long)most)
                                                 : NULL;
}

void rule_suggest(const plays *p) {
    source *s = p->s->source;
    if (s->t->error.code != RTMX_BAD_INPUT)
        return;
    const size_t episodes = LESSER(p->episodes, FITTED_EPISODES);
    observation *all = observe(p, episodes);
    char *plane = all ? find_plane(all, episodes * p->paid) : NULL;
    char *choices = plane ? spell_choices(p) : NULL;
    char *refusal = mem_string(s->t->error.message);
    s->t->error = (rtmx_error){0};
    if (plane)
        task_refuse(s->t,
                    "%s. The rows fit the rule %s; if that is the game, state it with --payoff, "
                    "and all that a player could choose with --choices",
                    refusal, plane);
    else
        task_refuse(s->t, "%s. If the payoffs follow a rule, state it with %s", refusal,
                    all ? "--payoff and --choices"
                        : "--payoff, or for two actions with --cooperator and --defector");
    if (choices) {
        source_offer(s, OPTION_PAYOFF, plane);
        source_offer_also(s, OPTION_CHOICES, choices);
    }
    void *const blocks[] = {all, plane, choices, refusal};
    for (size_t k = 0; k < LENGTH(blocks); k++)
        mem_free(blocks[k]);
}
