#include "expr/ranges.h"

#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "expr/parameters.h"
#include "number/number.h"

static bool add_steps(task *t, range *r, option_id id, char *text) {
    char *to = strstr(text, "..");
    char *by = strchr(to, ':');
    *to = '\0';
    if (by)
        *by++ = '\0';
    mpq_t value, last, step;
    mpq_inits(value, last, step, NULL);
    if (number_of_text(t, value, id, text) && number_of_text(t, last, id, to + 2) &&
        number_of_text(t, step, id, by ? by : "1")) {
        mpq_sub(last, last, value);
        if (mpq_sgn(step) == 0 || mpq_sgn(last) * mpq_sgn(step) < 0)
            task_refuse(
                t,
                "%s: the step does not lead from %.40s to %.40s; write a range as 2..5 or 2..5:1/2",
                option_flag(id), text, to + 2);
        else
            mpq_div(last, last, step);
    }
    if (task_ok(t) && mpq_cmp_ui(last, LIMIT_POINTS - LESSER(r->count, LIMIT_POINTS), 1) >= 0)
        task_refuse(t, "%s: the range is past the limit of %d points; take longer steps",
                    option_flag(id), LIMIT_POINTS);
    for (size_t k = 0; task_ok(t) && mpq_cmp_ui(last, k, 1) >= 0; k++, mpq_add(value, value, step))
        *MEM_PUSH(r->values, r->count) = number_fraction(value);
    mpq_clears(value, last, step, NULL);
    return task_ok(t);
}

static bool add_number(task *t, range *r, option_id id, const char *text) {
    mpq_t value;
    mpq_init(value);
    if (number_of_text(t, value, id, text))
        *MEM_PUSH(r->values, r->count) = number_fraction(value);
    mpq_clear(value);
    return task_ok(t);
}

static void add_numbers(task *t, range *r, option_id id, char *text) {
    if (strstr(text, ".."))
        add_steps(t, r, id, text);
    else
        add_number(t, r, id, text);
}

/* One percent sign makes all of a range percentages, as in 0..10% or 0%..10%:2.5%. */
static void add_percentages(task *t, range *r, option_id id, char *text) {
    size_t kept = 0;
    for (const char *at = text; *at; at++)
        if (*at != '%' || (at[1] && at[1] != ':' && strncmp(at + 1, "..", 2) != 0))
            text[kept++] = *at;
    text[kept] = '\0';
    const size_t first = r->count;
    add_numbers(t, r, id, text);
    for (size_t k = first; k < r->count; k++) {
        char *number = r->values[k];
        r->values[k] = text_format("%s%%", number);
        mem_free(number);
    }
}

/* With parameters, it is for the base game to judge. */
static bool is_payoff(const task *t, const char *word) {
    return t->options->set || number_parse(NULL, word, strlen(word), LIMIT_DIGITS) == NUMBER_OK;
}

/* A base game is a name or four payoffs. Returns how many words it took. */
static size_t add_name(task *t, range *r, option_id id, char **words, size_t left) {
    const char *names = option_words(id);
    if (text_choice(words[0], names) >= 0) {
        *MEM_PUSH(r->values, r->count) = text_fold(words[0]);
        return 1;
    }
    for (size_t k = 0; k < 4; k++)
        if (id == OPTION_GAME || k == left || !is_payoff(t, words[k]))
            return task_refuse(t, "%s does not know '%.60s'; use one of %s%s", option_flag(id),
                               words[0], names,
                               id == OPTION_GAME ? "" : ", or four payoffs R,S,T,P");
    *MEM_PUSH(r->values, r->count) =
        text_format("%s,%s,%s,%s", words[0], words[1], words[2], words[3]);
    return 4;
}

bool range_read(task *t, range *r, option_id id, const char *fallback) {
    return range_of_text(t, r, id, t->options->given[id] ? t->options->given[id] : fallback);
}

bool range_of_text(task *t, range *r, option_id id, const char *text) {
    *r = (range){0};
    if (!text) {
        *MEM_PUSH(r->values, r->count) = NULL;
        return task_ok(t);
    }
    size_t count = 0;
    char **words =
        id == OPTION_BASE ? expression_split(&count, text) : text_split(&count, text, ",");
    for (size_t w = 0; w < count && task_ok(t);)
        if (id == OPTION_GAME || id == OPTION_BASE)
            w += add_name(t, r, id, words + w, count - w);
        else if (id == OPTION_MARGIN && strchr(words[w], '%'))
            add_percentages(t, r, id, words[w++]);
        else
            add_numbers(t, r, id, words[w++]);
    mem_free_strings(words, count);
    return task_ok(t);
}

void range_clear(range *r) {
    mem_free_strings(r->values, r->count);
}
