#include "expr/parameters.h"

#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"

static bool add_assignment(task *t, assignments *list, const char *text) {
    size_t count = 0;
    char **sides = text_split(&count, text, "=");
    if (count == 2 && *sides[0] && *sides[1])
        *MEM_PUSH(list->items, list->count) =
            (assignment){mem_string(sides[0]), mem_string(sides[1])};
    else
        task_refuse(t, "--set takes one NAME=VALUE, not '%.60s'; write --set b=5 --set c=2", text);
    mem_free_strings(sides, count);
    return task_ok(t);
}

bool assignments_read(task *t, assignments *list) {
    *list = (assignments){0};
    if (!t->options->set)
        return task_ok(t);
    size_t count = 0;
    char **parts = text_split(&count, t->options->set, ";");
    if (count > LIMIT_PARAMETERS)
        task_refuse(t, "--set is past the limit of %d parameters; write some as numbers",
                    LIMIT_PARAMETERS);
    for (size_t k = 0; k < count && task_ok(t); k++)
        add_assignment(t, list, parts[k]);
    mem_free_strings(parts, count);
    return task_ok(t);
}

void assignments_clear(assignments *list) {
    for (size_t k = 0; k < list->count; k++) {
        mem_free(list->items[k].name);
        mem_free(list->items[k].value);
    }
    mem_free(list->items);
}

parameter *parameters_find(const parameters *all, const char *word, size_t length) {
    for (size_t k = 0; all && k < all->count; k++)
        if (strncmp(all->items[k].name, word, length) == 0 && !all->items[k].name[length])
            return &all->items[k];
    return NULL;
}

parameter *parameters_add(task *t, parameters *all, const char *name, option_id option) {
    if (!expression_is_name(name))
        task_refuse(t, "%s: '%.60s' cannot name a parameter; use a word such as b, c_2 or epsilon",
                    option_flag(option), name);
    else if (parameters_find(all, name, strlen(name)))
        task_refuse(t, "%s: %.60s is given twice; give it once", option_flag(option), name);
    if (!task_ok(t))
        return NULL;
    parameter *added = MEM_PUSH(all->items, all->count);
    *added = (parameter){.name = mem_string(name), .option = option};
    mpq_init(added->value);
    return added;
}

bool parameters_read(task *t, parameters *all) {
    *all = (parameters){0};
    assignments list;
    assignments_read(t, &list);
    for (size_t k = 0; k < list.count && task_ok(t); k++) {
        parameter *added = parameters_add(t, all, list.items[k].name, OPTION_SET);
        if (added)
            number_of_text(t, added->value, OPTION_SET, list.items[k].value);
    }
    assignments_clear(&list);
    return task_ok(t);
}

void parameters_clear(parameters *all) {
    for (size_t k = 0; k < all->count; k++) {
        mem_free(all->items[k].name);
        mpq_clear(all->items[k].value);
    }
    mem_free(all->items);
    *all = (parameters){0};
}

parameter *parameters_lend(task *t, const char *const *words, size_t count, option_id option) {
    parameters *all = t->parameters;
    for (size_t k = 0; k < count; k++) {
        const parameter *taken = parameters_find(all, words[k], strlen(words[k]));
        if (taken) {
            task_refuse(t,
                        "%s cannot name %s here, since it has a meaning of its own with %s; use "
                        "another name",
                        option_flag(taken->option), words[k], option_flag(option));
            return NULL;
        }
    }
    for (size_t k = 0; k < count; k++) {
        parameter *added = MEM_PUSH(all->items, all->count);
        *added = (parameter){.name = mem_string(words[k]), .option = option};
        mpq_init(added->value);
    }
    return &all->items[all->count - count];
}

void parameters_take_back(task *t, size_t count) {
    for (parameters *all = t->parameters; count > 0; count--) {
        mem_free(all->items[--all->count].name);
        mpq_clear(all->items[all->count].value);
    }
}

bool parameters_all_used(task *t, const parameters *all) {
    for (size_t k = 0; k < all->count; k++) {
        const parameter *one = &all->items[k];
        const bool is_option = one->option == OPTION_SET &&
                               text_choice(one->name, "n|c|d|multiplier|discount|margin") >= 0;
        if (!one->used)
            return task_refuse(t,
                               "%s names '%.60s', but no payoff has that word; check its spelling "
                               "and letter case, or leave it out%s",
                               option_flag(one->option), one->name,
                               is_option
                                   ? " (-n, -c, -d, --multiplier, --discount and --margin are "
                                     "options of their own)"
                                   : "");
    }
    return true;
}

