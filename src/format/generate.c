#include "format/generate.h"

#include "base/limits.h"
#include "base/memory.h"
#include "format/markov/formats.h"
#include "format/table/rule.h"
#include "game/functional/functional.h"
#include "game/network/network.h"
#include "game/symmetric/symmetric.h"

/* The options that a generator reads. */
static uint64_t generator_options(generator which) {
    const uint64_t always = BIT(OPTION_GAME) | BIT(OPTION_SET) | COMMON_OPTIONS;
    const uint64_t base = BIT(OPTION_BASE) | BIT(OPTION_C) | BIT(OPTION_D);
    if (which >= GAME_COINS)
        return always | BIT(OPTION_DISCOUNT) | (which == GAME_COINS ? BIT(OPTION_SIZE) : base);
    if (which <= GAME_TYCOON)
        return always | BIT(OPTION_N) | base;
    return always | BIT(OPTION_N) | BIT(which == GAME_PUBLIC_GOODS ? OPTION_MULTIPLIER : OPTION_C);
}

uint64_t generator_options_for(const char *name, const char *base) {
    uint64_t read = UINT64_MAX;
    if (name)
        read = generator_options((generator)text_choice(name, option_words(OPTION_GAME)));
    const bool gives_payoffs = base && text_choice(base, option_words(OPTION_BASE)) < 0;
    if ((read & BIT(OPTION_BASE)) && gives_payoffs)
        read &= ~(BIT(OPTION_C) | BIT(OPTION_D));
    return read;
}

static bool read_players(task *t, uint32_t *n, generator which) {
    const uint32_t most = which == GAME_CIRCULAR ? LIMIT_CIRCULAR_PLAYERS
                          : which == GAME_FUNCTIONAL || which == GAME_FUNCTIONAL_PUBLISHED
                              ? LIMIT_FUNCTIONAL_PLAYERS
                              : LIMIT_PLAYERS;
    if (!t->options->given[OPTION_N])
        return task_refuse(t, "%s needs the number of players; add -n, as in -n 5",
                           generator_flag(t->options));
    mpq_t value;
    mpq_init(value);
    if (number_of_option(t, value, OPTION_N) &&
        (!number_is_integer(value) || mpq_cmp_ui(value, 2, 1) < 0 ||
         mpq_cmp_ui(value, most, 1) > 0))
        task_refuse(
            t, "-n takes a whole number of players from 2 to the limit of %u for %s, not %.40s",
            most, which == GAME_NONE ? "formulas" : t->options->given[OPTION_GAME],
            t->options->given[OPTION_N]);
    *n = (uint32_t)mpz_get_ui(mpq_numref(value));
    mpq_clear(value);
    return task_ok(t);
}

/* The first player earns against those after it. In Tycoon each of those earns against the first,
 * and in the other graphs each has the first's list, turned. */
static edge_weights *graph_weights(generator which, uint32_t n) {
    edge_weights *w =
        weights_new(orbits_of(which == GAME_TYCOON ? ORBITS_NONE : ORBITS_ROTATION, n));
    const uint32_t rows = orbits_rows(&w->symmetry);
    const uint32_t degree = which == GAME_CYCLICAL ? 1 : n - 1;
    adjacency *earned = &w->sides[EARNED];
    earned->start = mem_new(rows + 1, sizeof *earned->start);
    earned->items = mem_new(degree + rows - 1, sizeof *earned->items);
    mpq_t weight;
    mpq_init(weight);
    for (uint32_t j = 1; j <= degree; j++) {
        mpq_set_ui(weight, 1, which == GAME_SYMMETRICAL ? n - 1 : 1);
        if (which == GAME_CIRCULAR)
            mpq_div_2exp(weight, weight, LESSER(j, n - j));
        earned->items[j - 1] = (neighbour){j, catalogue_add(&w->values, weight)};
    }
    mpq_clear(weight);
    earned->start[1] = degree;
    for (uint32_t j = 1; j < rows; j++) {
        earned->items[earned->start[j]] = (neighbour){0, earned->items[j - 1].weight};
        earned->start[j + 1] = earned->start[j] + 1;
    }
    return weights_finish(w, which != GAME_CYCLICAL);
}

static void build_graph(task *t, rtmx_game **game, generator which, uint32_t n) {
    const size_t weights = which == GAME_CYCLICAL ? 1 : which == GAME_TYCOON ? 2 * (size_t)n : n;
    const size_t value_bytes = which == GAME_CIRCULAR ? 2 * RATIONAL_BYTES + n / 16 : 0;
    if (!task_afford(t, weights * (2 * sizeof(neighbour) + value_bytes)))
        return;
    base_game base;
    if (base_game_read(t, &base))
        *game = network_new(graph_weights(which, n), &base);
    else
        base_game_clear(&base);
}

static void build_functional(task *t, rtmx_game **game, generator which, uint32_t n) {
    mpq_t c;
    mpq_init(c);
    if (number_of_option(t, c, OPTION_C) && mpq_sgn(c) <= 0)
        task_refuse(t, "-c scales the welfare of a Functional game; give a number above 0");
    if (task_ok(t))
        *game = functional_new(n, c, which == GAME_FUNCTIONAL ? 2 : 3);
    mpq_clear(c);
}

