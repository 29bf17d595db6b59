/* A symmetric game from two formulas in k, the number who cooperate, and n. */
#include <string.h>

#include "base/memory.h"
#include "expr/parameters.h"
#include "format/generate.h"
#include "game/symmetric/symmetric.h"

static const option_id FORMULAS[] = {[COOPERATE] = OPTION_COOPERATOR, [DEFECT] = OPTION_DEFECTOR};

typedef struct {
    task *t;
    mpq_ptr k;
    expression formulas[2];
} formula_pair;

static bool find_reward(void *context, mpq_t reward, uint32_t action, profile_summary all) {
    const formula_pair *f = context;
    mpq_set_ui(f->k, (unsigned long)all.total, 1);
    if (parameters_evaluate(f->t, reward, &f->formulas[action]))
        return true;
    char *place =
        text_format("%s, with k = %lu", option_flag(FORMULAS[action]), (unsigned long)all.total);
    task_prefix(f->t, place, 0);
    mem_free(place);
    return false;
}

bool formula_game(task *t, rtmx_game **game, uint32_t n) {
    static const char *const words[] = {"k", "n"};
    static const int64_t units[] = {[COOPERATE] = 1, [DEFECT] = 0};
    parameter *lent = parameters_lend(t, words, LENGTH(words), OPTION_COOPERATOR);
    if (!lent)
        return false;
    mpq_set_ui(lent[1].value, n, 1);
    formula_pair f = {.t = t, .k = lent[0].value};
    for (size_t a = 0; a < 2 && task_ok(t); a++) {
        const char *text = t->options->given[FORMULAS[a]];
        if (!parameters_bind(t, &f.formulas[a], text, strlen(text)))
            task_prefix(t, option_flag(FORMULAS[a]), 0);
    }
    symmetric_rule rule = {
        .players = n, .actions = 2, .units = units, .reward = find_reward, .context = &f};
    if (task_ok(t))
        symmetric_of_rule(t, game, &rule);
    mem_free(rule.failed);
    expression_clear(&f.formulas[COOPERATE]);
    expression_clear(&f.formulas[DEFECT]);
    parameters_take_back(t, LENGTH(words));
    return task_ok(t);
}
