/* The words that the option "set" gives values to, while a game is read. */
#ifndef RTMX_EXPR_PARAMETERS_H
#define RTMX_EXPR_PARAMETERS_H

#include "expr/expression.h"

enum { LIMIT_PARAMETERS = 100 };

/* One NAME=VALUE, as it was typed. */
typedef struct {
    char *name, *value;
} assignment;

typedef struct {
    assignment *items;
    size_t count;
} assignments;

/* Takes the option "set" apart. The list is to be cleared even after a failure. */
bool assignments_read(task *t, assignments *list);
void assignments_clear(assignments *list);

typedef struct {
    char *name;
    mpq_t value;
    bool used;
    option_id option; /* that named it */
} parameter;

typedef struct parameters {
    parameter *items;
    size_t count;
    bool has_plain; /* some payoff is a plain number other than 0 */

    /* If it is not NULL, it takes the place of expression_evaluate. */
    bool (*evaluate)(void *context, task *t, mpq_t value, const expression *e);
    void *context;
} parameters;

/* From the task's options. They are to be cleared even after a failure. */
bool parameters_read(task *t, parameters *all);
void parameters_clear(parameters *all);

/* Its value is 0. NULL, after an error, if the name is unfit or taken. Earlier items may move. */
parameter *parameters_add(task *t, parameters *all, const char *name, option_id option);

parameter *parameters_find(const parameters *all, const char *word, size_t length);

/* Gives the task's parameters the words that an option's formula may use, and returns the first.
 * They last until the second call. NULL after an error, if the user has set one of them. */
parameter *parameters_lend(task *t, const char *const *words, size_t count, option_id option);
void parameters_take_back(task *t, size_t count);

/* Refuses a parameter that no payoff has used. */
bool parameters_all_used(task *t, const parameters *all);

/* Gives the task the parameters of its options, in `own`, unless it has some already. The second
 * follows in any case, and refuses any that were not used. */
bool parameters_begin(task *t, parameters *own);
bool parameters_end(task *t, parameters *own);

/* ---- These use the task's parameters, if it has any. Errors do not name the file. ---- */

/* Whether any word of the text is a parameter. */
bool parameters_are_in(const task *t, const char *text, size_t length);

/* Parses and binds. The expression is to be cleared even after a failure. */
bool parameters_bind(task *t, expression *e, const char *text, size_t length);
bool parameters_evaluate(task *t, mpq_t value, const expression *e);

/* A number or an expression. */
bool parameters_payoff(task *t, mpq_t value, const char *text, size_t length);

#endif