bool parameters_begin(task *t, parameters *own) {
    if (t->parameters)
        return task_ok(t);
    t->parameters = own;
    return parameters_read(t, own);
}

bool parameters_end(task *t, parameters *own) {
    if (t->parameters != own)
        return task_ok(t);
    if (task_ok(t))
        parameters_all_used(t, own);
    parameters_clear(own);
    t->parameters = NULL;
    return task_ok(t);
}

bool parameters_are_in(const task *t, const char *text, size_t length) {
    if (!t->parameters || !t->parameters->count)
        return false;
    for (size_t at = 0; at < length; at++) {
        const size_t letters = expression_word(text + at, text + length);
        if (letters && parameters_find(t->parameters, text + at, letters))
            return true;
        at += letters;
    }
    return false;
}

static bool bind_word(task *t, const expression *e, expression_step *step) {
    parameter *named = parameters_find(t->parameters, e->text + step->at, step->length);
    if (named) {
        named->used = true;
        step->value = named->value;
        return true;
    }
    char *word = mem_text(e->text + step->at, step->length);
    char *fault = expression_is_name(word)
                      ? text_format("%.60s has no value; add --set %.60s=VALUE", word, word)
                      : text_format("%.60s is not a number; put one here", word);
    expression_refuse(t, e, step->at, fault);
    mem_free(fault);
    mem_free(word);
    return false;
}

bool parameters_bind(task *t, expression *e, const char *text, size_t length) {
    if (!expression_parse(t, e, text, length))
        return false;
    for (size_t k = 0; k < e->count; k++)
        if (e->steps[k].kind == STEP_WORD && !bind_word(t, e, &e->steps[k]))
            return false;
    return expression_bind_numbers(t, e);
}

bool parameters_evaluate(task *t, mpq_t value, const expression *e) {
    const parameters *all = t->parameters;
    return all && all->evaluate ? all->evaluate(all->context, t, value, e)
                                : expression_evaluate(t, value, e);
}

/* 2-3 may be a range or a date, and (3) is how accountants write -3. So text with no word is an
 * expression only if it has an operator that shows it to be one. */
static bool is_arithmetic(const expression *e) {
    for (size_t k = 0; k < e->count; k++)
        if (e->steps[k].kind == STEP_WORD)
            return false;
    for (size_t k = 0; k < e->count; k++) {
        const expression_step *step = &e->steps[k];
        if (step->kind == STEP_SUBTRACT ? e->text[step->at - 1] == ' '
                                        : step->kind > STEP_NEGATE && step->kind != STEP_DIVIDE)
            return true;
    }
    return false;
}

/* For text that has no parameter, and is no number. Its first word may be one that was not set. */
static bool refuse_payoff(task *t, const expression *e, bool parsed) {
    size_t k = 0;
    while (parsed && k < e->count && e->steps[k].kind != STEP_WORD)
        k++;
    task plain = *t;
    number_refuse(&plain, NUMBER_MALFORMED, e->text, e->length);
    if (!parsed || k == e->count)
        return task_refuse(t, "%s", plain.error.message);
    return task_refuse(t, "%s, or for a parameter add --set %.*s=VALUE", plain.error.message,
                       (int)LESSER(e->steps[k].length, 60), e->text + e->steps[k].at);
}

static bool is_expression(task *t, const char *text, size_t length) {
    if (parameters_are_in(t, text, length))
        return true;
    expression e;
    const bool parsed = expression_parse(NULL, &e, text, length);
    const bool is = (parsed && is_arithmetic(&e)) || refuse_payoff(t, &e, parsed);
    expression_clear(&e);
    return is;
}

bool parameters_payoff(task *t, mpq_t value, const char *text, size_t length) {
    const number_status status = number_parse(value, text, length, LIMIT_DIGITS);
    if (status == NUMBER_OK && t->parameters)
        t->parameters->has_plain |= mpq_sgn(value) != 0;
    if (status == NUMBER_OK)
        return true;
    if (status != NUMBER_MALFORMED && !parameters_are_in(t, text, length))
        return number_refuse(t, status, text, length);
    expression e = {0};
    const bool ok = is_expression(t, text, length) && parameters_bind(t, &e, text, length) &&
                    parameters_evaluate(t, value, &e);
    expression_clear(&e);
    return ok;
}
