/* A family's game at x is what the ordinary readers make of its bytes and options, with x set.
 *
 * They judge a file by its text, and never by the values of its expressions. Every payoff of every
 * kind is a fixed linear combination of those values and of plain numbers, or is linear in a
 * generator's c, d or multiplier. So the expressions alone bound the denominator and the degree. A
 * Markov game's vectors are linear in its rewards, and its reader lets no probability vary. */
#include "format/family_read.h"

#include <string.h>

#include "base/text.h"
#include "expr/dependence.h"
#include "format/arbiter.h"
#include "format/cell/widths.h"
#include "format/generate.h"
#include "format/read.h"
#include "model/dynamics.h"

/* ---- The option "vary" ---- */

static bool read_end(task *t, real_point *end, const char *text) {
    const int32_t infinite = text_choice(text, "-inf|inf|+inf");
    mpq_t value;
    mpq_init(value);
    if (infinite >= 0)
        real_set_infinity(end, infinite ? 1 : -1);
    else if (number_of_text(t, value, OPTION_VARY, text))
        real_set_q(end, value);
    mpq_clear(value);
    return task_ok(t);
}

static bool read_range(task *t, family *games, char *text) {
    char *to = strstr(text, "..");
    *to = '\0';
    return read_end(t, &games->from, text) && read_end(t, &games->to, to + 2) &&
           (real_compare(&games->from, &games->to) < 0 ||
            task_refuse(t,
                        "--vary: there is nothing between %.40s and %.40s; put the lower end first",
                        text, to + 2));
}

static bool read_names(task *t, family *games, const char *text) {
    size_t count = 0;
    char **names = text_split(&count, text, "/");
    if (count < 1 || count > 2 || !expression_is_name(names[0]) ||
        !expression_is_name(names[count - 1]) || (count == 2 && strcmp(names[0], names[1]) == 0)) {
        task_refuse(t, "--vary cannot vary '%.60s'; give one name, or a ratio such as c/d", text);
    } else {
        games->name = mem_string(names[0]);
        games->over = count == 2 ? mem_string(names[1]) : NULL;
    }
    mem_free_strings(names, count);
    return games->name != NULL;
}

static bool read_vary(task *t, family *games) {
    const char *text = t->options->vary;
    if (!text)
        return task_refuse(t, "no parameter varies; add --vary, as in --vary c=1..inf");
    size_t count = 0;
    char **sides = text_split(&count, text, "=");
    if (count != 2 || !strstr(sides[1], "..") || strstr(sides[1], "..."))
        task_refuse(t, "--vary takes NAME=FROM..TO, not '%.60s'; write --vary c=1..inf", text);
    else if (read_names(t, games, sides[0]))
        read_range(t, games, sides[1]);
    mem_free_strings(sides, count);
    return task_ok(t) && games->name;
}

/* ---- The games ---- */

/* The option that has this name, if it can vary, or else OPTION_SET. */
static option_id option_named(const char *name) {
    static const option_id varying[] = {OPTION_C, OPTION_D, OPTION_MULTIPLIER, OPTION_DISCOUNT,
                                        OPTION_MARGIN};
    for (size_t k = 0; k < LENGTH(varying); k++)
        if (strcmp(name, option_name(varying[k])) == 0)
            return varying[k];
    return OPTION_SET;
}

/* With these options, and the task's own way of reporting progress. */
static bool read_with(task *t, rtmx_game **game, const family *games, rtmx_options *options,
                      bool *sampled) {
    const rtmx_options *own = t->options;
    rtmx_options_on_progress(options, own->progress, own->progress_context);
    t->options = options;
    source s = source_of_bytes(t, games->file, games->bytes, games->size);
    if (games->file)
        read_source(&s, game);
    else
        read_game(t, game, NULL);
    if (sampled)
        *sampled = s.widths.sampled && widths_are_wanted(t);
    source_close(&s);
    t->options = own;
    return task_ok(t);
}

