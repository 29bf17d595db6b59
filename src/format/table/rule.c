#include "format/table/rule.h"

#include "base/limits.h"
#include "base/memory.h"
#include "expr/parameters.h"
#include "expr/ranges.h"
#include "game/symmetric/symmetric.h"

enum { WORD_X, WORD_TOTAL, WORD_LEAST, WORD_MOST, WORD_N, ALL_WORDS };

/* A choice has at most so many bits in the common unit, so that any total fits in 63. */
enum { UNIT_BITS = 38, SPELLED_GROUPS = 6 };

typedef struct {
    task *t;
    range names;
    mpq_t *values;
    int64_t *units;
    mpz_t divisions; /* the units that make 1 */
    parameter *words;
    expression payoff;
} rule_reader;

static bool read_choices(rule_reader *r) {
    task *t = r->t;
    if (!t->options->payoff || !t->options->choices)
        return task_refuse(t, "a rule needs both --payoff and --choices, as in --payoff '20 - x + "
                              "0.4*total' --choices 0..20; add the other");
    if (!range_read(t, &r->names, OPTION_CHOICES, NULL))
        return false;
    const size_t count = r->names.count;
    if (count < 2 || count > LIMIT_CHOICES)
        return task_refuse(t, "--choices gives %zu; give from 2 choices to the limit of %d", count,
                           LIMIT_CHOICES);
    r->values = mem_rationals(count);
    key_index seen = {0};
    for (size_t a = 0; a < count && task_ok(t); a++) {
        const char *name = r->names.values[a];
        if (index_add(&seen, name, strlen(name)) < a)
            task_refuse(t, "--choices gives %.40s twice; give it once", name);
        else if (number_of_text(t, r->values[a], OPTION_CHOICES, name))
            number_widen(r->divisions, r->values[a]);
    }
    index_clear(&seen);
    return task_ok(t);
}

static bool find_units(rule_reader *r) {
    r->units = mem_new(r->names.count, sizeof *r->units);
    mpz_t whole;
    mpz_init(whole);
    for (size_t a = 0; a < r->names.count && task_ok(r->t); a++) {
        number_over(whole, r->values[a], r->divisions);
        if (mpz_sizeinbase(whole, 2) > UNIT_BITS)
            task_refuse(r->t,
                        "--choices: over their common denominator, %.40s is past the limit of 11 "
                        "digits; use rounder numbers, and scale them in --payoff",
                        r->names.values[a]);
        else
            r->units[a] = (int64_t)mpz_get_d(whole);
    }
    mpz_clear(whole);
    return task_ok(r->t);
}

static bool find_reward(void *context, mpq_t reward, uint32_t action, profile_summary all) {
    const rule_reader *r = context;
    mpq_ptr total = r->words[WORD_TOTAL].value;
    number_set_u64(mpq_numref(total), (uint64_t)(all.total < 0 ? -all.total : all.total));
    if (all.total < 0)
        mpz_neg(mpq_numref(total), mpq_numref(total));
    mpz_set(mpq_denref(total), r->divisions);
    if (!number_is_integer(total))
        mpq_canonicalize(total);
    mpq_set(r->words[WORD_X].value, r->values[action]);
    mpq_set(r->words[WORD_LEAST].value, r->values[all.least]);
    mpq_set(r->words[WORD_MOST].value, r->values[all.most]);
    return parameters_evaluate(r->t, reward, &r->payoff);
}

/* "--payoff, when 2 choose 0 and 1 chooses 5". */
static void locate_failure(const rule_reader *r, const uint32_t *counts) {
    text_buffer place = {0};
    for (size_t a = 0, said = 0; a < r->names.count && said <= SPELLED_GROUPS; a++)
        if (counts[a] && said++ < SPELLED_GROUPS)
            text_printf(&place, "%s%u %s %.20s", said > 1 ? " and " : "--payoff, when ", counts[a],
                        counts[a] > 1 ? "choose" : "chooses", r->names.values[a]);
        else if (counts[a])
            text_add_string(&place, " and so on");
    task_prefix(r->t, place.data, 0);
    mem_free(place.data);
}

static bool build(rule_reader *r, rtmx_game **game, uint32_t players) {
    task *t = r->t;
    const parameter *words = r->words;
    mpq_set_ui(r->words[WORD_N].value, players, 1);
    if (!parameters_bind(t, &r->payoff, t->options->payoff, strlen(t->options->payoff)))
        return task_locate(t, option_flag(OPTION_PAYOFF), 0);
    const mpq_srcptr others[] = {words[WORD_TOTAL].value, words[WORD_LEAST].value,
                                 words[WORD_MOST].value};
    symmetric_rule rule = {.players = players,
                           .actions = (uint32_t)r->names.count,
                           .units = r->units,
                           .uses_least = words[WORD_LEAST].used,
                           .uses_most = words[WORD_MOST].used,
                           .is_linear = expression_is_linear_in(&r->payoff, words[WORD_X].value,
                                                                others, LENGTH(others)),
                           .reward = find_reward,
                           .context = r};
    if (symmetric_of_rule(t, game, &rule)) {
        symmetric_prefer_alike(*game);
        (*game)->numbered_choices = true;
        (*game)->shared_actions = r->names.values;
        r->names.values = NULL;
    } else if (rule.failed) {
        locate_failure(r, rule.failed);
    }
    mem_free(rule.failed);
    return task_ok(t);
}

bool rule_game(task *t, rtmx_game **game, size_t players) {
    static const char *const words[ALL_WORDS] = {"x", "total", "least", "most", "n"};
    rule_reader r = {.t = t};
    mpz_init_set_ui(r.divisions, 1);
    if (read_choices(&r) && find_units(&r) && symmetric_fits(t, players, 2) &&
        (r.words = parameters_lend(t, words, ALL_WORDS, OPTION_PAYOFF))) {
        build(&r, game, (uint32_t)players);
        parameters_take_back(t, ALL_WORDS);
    }
    expression_clear(&r.payoff);
    mem_free_rationals(r.values, r.names.count);
    range_clear(&r.names);
    mem_free(r.units);
    mpz_clear(r.divisions);
    return task_ok(t);
}

void rule_add_title(text_buffer *title, const rtmx_options *options) {
    text_printf(title, "each earns %s, for x in %s", options->payoff, options->choices);
}