/* For one reward, which is about multiplier * k / n. One that fits no cell is held apart. */
static size_t bytes_of_reward(const mpq_t multiplier, uint32_t n) {
    const bool fits = mpz_cmpabs_ui(mpq_numref(multiplier), 1 << 24) < 0 &&
                      mpz_cmp_ui(mpq_denref(multiplier), (1 << 30) / n) <= 0;
    return CELL_BYTES + (fits ? 0 : 2 * RATIONAL_BYTES + number_bytes(multiplier));
}

static void build_public_goods(task *t, rtmx_game **game, uint32_t n) {
    mpq_t multiplier, reward;
    mpq_inits(multiplier, reward, NULL);
    cells rewards;
    if (number_of_option(t, multiplier, OPTION_MULTIPLIER) &&
        task_afford(t, 2 * (size_t)n * bytes_of_reward(multiplier, n)) &&
        cells_init(t, &rewards, 2 * (size_t)n)) {
        for (size_t cooperators = 0; cooperators <= n; cooperators++) {
            number_scale(reward, multiplier, cooperators, n);
            if (cooperators > 0)
                cells_set(&rewards, 2 * (cooperators - 1) + COOPERATE, reward);
            mpz_add(mpq_numref(reward), mpq_numref(reward), mpq_denref(reward));
            if (cooperators < n)
                cells_set(&rewards, 2 * cooperators + DEFECT, reward);
        }
        *game = symmetric_of_diagram(&rewards);
    }
    mpq_clears(multiplier, reward, NULL);
}

const char *generator_flag(const rtmx_options *options) {
    static const option_id makers[] = {OPTION_GAME, OPTION_COOPERATOR, OPTION_DEFECTOR,
                                       OPTION_PAYOFF, OPTION_CHOICES};
    for (size_t k = 0; k < LENGTH(makers); k++)
        if (options->given[makers[k]])
            return option_flag(makers[k]);
    return NULL;
}

const char *generator_flag_against_file(const rtmx_options *options) {
    return options->given[OPTION_GAME] || options->cooperator || options->defector
               ? generator_flag(options)
               : NULL;
}

char *generator_title(const rtmx_options *options) {
    text_buffer title = {0};
    if (options->given[OPTION_GAME])
        text_add_string(&title, options->given[OPTION_GAME]);
    else if (options->payoff)
        rule_add_title(&title, options);
    else
        text_printf(&title, "C earns %s, D earns %s", options->cooperator, options->defector);
    for (option_id id = OPTION_N; id <= OPTION_D; id++)
        if (options->given[id])
            text_printf(&title, ", %s = %s", option_name(id), options->given[id]);
    if (options->set)
        text_printf(&title, ", %s", options->set);
    return title.data;
}

static bool build_from_formulas(task *t, rtmx_game **game) {
    const uint64_t takes = BIT(OPTION_COOPERATOR) | BIT(OPTION_DEFECTOR) | BIT(OPTION_N) |
                           BIT(OPTION_SET) | COMMON_OPTIONS;
    if (!t->options->cooperator || !t->options->defector)
        return task_refuse(t, "a game needs both --cooperator and --defector; add the other");
    uint32_t n = 0;
    if (task_forbid(t, (BIT(GAME_OPTIONS) - 1) & ~takes, "with --cooperator") &&
        read_players(t, &n, GAME_NONE) && formula_game(t, game, n))
        (*game)->title = generator_title(t->options);
    return task_ok(t);
}

static bool build_from_rule(task *t, rtmx_game **game) {
    const uint64_t takes =
        BIT(OPTION_PAYOFF) | BIT(OPTION_CHOICES) | BIT(OPTION_N) | BIT(OPTION_SET) | COMMON_OPTIONS;
    uint32_t n = 0;
    if (task_forbid(t, (BIT(GAME_OPTIONS) - 1) & ~takes, "with --payoff and no file") &&
        read_players(t, &n, GAME_NONE) && rule_game(t, game, n))
        (*game)->title = generator_title(t->options);
    return task_ok(t);
}

bool game_generate(task *t, rtmx_game **game) {
    const char *name = t->options->given[OPTION_GAME];
    if (!name && generator_flag(t->options))
        return generator_flag_against_file(t->options) ? build_from_formulas(t, game)
                                                       : build_from_rule(t, game);
    if (!name)
        return task_refuse(t, "no game is given; name a file, or - for standard input, or a "
                              "generator such as --game cyclical -n 5");
    const generator which = t->options->game;
    if (which == GAME_NONE)
        return task_refuse(t, "--game does not know '%.60s'; use one of %s", name,
                           option_words(OPTION_GAME));
    char *where = text_format("with --game %s", name);
    task_forbid(t, (BIT(GAME_OPTIONS) - 1) & ~generator_options(which), where);
    mem_free(where);
    uint32_t n = 0;
    if (!task_ok(t) || ((generator_options(which) & BIT(OPTION_N)) && !read_players(t, &n, which)))
        return false;
    if (which >= GAME_COINS)
        markov_generate(t, game, which);
    else if (which <= GAME_TYCOON)
        build_graph(t, game, which, n);
    else if (which == GAME_PUBLIC_GOODS)
        build_public_goods(t, game, n);
    else
        build_functional(t, game, which, n);
    if (task_ok(t))
        (*game)->title = generator_title(t->options);
    return task_ok(t);
}