static void put_value(rtmx_options *options, const family *games, const char *name,
                      const char *value) {
    if (games->option != OPTION_SET) {
        option_put(options, option_named(name), value);
        return;
    }
    char *set = text_format("%s=%s", name, value);
    rtmx_options_set(options, option_name(OPTION_SET), set, NULL);
    mem_free(set);
}

static bool refuse_uncertainty(task *t) {
    return task_refuse(t, "a formula needs exact payoffs, and these are uncertain; leave out "
                          "--tolerance and half-widths, or add --confidence none to use the means");
}

static bool read_at(task *t, rtmx_game **game, const family *games, const mpq_t x, bool noting) {
    rtmx_options *options = options_copy(games->origin);
    char *value = number_fraction(x);
    put_value(options, games, games->name, value);
    if (games->over)
        put_value(options, games, games->over, "1");
    rtmx_options_on_note(options, noting ? t->options->note : NULL, t->options->note_context);
    if (read_with(t, game, games, options, NULL) && (*game)->noise)
        refuse_uncertainty(t);
    mem_free(value);
    rtmx_options_free(options);
    if (!task_ok(t)) {
        rtmx_game_free(*game);
        *game = NULL;
        return false;
    }
    rtmx_options_free((*game)->origin);
    (*game)->origin = options_copy(games->origin);
    if (!games->file) {
        mem_free((*game)->title);
        (*game)->title = generator_title(games->origin);
    }
    return true;
}

static bool make_game(task *t, rtmx_game **game, const family *games, const mpq_t x) {
    return read_at(t, game, games, x, false);
}

/* ---- What x is, and how the payoffs depend on it ---- */

/* Then the game has no word for x. */
static bool reads_without_x(task *t, const family *games) {
    rtmx_game *game = NULL;
    rtmx_options *options = options_copy(games->origin);
    task trial = silent_task(t, options);
    if (games->option == OPTION_DISCOUNT)
        option_put(options, OPTION_DISCOUNT, "1/2");
    read_with(&trial, &game, games, options, NULL);
    rtmx_options_free(options);
    rtmx_game_free(game);
    if (trial.error.code == RTMX_CANCELLED)
        t->error = trial.error;
    return task_ok(&trial);
}

static bool check_option(task *t, const family *games) {
    const option_id over = games->over ? option_named(games->over) : games->option;
    const uint64_t both = BIT(games->option) | BIT(over);
    if (games->over && both != (BIT(OPTION_C) | BIT(OPTION_D)))
        return task_refuse(t, "this game has no ratio %.40s/%.40s; vary c/d, or one name",
                           games->name, games->over);
    if (games->option == OPTION_C &&
        (t->options->game == GAME_FUNCTIONAL || t->options->game == GAME_FUNCTIONAL_PUBLISHED) &&
        games->from.kind != REAL_PLUS_INFINITY &&
        (games->from.kind == REAL_MINUS_INFINITY || mpq_sgn(games->from.low) < 0))
        return task_refuse(t, "a Functional game needs c above 0; start the range at 0 or more");
    if (games->option == OPTION_DISCOUNT &&
        (games->from.kind != REAL_RATIONAL || mpq_sgn(games->from.low) < 0 ||
         games->to.kind != REAL_RATIONAL || mpq_cmp_ui(games->to.low, 1, 1) > 0))
        return task_refuse(t, "a discount lies from 0 to 1; write --vary discount=0..1, or less");
    return task_forbid(t, both, "when --vary names it");
}

static bool add_varied(task *t, parameters *all, const char *name) {
    parameter *added = name ? parameters_add(t, all, name, OPTION_VARY) : NULL;
    if (added)
        mpq_set_ui(added->value, 1, 1);
    return task_ok(t);
}

static bool survey_expressions(task *t, family *games) {
    dependence d = {.name = games->name, .over = games->over, .most_degree = LIMIT_FAMILY_DEGREE};
    poly_set_si(&d.denominator, 1);
    parameters all;
    rtmx_game *game = NULL;
    bool sampled = false;
    if (parameters_read(t, &all) && add_varied(t, &all, d.name) && add_varied(t, &all, d.over) &&
        task_forbid(t, BIT(OPTION_SNAP), "when payoffs vary, since it would round them")) {
        all.evaluate = dependence_add;
        all.context = &d;
        t->parameters = &all;
        if (read_with(t, &game, games, games->origin, &sampled) && parameters_all_used(t, &all) &&
            sampled)
            refuse_uncertainty(t);
        t->parameters = NULL;
    }
    if (d.weight != 0 && all.has_plain)
        task_refuse(t, "a ratio needs payoffs that are all homogeneous of one degree, but some are "
                       "plain numbers; --set the divisor, and vary the other alone");
    poly_swap(&games->denominator, &d.denominator);
    games->degree = poly_degree(&games->denominator) + d.growth;
    poly_clear(&d.denominator);
    rtmx_game_free(game);
    parameters_clear(&all);
    return task_ok(t);
}

/* It gives the reader's notes once, and whatever refusal every game would meet. That game also
 * bounds the degree in the discount, and has the names for a policy. */
static bool read_one_inside(task *t, family *games) {
    real_point x;
    real_init(&x);
    real_set(&x, &games->from);
    family_next_point(&x, games);
    rtmx_game *game = NULL;
    if (read_at(t, &game, games, x.low, true) && read_target_file(t, &games->policy, game) &&
        games->option == OPTION_DISCOUNT)
        games->degree = LESSER(game->states, LIMIT_DISCOUNT_DEGREE);
    rtmx_game_free(game);
    real_clear(&x);
    return task_ok(t);
}

static bool survey(task *t, family *games) {
    bool in_percent = false;
    if (!read_vary(t, games) || !number_or_percent(t, games->margin, &in_percent, OPTION_MARGIN))
        return false;
    if (in_percent)
        return task_refuse(t,
                           "a margin in percent would change with %.40s, and a formula needs a "
                           "fixed one; give --margin as a number, or use rtmx sweep",
                           games->name);
    if (games->over && mpq_sgn(games->margin) != 0)
        return task_refuse(t,
                           "with a margin, the levels depend on more than a ratio; leave out "
                           "--margin, or fix %.40s and vary %.40s alone",
                           games->over, games->name);
    games->option = option_named(games->name);
    games->varies_margin = games->option == OPTION_MARGIN;
    if (games->option != OPTION_SET && !games->varies_margin && !reads_without_x(t, games))
        games->option = OPTION_SET;
    return task_ok(t) &&
           (games->option == OPTION_SET ? survey_expressions(t, games) : check_option(t, games)) &&
           read_one_inside(t, games);
}

/* A NULL source is the generator. */
static bool family_of(task *t, family **made, const source *s) {
    family *games = mem_new(1, sizeof *games);
    real_init(&games->from);
    real_init(&games->to);
    mpq_init(games->margin);
    poly_set_si(&games->denominator, 1);
    games->degree = 1;
    games->make = make_game;
    games->origin = options_copy(t->options);
    rtmx_options_on_note(games->origin, NULL, NULL);
    if (s && task_afford(t, s->size)) {
        games->file = mem_string(s->name);
        games->bytes = mem_text(s->data, s->size);
        games->size = s->size;
    }
    *made = task_ok(t) && survey(t, games) ? games : NULL;
    if (!*made)
        family_free(games);
    return task_ok(t);
}

bool read_family_source(source *s, family **games) {
    return family_of(s->t, games, s);
}

bool read_family(task *t, family **games, const char *path) {
    *games = NULL;
    if (!path)
        return family_of(t, games, NULL);
    source s;
    if (source_open(t, &s, path))
        family_of(t, games, &s);
    source_close(&s);
    return task_ok(t);
}
